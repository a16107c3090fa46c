"""`{{Compat}}` and `{{Compat("id")}}`, on a line of their own."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.links.symbolic import CompatTable, mark
from docbuild.markdown.context import text_of
from docbuild.markdown.toolkit import add_block_rule, match_line, push_markup

_MACRO = re.compile(r"""\{\{\s*compat\s*(?:\(\s*(?:(["'])(?P<id>[^"']+)\1\s*)?\)\s*)?\}\}""", re.I)


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "compat", _rule)


def _rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _MACRO)
    if not found:
        return False
    text = text_of(state.env)
    location = text.at_line(line, found.string)
    features = [(found["id"], location)] if found["id"] else text.notes.features
    if not features:
        advice = 'add `browser-compat: ID` to the front matter, or write `{{Compat("ID")}}`'
        text.report(codes.COMPAT_FEATURE_NOT_FOUND.at(location, "this page names no feature", advice))
        return False
    if not silent:
        push_markup(state, "".join(mark(CompatTable(*feature)) for feature in features) + "\n")
        state.line = line + 1
    return True
