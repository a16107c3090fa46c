"""Lists numbered `a.`, `A.`, `i.` or `I.`."""

import re
from string import ascii_letters

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.markdown.rule_helpers import container_lines, line_text, push_blocks, starts
from docbuild.markdown.tokens import hide_paragraphs
from docbuild.system.lazy_regex import lazy_pattern

_MARKERS = {
    kind: lazy_pattern(rf" {{0,3}}({letters})([.)]) {{1,4}}(?=\S)")
    for kind, letters in {"i": "[ivx]+", "I": "[IVX]+", "a": "[a-z]", "A": "[A-Z]"}.items()
}
_ROMAN = {"i": 1, "v": 5, "x": 10}


def install(md: MarkdownIt) -> None:
    md.block.ruler.before("list", "lettered_list", _rule, {"alt": ["paragraph", "reference", "blockquote"]})


@starts(*(f"{letter}[ivxIVX]*+[.)] " for letter in ascii_letters))
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    kind, first = _first_marker(line_text(state, start))
    if not first:
        return False
    number = _roman(first[1].lower()) if kind in "iI" else ord(first[1].lower()) - ord("a") + 1
    if silent:
        return number == 1
    items = _items(state, start, end, _MARKERS[kind], first[2])
    opening = state.push("ordered_list_open", "ol", 1)
    opening.attrs = {"type": kind} if number == 1 else {"type": kind, "start": number}
    count = len(state.tokens)
    state.line = start
    for lines in items:
        state.push("list_item_open", "li", 1)
        push_blocks(state, lines, state.line)
        state.push("list_item_close", "li", -1)
        state.line += len(lines)
    if all(line.strip() for lines in items for line in lines):
        hide_paragraphs(state.tokens[count:], state.level + 1)
    state.push("ordered_list_close", "ol", -1)
    return True


def _first_marker(line: str) -> tuple[str, re.Match[str] | None]:
    """Give the `type` of the list that this line starts, and its marker."""
    for kind, marker in _MARKERS.items():
        if found := marker.match(line):
            return kind, found
    return "", None


def _items(state: StateBlock, start: int, end: int, marker: re.Pattern[str], delimiter: str) -> list[list[str]]:
    """Give the lines of each item, without its marker and indentation."""
    items: list[list[str]] = []
    indent = 0
    interrupters = state.md.block.ruler.getRules("blockquote")
    for number, line in enumerate(container_lines(state, start, end), start):
        if items and not line[:indent].strip():
            items[-1].append(line[indent:])
        elif (found := marker.match(line)) and found[2] == delimiter:
            indent = found.end()
            items.append([line[indent:]])
        elif items[-1][-1].strip() and not any(rule(state, number, end, True) for rule in interrupters):
            items[-1].append(line)
        else:
            break
    while len(items[-1]) > 1 and not items[-1][-1].strip():
        items[-1].pop()
    return items


def _roman(numeral: str) -> int:
    values = [_ROMAN[letter] for letter in numeral]
    return sum(-value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True))
