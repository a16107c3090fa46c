"""Report the parts of a config that docbuild does not act on, so that nothing is dropped in silence."""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Severity
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode
from docbuild.project.config.setting import Setting
from docbuild.project.options import Options

# For keys that DocFX has and docbuild does not, by their name in lower case.
_ADVICE = {
    "customlinkresolver": "docbuild loads no .NET plugin",
    "pdf": "set `pdf: true` in the metadata of a TOC, and run `docbuild pdf`",
    "xrefservice": "list an xref map under `xref` instead",
    "versions": "use `groups`",
    "version": "use `group`",
}


def report_unknown_keys(node: ConfigNode, known: Sequence[Setting], report: FindingSink) -> None:
    """Report each key in and below `node` that is not declared.

    A misspelt key is a warning wherever it is, and so is any unknown key under `docbuild`. Other keys may be
    DocFX's, and are only mentioned.
    """
    by_name = {setting.name.lower(): setting for setting in known}
    for key, member in node.members():
        setting = by_name.get(key.lower())
        if setting is None:
            _report_unknown_key(key, member, known, report)
        elif setting.members:
            for mapping in _mappings_in(member, setting):
                report_unknown_keys(mapping, setting.members, report)


def _mappings_in(node: ConfigNode, setting: Setting) -> list[ConfigNode]:
    """A value of the wrong shape is left to the code that reads it."""
    candidates = [node]
    if setting.repeat == "list":
        candidates = node.items()
    elif setting.repeat == "by name" and isinstance(node.value, dict):
        candidates = [member for _, member in node.members()]
    return [candidate for candidate in candidates if isinstance(candidate.value, dict)]


def _report_unknown_key(key: str, node: ConfigNode, known: Sequence[Setting], report: FindingSink) -> None:
    is_own = str(node.path[0]).lower() == "docbuild" and len(node.path) > 1
    advice = None if is_own else _ADVICE.get(key.lower())
    correction = None if advice else did_you_mean(key, [setting.name for setting in known])
    message = f"`{key}` has no effect in docbuild"
    if correction:
        finding = codes.UNKNOWN_SETTING.at(node.key_location, message, correction)
        # An empty or false value most likely asks for nothing, so the site is as it was meant to be.
        report(finding if node.value else replace(finding, severity=Severity.SUGGESTION))
    elif node.value:
        code = codes.UNKNOWN_SETTING if is_own else codes.IGNORED_SETTING
        report(code.at(node.key_location, message, advice))


def report_misspelt_rules(config: ConfigNode, known_codes: Collection[str], report: FindingSink) -> None:
    """Report the codes under `rules` that are nearly one of ours. Any other may be one that only DocFX has."""
    known = {code.lower() for code in known_codes}
    for code, node in config["rules"].members():
        if code.lower() not in known and (correction := did_you_mean(code, known_codes)):
            report(codes.UNKNOWN_SETTING.at(node.key_location, f"no finding has the code `{code}`", correction))


def report_ignored_values(config: ConfigNode, options: Options, report: FindingSink) -> None:
    """Report the known keys whose value asks for something that docbuild does not do."""
    build = config["build"]
    if build["sitemap"] and not build["sitemap"]["baseUrl"]:
        report(codes.IGNORED_SETTING.at(build["sitemap"].key_location, "a `sitemap` needs a `baseUrl`"))

    engine = build["markdownEngineName"]
    if engine.text("markdig").lower() != "markdig":
        report(codes.IGNORED_SETTING.at(engine.location, "Markdown is always read as by `markdig`"))

    post_processors = [LocatedString(name) for name in options.post_processors] or build["postProcessors"].names()
    for name in post_processors:
        # The theme has a search index of its own.
        if name.value != "ExtractSearchIndex":
            message = f"the post-processor `{name.value}` is not run: it is a .NET plugin"
            report(codes.IGNORED_SETTING.at(name.location, message))
