"""`{{Compat}}`, `{{Compat("id", depth=1, columns="desktop")}}` and `{{Specifications}}`, on a line of their own."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.links.placeholders import CompatTable, Embed, SpecificationList, encode_placeholder
from docbuild.markdown.context import PageState
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import add_block_rule, match_line, push_markup, starts
from docbuild.system.lazy_regex import lazy_pattern

_MACRO = lazy_pattern(r"\{\{\s*(compat|specifications)\s*(?:\((.*)\)\s*)?\}\}", re.I)
_ARGUMENT = lazy_pattern(r"""\s*(?:(\w+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|([0-9]{1,4}))\s*(?:,|$)""")
_PARAMETERS = ("id", "depth", "columns")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "compat", _rule)


@starts(r"\{")
def _rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _MACRO)
    if not found:
        return False
    env = env_of(state)
    try:
        embeds = _embeds(found[1].lower(), found[2] or "", env.page, env.locator.on_line(line, found.string))
    except FindingError as failure:
        env.report(failure.finding)
        return False
    if not silent:
        push_markup(state, "".join(map(encode_placeholder, embeds)) + "\n")
        state.line = line + 1
    return True


def _embeds(macro: str, written: str, page: PageState, location: Location) -> list[Embed]:
    """List what the macro stands for. Without an id of its own, it takes those of the page. Raises FindingError."""
    given = _arguments(written.strip(), location)
    features = [(given["id"], location)] if given.get("id") else page.features
    if macro == "specifications" and page.spec_urls and not given.get("id"):
        return [SpecificationList([], page.spec_urls)]
    if not features:
        advice = 'add `browser-compat: ID` to the front matter, or give the macro `("ID")`'
        raise codes.COMPAT_FEATURE_NOT_FOUND.exception(location, "this page names no feature", advice)
    if macro == "specifications":
        return [SpecificationList(features, [])]
    depth = int(given["depth"]) if "depth" in given else None
    columns = tuple(given.get("columns", "").replace(",", " ").split())
    return [CompatTable(feature, place, depth, columns) for feature, place in features]


def _arguments(written: str, location: Location) -> dict[str, str]:
    """Read what is between the parentheses, by the name of each parameter. Raises FindingError."""
    given: dict[str, str] = {}
    position = 0
    while position < len(written):
        found = _ARGUMENT.match(written, position)
        if not found:
            raise _unreadable(written[position:], location)
        name, double_quoted, single_quoted, number = found.groups("")
        if not name and len(given) < len(_PARAMETERS):
            name = _PARAMETERS[len(given)]
        takes_number = name == "depth"
        if name not in _PARAMETERS or takes_number != bool(number):
            raise _unreadable(written[position:], location)
        given[name] = double_quoted or single_quoted or number
        position = found.end()
    return given


def _unreadable(arguments: str, location: Location) -> FindingError:
    advice = 'write it like `{{Compat("api.fetch", depth=1, columns="desktop safari_ios")}}`'
    return codes.INVALID_COMPAT_MACRO.exception(location, f"cannot read `{arguments.strip()}`", advice)
