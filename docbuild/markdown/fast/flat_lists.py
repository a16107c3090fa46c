"""A list outside any container whose items are one paragraph each. Any other goes to the list rule."""

import re
from collections.abc import Callable
from typing import NamedTuple

from markdown_it import rules_block
from markdown_it.rules_block import StateBlock

from docbuild.markdown.fast.token import Token
from docbuild.markdown.rule_helpers import BlockRule

# A line of nothing but stars is a rule, and a pipe may be a table's.
_ITEM = re.compile(r"( {0,3}+(?:[-+*]|[0-9]{1,9}+[.)]) {1,4}+)(?![ \t*]*+$)([^|]++)")
_MARKER = re.compile(r"[-+*0-9]")


class _Item(NamedTuple):
    first_line: int
    marker: str
    lines: list[str]


def flat_list_rule(is_prose: Callable[[str], bool]) -> BlockRule:
    """Make the rule. `is_prose` tells whether a line can be nothing but a paragraph's."""

    def rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
        found = None if state.level else _read(state, start, end, is_prose)
        if not found:
            return rules_block.list_block(state, start, end, silent)
        items, is_tight, state.line = found
        _push(state, items, is_tight)
        return True

    return rule


def _read(
    state: StateBlock, start: int, end: int, is_prose: Callable[[str], bool]
) -> tuple[list[_Item], bool, int] | None:
    """Give the items, whether they are tight, and the line after them. None if the list is not flat."""
    items: list[_Item] = []
    is_tight = True
    after_gap = False
    margin = ""
    for number in range(start, end):
        line = state.src[state.bMarks[number] : state.eMarks[number]]
        words = line[state.tShift[number] :]
        if not words:
            after_gap = True
        elif items and state.sCount[number] >= len(margin):
            if after_gap or not line.startswith(margin) or "|" in line or not is_prose(words):
                return None
            items[-1].lines.append(line[len(margin) :])
        elif (item := _ITEM.fullmatch(line)) and is_prose(item[2]):
            marker = item[1].strip()
            if items and marker[-1] != items[0].marker[-1]:
                return None
            items.append(_Item(number, marker, [item[2]]))
            if after_gap:
                is_tight = False
            after_gap = False
            margin = " " * item.end(1)
        elif after_gap and not _MARKER.match(words):
            return items, is_tight, number
        else:
            return None
    return items, is_tight, end


def _push(state: StateBlock, items: list[_Item], is_tight: bool) -> None:
    start, marker, _ = items[0]
    is_ordered = len(marker) > 1
    kind = "ordered_list" if is_ordered else "bullet_list"
    tag = "ol" if is_ordered else "ul"
    opening = state.push(f"{kind}_open", tag, 1)
    opening.map = [start, state.line]
    if is_ordered and int(marker[:-1]) != 1:
        opening.attrs = {"start": int(marker[:-1])}
    for line, _, lines in items:
        span = [line, line + len(lines)]
        state.tokens += (
            Token("list_item_open", "li", 1, {}, span, 1, block=True),
            Token("paragraph_open", "p", 1, {}, span, 2, block=True, hidden=is_tight),
            Token("inline", "", 0, {}, span, 3, [], "\n".join(lines).rstrip(" \t"), block=True),
            Token("paragraph_close", "p", -1, {}, None, 2, block=True, hidden=is_tight),
            Token("list_item_close", "li", -1, {}, None, 1, block=True),
        )
    state.push(f"{kind}_close", tag, -1)
