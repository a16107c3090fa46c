"""The macros of compatibility data.

`{{Compat}}`, `{{CompatOverview}}` and `{{Specifications}}` stand on a line of their own, and `{{CompatBadge}}`
anywhere in text. Each may have arguments, as in `{{Compat("id", depth=1, columns="desktop")}}`.
"""

import re
from html import escape
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.links import embeds
from docbuild.links.embeds import CompatBadge, CompatOverview, CompatTable, Embed, SpecificationList
from docbuild.links.placeholders import encode_placeholder
from docbuild.markdown.context import PageState
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.rule_helpers import (
    add_block_rule,
    add_renderer,
    match_inline,
    match_line,
    push_markup,
    starts,
)
from docbuild.system.lazy_regex import lazy_pattern

_BLOCK_MACRO = lazy_pattern(r"\{\{\s*(compat|compatoverview|specifications)\s*(?:\((.*)\)\s*)?\}\}", re.I)
_BADGE_MACRO = lazy_pattern(r"\{\{ *(compatbadge) *(?:\(([^{}\n]{0,500})\) *)?\}\}", re.I)
_ARGUMENT = lazy_pattern(r"""\s*(?:(\w+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|([0-9]{1,4}))\s*(?:,|$)""")


class _Signature(NamedTuple):
    # In the order in which they may be given without their names.
    parameters: tuple[str, ...]
    example: str


_TABLE = _Signature(("id", "depth", "columns"), 'Compat("api.fetch", depth=1, columns="desktop safari_ios")')
_SIGNATURES = {
    "compat": _TABLE,
    "specifications": _TABLE._replace(example='Specifications("api.fetch")'),
    "compatbadge": _Signature(("id", "status"), 'CompatBadge("api.fetch", status="targets")'),
    "compatoverview": _Signature(
        ("id", "depth", "columns", "rows"), 'CompatOverview("css.types", depth=1, columns="desktop", rows="pages")'
    ),
}
_CHOICES = {"status": embeds.BADGE_STATUSES, "rows": embeds.OVERVIEW_ROWS}


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "compat", _block_rule)
    md.inline.ruler.before("link", "compat_badge", _badge_rule)
    add_renderer(md, "compat_badge", _render_badge)


@starts(r"\{")
def _block_rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _BLOCK_MACRO)
    if not found:
        return False
    env = env_of(state)
    try:
        placeholders = _placeholders(found, env.page, env.locator.on_line(line, found.string))
    except FindingError as failure:
        env.report(failure.finding)
        return False
    if not silent:
        push_markup(state, "".join(placeholders) + "\n")
        state.line = line + 1
    return True


@starts(r"\{\{ *(?i:compatbadge)")
def _badge_rule(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, "{", _BADGE_MACRO)
    if not found:
        return False
    if not silent:
        state.push("compat_badge", "", 0).meta = {"match": found}
    state.pos = found.end()
    return True


def _render_badge(token: Token, env: ParseEnv) -> str:
    found = token.meta["match"]
    try:
        return " ".join(_placeholders(found, env.page, env.locator.in_run(found.start(), len(found[0]))))
    except FindingError as failure:
        env.report(failure.finding)
        return escape(found[0])


def _placeholders(found: re.Match[str], page: PageState, location: Location) -> list[str]:
    """List what a macro stands for. Without an id of its own, it takes those of the page. Raises FindingError."""
    macro = found[1].lower()
    given = _arguments((found[2] or "").strip(), _SIGNATURES[macro], location)
    embed = _embed(macro, given, location)
    if not embeds.lacks_feature(embed):
        return [encode_placeholder(embed)]
    # Only an article knows its features by now. Other pages give theirs once they are loaded.
    return list(map(encode_placeholder, embeds.for_features(embed, list(page.features), page.spec_urls)))


def _embed(macro: str, given: dict[str, str], location: Location) -> Embed:
    feature = given.get("id", "")
    depth = int(given["depth"]) if "depth" in given else None
    columns = tuple(given.get("columns", "").replace(",", " ").split())
    match macro:
        case "specifications":
            return SpecificationList([(feature, location)] if feature else [], [], location)
        case "compatbadge":
            return CompatBadge(feature, location, status=given.get("status", ""))
        case "compatoverview":
            prefix = feature or embeds.EVERY_FEATURE
            return CompatOverview(prefix, location, depth=depth, columns=columns, rows=given.get("rows", ""))
    return CompatTable(feature, location, depth=depth, columns=columns)


def _arguments(written: str, signature: _Signature, location: Location) -> dict[str, str]:
    """Read what is between the parentheses, by the name of each parameter. Raises FindingError."""
    given: dict[str, str] = {}
    position = 0
    while position < len(written):
        found = _ARGUMENT.match(written, position)
        if not found:
            raise _unreadable(written[position:], signature, location)
        name, double_quoted, single_quoted, number = found.groups("")
        if not name and len(given) < len(signature.parameters):
            name = signature.parameters[len(given)]
        takes_number = name == "depth"
        if name not in signature.parameters or takes_number != bool(number):
            raise _unreadable(written[position:], signature, location)
        given[name] = double_quoted or single_quoted or number
        if name in _CHOICES and given[name] not in _CHOICES[name]:
            message = f"`{name}` cannot be `{given[name]}`"
            raise codes.INVALID_COMPAT_MACRO.exception(location, message, f"use {' or '.join(_CHOICES[name])}")
        position = found.end()
    return given


def _unreadable(arguments: str, signature: _Signature, location: Location) -> FindingError:
    advice = "write it like `{{" + signature.example + "}}`"
    return codes.INVALID_COMPAT_MACRO.exception(location, f"cannot read `{arguments.strip()}`", advice)
