"""What the built-in layout knows of a page, as `_page`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from html import escape
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from msgspec import Struct

from docbuild.links.urls import encode_path, is_absolute, runs_a_script
from docbuild.markdown.context import Heading
from docbuild.project.config.hosting import Hosting
from docbuild.project.metadata_values import is_true, language_of
from docbuild.project.model import Project
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html
from docbuild.templates.i18n import direction_of
from docbuild.templates.search_path import TemplateSearchPath
from docbuild.templates.word_breaks import with_breaks
from docbuild.theme import postprocess
from docbuild.theme.docfx.bootstrap import page_uses_bootstrap
from docbuild.theme.docfx.look import MODERN_SCRIPT, SiteLook, site_look
from docbuild.theme.markup import has_attribute, has_class
from docbuild.theme.navigation import Navigation
from docbuild.theme.outline import headings_in, with_heading_ids
from docbuild.theme.page_languages import PageLanguages
from docbuild.theme.unique_ids import UniqueIds

if TYPE_CHECKING:
    from docbuild.theme.docfx.page_look import PageLook

# The theme's search module, under a second name for a site whose own `public/search.js` is another script.
RENAMED_SEARCH_MODULE = "public/docbuild-search.js"
# The token behind each `data-` attribute of the search dialog.
_SEARCH_MESSAGES = {
    "count": "searchFound",
    "none": "searchNoResults",
    "corrected": "searchCorrected",
    "partial": "searchPartial",
    "part-label": "searchIn",
    "all-parts": "searchWholeSite",
    "failed": "searchFailed",
    "blocked": "searchBlocked",
    "missing": "searchMissing",
    "unreachable": "searchUnreachable",
}
_CURLY_QUOTES = str.maketrans({"“": "&ldquo;", "”": "&rdquo;", "’": "&rsquo;"})
# `defaultTheme: "dark"` on a line that is no comment.
_DEFAULT_SCHEME = lazy_pattern(r"""(?m)^(?!\s*(?://|/?\*)).*?\bdefaultTheme["']?\s*:\s*["'`](light|dark)""")


class Features(Struct, frozen=True):
    """What the theme does on the whole site."""

    search: bool
    markdown_copies: bool
    mermaid_url: str
    # Whether links to other sites open a new tab unless a page says otherwise, as in DocFX's `modern`.
    new_tabs: bool
    look: SiteLook
    # Whether the config asks for DocFX's search index, which only a site's own layout can use.
    docfx_search: bool

    @classmethod
    def of(cls, project: Project, folders: TemplateSearchPath) -> "Features":
        look = site_look(project, folders)
        post_processors = [name.value for name in project.config["build"]["postProcessors"].names()]
        search_settings = [project.global_metadata.get("_enableSearch", True)]
        search_settings += [value for key, _, value in project.file_metadata if key == "_enableSearch"]
        return cls(
            search=look.has_own_search or any(is_true(setting) for setting in search_settings),
            markdown_copies=project.theme.llms_txt,
            mermaid_url=project.theme.mermaid_url,
            new_tabs=any(template.value == "modern" for template in project.templates),
            look=look,
            docfx_search=is_true(
                project.global_metadata.get("_enableSearch", "ExtractSearchIndex" in post_processors)
            ),
        )


@dataclass
class PageContext:
    """The page as Jinja templates see it, as `_page`. The names of its members are public."""

    title: str
    # The page's metadata, wherever its schema keeps it.
    meta: dict[str, Any]
    # The URL of the site's root as seen from the page: `../`, or a base path.
    root: str
    # The output path of the home page.
    home: str
    navigation: Navigation
    headings: list[Heading]
    edit_url: str | None
    folders: TemplateSearchPath
    # The page's output path.
    address: str
    hosting: Hosting
    features: Features
    # The interface text in the page's language.
    words: dict[str, Any]
    # False for a page that only helps to find others: a TOC, or the 404 page.
    is_content: bool = False
    # Gives what a uid exports.
    uid: Callable[[object], dict[str, Any] | None] = lambda name: None
    # Gives the documents of a data type.
    data: Callable[[str], list[dict[str, Any]]] = lambda document_type: []
    # None unless the site is translated.
    languages: PageLanguages | None = None
    on_bad_formula: postprocess.BadFormulaHandler = lambda formula, fault: None
    # Whether a site's own template draws a typed page, so that only its output tells which headings there are.
    has_own_layout: bool = False
    ids: UniqueIds = field(default_factory=UniqueIds)
    # The YamlMime type of a typed page.
    yaml_mime: str = ""
    # For a site's master page: whether a source is written to an output path, and what its `~/` URLs lead to.
    has_output: Callable[[str], bool] = lambda path: False
    resolve_links: Callable[[str], str] = lambda html: html

    @cached_property
    def look(self) -> "PageLook | None":
        """What a template folder that was written for DocFX gives this page, if the site has one."""
        site = self.features.look
        if not site.written_for and not site.master:
            return None
        from docbuild.theme.docfx.page_look import PageLook

        model = {
            "title": self.title,
            "yamlmime": self.yaml_mime,
            **self.meta,
            "_rel": self.root,
            "__global": self.words,
        }
        return PageLook(site, self.folders, model, self.has_output, self.resolve_links)

    @property
    def uses_bootstrap(self) -> bool:
        look = self.features.look
        return look.uses_bootstrap or (self.is_content and page_uses_bootstrap(self.meta, look.own_classes))

    def finish(self, html: str) -> Html:
        """Add MathML, highlighted lines, and the theme's own words in the page's language to the content."""
        if self.has_own_layout:
            html = with_heading_ids(html)
        return Html(postprocess.finish(self.ids.apply(str(html)), self.words, self.on_bad_formula))

    def outline_of(self, html: str) -> list[Heading]:
        """Find the second- and third-level headings with an id, for a page whose template writes them."""
        return headings_in(html)

    def has_zones(self, html: str) -> bool:
        """Tell whether the content has a zone for a pivot or for a range of versions."""
        return has_attribute(html, "data-pivot") or has_attribute(html, "range")

    def outline_html(self, headings: list[Heading]) -> Html:
        """Draw the `<li>` elements of the outline."""
        return Html("".join(_outline_entry(heading.level, heading.id, heading.text) for heading in headings))

    @property
    def outline(self) -> list[Heading]:
        return [heading for heading in self.ids.outline(self.headings) if heading.level in (2, 3) and heading.text]

    @property
    def language(self) -> str:
        return language_of(self.meta)

    @property
    def direction(self) -> str:
        return direction_of(self.language)

    @property
    def canonical_url(self) -> str | None:
        """The URL that search engines are to list. For a page that is not translated, it is the original's."""
        if self.languages and self.languages.is_untranslated:
            original = self.languages.original.path
            if self.hosting.base_url:
                return self.hosting.canonical_url(original)
            return self.url(original)
        return self.hosting.canonical_url(self.address)

    @property
    def has_search(self) -> bool:
        is_asked_for = self.features.look.has_own_search or is_true(self.meta.get("_enableSearch", True))
        return self.features.search and is_asked_for

    @property
    def is_indexed(self) -> bool:
        return self.is_content and not is_true(self.meta.get("_noindex"))

    @property
    def opens_new_tabs(self) -> bool:
        asked = self.features.new_tabs or is_true(self.meta.get("_enableNewTab"))
        return asked and not is_true(self.meta.get("_disableNewTab"))

    @property
    def site_styles(self) -> list[str]:
        return [self.url(name) for name in self.features.look.styles]

    def script_settings(self, content: str) -> Html:
        """Write what public/docbuild.js needs to know, as attributes of its element."""
        values = {key: self.words.get(key, "") for key in ("copy", "copied", "permalink")}
        if self.opens_new_tabs:
            values["new-tabs"] = ""
        if self.folders.has_file(MODERN_SCRIPT):
            values["site-script"] = ""
        if self.features.look.shadows_search_module:
            values["search-module"] = RENAMED_SEARCH_MODULE
        if tag := self.meta.get("_googleAnalyticsTagId"):
            values["analytics"] = tag
        if has_class(content, "lang-mermaid"):
            values["mermaid"] = self.features.mermaid_url.removeprefix("~/")
        return Html("".join(f' data-{key}="{escape(str(value))}"' for key, value in values.items()))

    def search_messages(self, words: dict[str, Any]) -> Html:
        """Write the texts that public/search.js shows, as attributes of the dialog."""
        return _search_messages(tuple([str(words.get(token) or "") for token in _SEARCH_MESSAGES.values()]))

    @property
    def default_scheme(self) -> str | None:
        """The `defaultTheme` in the site's script. It is read here, since the script runs after the first paint."""
        file = self.folders.file(MODERN_SCRIPT)
        return _scheme_in(file.text) if file else None

    def url(self, path: object) -> str:
        """Give the URL of an output path as seen from the page. An absolute URL stays as it is."""
        return _url(self.root, str(path))

    def public_url(self, path: object) -> str | None:
        """Give the absolute URL of an output path, if the site's own is known."""
        text = str(path).removeprefix("~/")
        if is_absolute(text):
            return text if text.lower().startswith(("http:", "https:")) else None
        return self.hosting.public_url(text)

    def image(self, key: str, default: str) -> str | None:
        """Give the URL of the image that the metadata `key` names, or of `default` if a template folder has it."""
        if path := self.meta.get(key):
            return self.url(path)
        return self.url(default) if self.folders.has_file(default) else None


@lru_cache(maxsize=64)
def _search_messages(texts: tuple[str, ...]) -> Html:
    attributes = [f' data-{name}="{escape(text)}"' for name, text in zip(_SEARCH_MESSAGES, texts, strict=True)]
    # These are all that an English page's frame has beyond ASCII, and Python handles pure ASCII much faster.
    return Html("".join(attributes).translate(_CURLY_QUOTES))


@lru_cache(maxsize=1024)
def _outline_entry(level: int, anchor: str, text: str) -> str:
    return f'<li class="db-level-{level}"><a href="#{quote(anchor)}">{with_breaks(text)}</a></li>\n'


@lru_cache(maxsize=256)
def _url(root: str, path: str) -> str:
    text = path.removeprefix("~/")
    if is_absolute(text):
        return "" if runs_a_script(text) else text
    return root + encode_path(text)


@lru_cache(maxsize=1)
def _scheme_in(script: str) -> str | None:
    found = _DEFAULT_SCHEME.search(script)
    return found[1] if found else None
