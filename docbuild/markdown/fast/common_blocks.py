"""Blocks in their most ordinary form, each read by one pattern. Any other form goes to markdown-it's rule."""

import re
from functools import cache

from markdown_it import rules_block
from markdown_it.common.utils import normalizeReference
from markdown_it.rules_block import StateBlock

from docbuild.markdown.fast.token import Token
from docbuild.markdown.rules.links import encode_url

_HEADING = re.compile(r"(#{1,6}+)[ \t](.*[^#\s])")
_FENCE = re.compile(r"(`{3,}+)([^`]*+)")
# A title may follow on the next line.
_REFERENCE = re.compile(r"""\[([\w .-]{1,200}+)\]: ++([^\x00-\x20\x7f()<\\&]++)(?:\Z|\n(?![ \t]*+["'(]))""")


def heading(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Parse a heading with nothing after its words."""
    found = _HEADING.fullmatch(state.src, state.bMarks[line] + state.tShift[line], state.eMarks[line])
    if not found:
        return rules_block.heading(state, line, end, silent)
    marks = found[1]
    level = state.level
    tag = f"h{len(marks)}"
    state.line = line + 1
    state.tokens += (
        Token("heading_open", tag, 1, {}, [line, line + 1], level, None, "", marks, block=True),
        Token("inline", "", 0, {}, [line, line + 1], level + 1, [], found[2].lstrip(" \t"), block=True),
        Token("heading_close", tag, -1, {}, None, level, None, "", marks, block=True),
    )
    return True


def fence(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Parse a closed fence at the margin, outside any container, whose code is a slice of the text."""
    src = state.src
    line_end = state.eMarks[line]
    opening = None if state.level else _FENCE.fullmatch(src, state.bMarks[line], line_end)
    closing = opening and _closing_fence(min(len(opening[1]), 10)).search(src, line_end)
    if not opening or not closing or len(closing[1]) < len(opening[1]):
        return rules_block.fence(state, line, end, silent)
    code = src[line_end + 1 : closing.start() + 1]
    state.line = line + code.count("\n") + 2
    state.tokens.append(
        Token("fence", "code", 0, {}, [line, state.line], 0, None, code, opening[1], opening[2], block=True)
    )
    return True


def reference(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Parse a link's definition outside any container, on one line and with no title."""
    found = None if state.level else _REFERENCE.match(state.src, state.bMarks[line])
    label = normalizeReference(found[1]) if found else ""
    if not found or not label:
        return rules_block.reference(state, line, end, silent)
    state.line = line + 1
    state.env.setdefault("references", {}).setdefault(label, {"href": encode_url(found[2]), "title": ""})
    return True


@cache
def _closing_fence(length: int) -> re.Pattern[str]:
    return re.compile(rf"\n {{0,3}}+(`{{{length},}}+)[ \t]*+$", re.M)
