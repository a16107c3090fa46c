"""Say which parts of a config docbuild does not act on, so that nothing is dropped in silence."""

from collections.abc import Sequence

from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.project.config import compat as compat_settings
from docbuild.project.config import hosting
from docbuild.project.config import theme as theme_settings
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode
from docbuild.project.options import Options

_TOP_KEYS = ("$schema", "build", "rules", "docbuild")
_BUILD_KEYS = (
    "content", "resource", "overwrite", "output", "dest", "globalMetadata", "fileMetadata", "globalMetadataFiles",
    "fileMetadataFiles", "template", "theme", "xref", "groups", "sitemap", "markdownEngineProperties",
    "disableGitFeatures", "postProcessors", "exportRawModel", "exportViewModel", "rawModelOutputFolder",
    "viewModelOutputFolder", "debug", "debugOutput", "dryRun", "maxParallelism", "markdownEngineName",
)  # fmt: skip
_OWN_KEYS = ("compat", "xrefBaseUrls", "rootUrl", *hosting.KEYS, *theme_settings.KEYS)
_MAPPING_KEYS = ("files", "exclude", "src", "dest", "group", "rootTocPath", "case", "dot")
_ADVICE = {
    "metadata": "`docfx metadata` makes that YAML from .NET projects; run it first, and docbuild builds the result",
    "customlinkresolver": "docbuild loads no .NET plugin",
    "pdf": "docbuild writes no PDF",
    "xrefservice": "list an xref map under `xref` instead",
    "versions": "use `groups`",
    "version": "use `group`",
}
_UNUSED_METADATA = {
    "pdf": "docbuild writes no PDF",
}


def report_unused_settings(config: ConfigNode, options: Options, report: FindingSink) -> None:
    def check(section: ConfigNode, known: Sequence[str], code: Code = codes.IGNORED_SETTING) -> None:
        for key, member in section.members():
            # An empty or false value asks for nothing.
            if member and key.lower() not in map(str.lower, known):
                advice = _ADVICE.get(key.lower()) or did_you_mean(key, known)
                report(code.at(member.key_location, f"`{key}` has no effect in docbuild", advice))

    build = config["build"]
    check(config, _TOP_KEYS)
    check(build, _BUILD_KEYS)
    for item in (item for kind in ("content", "resource", "overwrite") for item in build[kind].items()):
        if isinstance(item.value, dict):
            check(item, _MAPPING_KEYS)
    for _, group in build["groups"].members():
        check(group, ("dest",))
    check(build["sitemap"], ("baseUrl", "changefreq", "priority", "lastmod", "fileOptions"))
    check(config["docbuild"], _OWN_KEYS, codes.UNKNOWN_SETTING)
    check(config["docbuild"]["compat"], compat_settings.KEYS, codes.UNKNOWN_SETTING)
    if build["sitemap"] and not build["sitemap"]["baseUrl"]:
        report(codes.IGNORED_SETTING.at(build["sitemap"].key_location, "a `sitemap` needs a `baseUrl`"))
    if (engine := build["markdownEngineName"]).text("markdig").lower() != "markdig":
        report(codes.IGNORED_SETTING.at(engine.location, "Markdown is always read as by `markdig`"))
    for key, advice in _UNUSED_METADATA.items():
        if (member := build["globalMetadata"][key]) and member.value != "false":
            report(
                codes.IGNORED_SETTING.at(member.key_location, f"`{key}` reaches only your own templates", advice)
            )
    for name in [LocatedString(name) for name in options.post_processors] or build["postProcessors"].names():
        # The theme has a search index of its own.
        if name.value != "ExtractSearchIndex":
            message = f"the post-processor `{name.value}` is not run: it is a .NET plugin"
            report(codes.IGNORED_SETTING.at(name.location, message))
