"""Every key of the config. To add one, declare it here and read it where the Project is made."""

from collections.abc import Sequence

from docbuild.project.config.metadata_keys import METADATA
from docbuild.project.config.pdf import PDF_SETTING
from docbuild.project.config.setting import FLAG, MAPPING, TEXT, TEXT_BY_NAME, TEXTS, Setting, whole_number

FILE_MAPPING = (
    Setting("files", "The patterns of the files to take, from `src`.", TEXTS),
    Setting("exclude", "The patterns of the files to leave out.", TEXTS),
    Setting("src", "The folder where the patterns start.", TEXT),
    Setting("dest", "The folder of the site that the files go to.", TEXT),
    Setting("group", "The name of the group that the files belong to.", TEXT),
    Setting("version", "With `learn`, the moniker range of the files.", TEXT),
    Setting("rootTocPath", "The TOC that is the top bar of these pages.", TEXT),
    Setting("case", "Whether letter case counts in the patterns.", FLAG),
    Setting("dot", "Whether wildcards match a leading dot.", FLAG),
)

_GROUP = (
    Setting("dest", "The folder of the site that the group goes to.", TEXT),
    Setting("moniker_range", "With `learn`, the versions that the group is for.", TEXT),
)

_SITEMAP_ENTRY = (
    Setting("baseUrl", "Where the site is published. There is no sitemap without it.", TEXT),
    Setting(
        "changefreq",
        "How often the pages change.",
        {"enum": ["always", "hourly", "daily", "weekly", "monthly", "yearly", "never"]},
    ),
    Setting("priority", "How much the pages matter, from 0 to 1.", {"type": ["number", "string"]}),
    Setting("lastmod", "The date on which the pages last changed.", TEXT),
)
_SITEMAP = (
    *_SITEMAP_ENTRY,
    Setting("fileOptions", "The same settings, by file pattern.", members=_SITEMAP_ENTRY, repeat="by name"),
)

MARKDOWN = (
    Setting("alerts", "The CSS classes of each kind of alert.", TEXT_BY_NAME),
    Setting("markdigExtensions", "Optional syntax to turn on, such as `footnotes`.", {"type": ["array", "string"]}),
)

_BUILD = (
    Setting("content", "The files that become pages.", TEXT, FILE_MAPPING, "list"),
    Setting("resource", "The files that are copied.", TEXT, FILE_MAPPING, "list"),
    Setting("overwrite", "Markdown files that are merged into documents by uid.", TEXT, FILE_MAPPING, "list"),
    Setting("output", "The folder of the site. With neither this nor `dest`, it is `_site`.", TEXT),
    Setting("dest", "The folder of the site within `output`.", TEXT),
    Setting("globalMetadata", "Metadata that every page gets.", MAPPING),
    Setting(
        "fileMetadata",
        "For each metadata key, its value by file pattern.",
        {"type": "object", "additionalProperties": MAPPING},
    ),
    Setting("globalMetadataFiles", "Files that hold further `globalMetadata`.", TEXTS),
    Setting("fileMetadataFiles", "Files that hold further `fileMetadata`.", TEXTS),
    Setting(
        "template",
        "Template folders, the strongest last. `default`, `modern` and `statictoc` name the built-in theme.",
        TEXTS,
    ),
    Setting("theme", "Folders that are copied over the finished site.", TEXTS),
    Setting("xref", "The xref maps of other sites, by path or URL.", TEXTS),
    Setting(
        "groups", "Parts of the site with uids, TOCs and links of their own.", members=_GROUP, repeat="by name"
    ),
    Setting("sitemap", "Write `sitemap.xml`.", members=_SITEMAP),
    Setting("markdownEngineProperties", "How Markdown is read.", members=MARKDOWN),
    Setting("markdownEngineName", "Only `markdig` has an effect.", TEXT),
    Setting("postProcessors", "DocFX's .NET plugins. They are reported, and not run.", TEXTS),
    Setting("disableGitFeatures", "Make no edit links.", FLAG),
    Setting("maxParallelism", "The number of workers. 0 is one for each core.", whole_number(0)),
    Setting("dryRun", "Write no site, as `docbuild check` does.", FLAG),
    Setting("exportRawModel", "Write each page's model as JSON.", FLAG),
    Setting("rawModelOutputFolder", "Where those models go, if not beside the pages.", TEXT),
    Setting("exportViewModel", "Write each page's model as JSON, after template scripts.", FLAG),
    Setting("viewModelOutputFolder", "Where those models go, if not beside the pages.", TEXT),
    Setting("debug", "Write both models of a page whose template fails.", FLAG),
    Setting("debugOutput", "Where those models go, if not to `.docbuild/debug`.", TEXT),
)

_EXTERNAL_LINKS = (
    Setting("ignore", "The starts of URLs to leave out. `*` stands for anything.", TEXTS),
    Setting("perHost", "How many requests one host gets at a time.", whole_number(1)),
    Setting("timeout", "The seconds to wait for an answer.", whole_number(1)),
    Setting("cacheHours", "How long a working link is not checked again.", whole_number(0)),
)

_COMPAT_SOURCE = (
    Setting("path", "A file, a source tree, or `@mdn/browser-compat-data`.", TEXT),
    Setting("generation", "The form of the data, if it cannot be told: `2017`, `2021`, `source` or `published`."),
)
_COMPAT = (
    Setting("data", "Files or source trees of compatibility data.", TEXT, _COMPAT_SOURCE, "list"),
    Setting("version", "The version of MDN's data.", TEXT),
    Setting("date", "The day on which Baseline is judged."),
    Setting("baseline", "Whether tables have a Baseline banner.", FLAG),
    Setting("depth", "How many levels of sub-features a table shows.", whole_number(0)),
    Setting("columns", "The browsers, or types of browser, that a table shows.", TEXTS),
    Setting(
        "targets",
        "What the site is written for: a Baseline level or year, or the oldest release of each browser.",
        {"type": ["object", "string", "integer"]},
    ),
)

_LANGUAGE = (
    Setting("path", "The language's folder.", TEXT),
    Setting("name", "What the language switcher calls it.", TEXT),
    Setting("globalMetadata", "Metadata that differs in this language, such as `_appName`.", MAPPING),
)

_HOSTS = ["github-pages", "netlify", "cloudflare-pages", "azure-static-web-apps", "github", "cloudflare", "azure"]
_OWN = (
    Setting("plugins", "The plugins to load, each by its entry point or by a path such as `./hooks.py`.", TEXTS),
    Setting(
        "languages",
        "The folder of each language, by its code. The first is the original.",
        TEXT,
        _LANGUAGE,
        "by name",
    ),
    Setting("baseUrl", "Where the site is published: a web address, or a path from `/`.", TEXT),
    Setting("host", "The host to write redirect rules and cache headers for.", {"enum": _HOSTS}),
    Setting("cleanUrls", "Link to pages without `.html`.", FLAG),
    Setting("externalLinks", "How `check --external` treats other sites.", members=_EXTERNAL_LINKS),
    Setting(
        "learn",
        "Build by the rules of Microsoft Learn.",
        FLAG,
        (Setting("prefix", "The start of the docset's URLs on Learn, such as `/dotnet/maui/`.", TEXT),),
    ),
    Setting("rootUrl", "Where links that start with `/` lead.", TEXT),
    Setting("xrefBaseUrls", "The base URL of each xref map.", TEXT_BY_NAME),
    Setting("variables", "The text that stands for each `{{name}}`.", MAPPING),
    Setting("lastModified", "Show when each page was last changed in git, and put that in the sitemap.", FLAG),
    Setting("llmsTxt", "Write `llms.txt` and a Markdown copy of each page.", FLAG),
    Setting("mermaidUrl", "Where pages load Mermaid from. If it is empty, diagrams are shown as source.", TEXT),
    Setting(
        "splitByTag",
        "Give each tag of an OpenAPI file a page: `true` for all such files, or patterns of their paths.",
        {"type": ["boolean", "string", "array"], "items": TEXT},
    ),
    Setting("compat", "Compatibility tables.", members=_COMPAT),
    PDF_SETTING,
)

_SEVERITY = {"enum": ["error", "warning", "suggestion", "info", "verbose"]}


def config_keys(plugin_settings: Sequence[Setting] = ()) -> tuple[Setting, ...]:
    """Return the keys at the top of the config. Those of plugins go under `docbuild`."""
    return (
        Setting("$schema", "The JSON Schema that an editor checks the config with.", TEXT),
        METADATA,
        Setting("build", "What is built, and how.", members=_BUILD),
        Setting(
            "rules",
            "The severity of a finding, by its code.",
            {"type": "object", "additionalProperties": _SEVERITY},
        ),
        Setting("docbuild", "Settings that DocFX ignores.", members=(*_OWN, *plugin_settings)),
    )
