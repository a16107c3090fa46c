"""Pipe tables. As in DocFX and unlike GitHub, a table is found inside a paragraph."""

import re
from itertools import pairwise

from markdown_it import MarkdownIt, rules_block
from markdown_it.common.html_re import HTML_TAG_RE
from markdown_it.rules_block import StateBlock

from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import match_line, push_run, starts
from docbuild.markdown.rules.math import inline_math_at
from docbuild.system.lazy_regex import lazy_pattern

# Rows are padded to the widest, so a small text could otherwise make a huge table.
MAX_CELLS = 500_000
# What an empty cell costs, beside a character.
_CELL_SIZE = 20

_DELIMITER_ROW = lazy_pattern(r"(?=.*\|)(?=.*-)\s*+(?::?-++:?)?\s*+(?:\|\s*+(?::?-++:?)?\s*+)+")
_SIGNIFICANT = lazy_pattern(r"<(?:!--|\?|!\[CDATA\[|![A-Za-z])?|[|\\$\[]|`+|:::image")
_BACKTICKS = lazy_pattern("`+")
_COLONS = lazy_pattern(":::")
_LINK = lazy_pattern(r"\[(?:[^\[\]\\]|\\.|\[[^\[\]]*+\])*\]\((?:[^()\s]|\([^()]*+\))*(?:\s++\"[^\"]*+\")?\s*+\)")
_BULLETS = [rf"{bullet}(?![^ \t\n])" for bullet in ("-", r"\*", r"\+")]
_NUMBERS = [f"{digit}[0-9]{{0,8}}+[.)]" for digit in range(10)]

Cell = tuple[str, int]


def install(md: MarkdownIt) -> None:
    md.block.ruler.at("paragraph", _paragraph)
    md.block.ruler.at("list", _list, {"alt": ["paragraph", "reference", "blockquote"]})


@starts(*_BULLETS, *_NUMBERS)
def _list(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Do as markdown-it's list rule, but let a delimiter row such as `- | -` stay in its paragraph."""
    would_interrupt = silent and state.parentType == "paragraph"
    if would_interrupt and state.src.find("|", state.bMarks[start], state.eMarks[start]) >= 0:
        row = match_line(state, start, _DELIMITER_ROW)
        if row and row.string.startswith("-"):
            return False
    return rules_block.list_block(state, start, end, silent)


def _paragraph(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    rules_block.paragraph(state, start, end, silent)
    find_table(state, start)
    return True


def find_table(state: StateBlock, start: int) -> None:
    """Look for a table in the paragraph that was just added."""
    content = state.tokens[-2].content
    if "|" not in content or "\n" not in content:
        return
    lines = content.split("\n")
    head = next((number for number, line in enumerate(lines) if _split(line) is not None), len(lines))
    if head + 1 >= len(lines) or not _DELIMITER_ROW.fullmatch(lines[head + 1]):
        return
    rows = []
    for line in lines[head:]:
        if (cells := _split(line)) is None:
            break
        rows.append(cells)
    cell_count = len(rows) * max(map(len, rows))
    if cell_count > MAX_CELLS:
        return
    if padding := cell_count - sum(map(len, rows)):
        env = env_of(state)
        env.page.budget.consume(padding * _CELL_SIZE, env.locator.on_line(start + head, lines[head]))
    if head:
        state.tokens[-2].content = "\n".join(lines[:head]).rstrip()
    else:
        del state.tokens[-3:]
    _push_table(state, rows, start + head)
    if rest := lines[head + len(rows) :]:
        state.push("paragraph_open", "p", 1)
        push_run(state, "\n".join(rest).lstrip(), start + head + len(rows))
        state.push("paragraph_close", "p", -1)


def _split(line: str) -> list[Cell] | None:
    """Split a row into its cells, each with its offset. None if the line has no separator."""
    line = line.strip()
    pipes = []
    position = 0
    last = line.rfind("|")
    unclosed: set[str] = set()
    while position <= last and (found := _SIGNIFICANT.search(line, position)):
        if found[0] == "|":
            pipes.append(found.start())
            position = found.end()
        else:
            position = _end_of_construct(line, found, unclosed)
    if not pipes:
        return None
    # The pipes before the first cell and after the last may be left out.
    if pipes[-1] < len(line) - 1:
        pipes.append(len(line))
    if pipes[0] > 0:
        pipes.insert(0, -1)
    return [(line[left + 1 : right].strip(), left + 1) for left, right in pairwise(pipes)]


def _end_of_construct(line: str, found: re.Match[str], unclosed: set[str]) -> int:
    """Find the end of the code, link, tag or math that starts here, since a pipe within it is no separator.

    `unclosed` has the openings whose end was looked for in vain, all the way to the end of the line.
    """
    opening = found[0]
    if opening == "\\":
        return found.end() + 1
    if opening in unclosed:
        return found.end()
    if opening[0] == "`":
        whole = next((run for run in _BACKTICKS.finditer(line, found.end()) if run[0] == opening), None)
    elif opening[0] == ":":
        whole = _COLONS.search(line, found.end())
    elif opening == "$":
        whole = inline_math_at(line, found.start(), len(line))
    else:
        whole = (_LINK if opening == "[" else HTML_TAG_RE).match(line, found.start())
    if not whole and (len(opening) > 1 or opening == "`"):
        unclosed.add(opening)
    return (whole or found).end()


def alignment(delimiter: str) -> str | None:
    """Give the style that a cell of a delimiter row asks for."""
    if delimiter.startswith(":"):
        return "text-align: center;" if delimiter.endswith(":") else "text-align: left;"
    return "text-align: right;" if delimiter.endswith(":") else None


def _push_table(state: StateBlock, rows: list[list[Cell]], first_line: int) -> None:
    header, delimiters, *body = rows
    cut_to_header = "gfm-pipetables" in env_of(state).setup.settings.extensions
    width = len(header) if cut_to_header else max(map(len, (header, *body)))
    styles = [alignment(delimiters[min(column, len(delimiters) - 1)][0]) for column in range(width)]

    def push_row(cells: list[Cell], tag: str, line: int) -> None:
        state.push("tr_open", "tr", 1)
        for (content, column), style in zip(cells + [("", 0)] * width, styles, strict=False):
            state.push(f"{tag}_open", tag, 1).attrs = {"style": style} if style else {}
            push_run(state, content, line, column)
            state.push(f"{tag}_close", tag, -1)
        state.push("tr_close", "tr", -1)

    state.push("table_open", "table", 1)
    state.push("thead_open", "thead", 1)
    push_row(header, "th", first_line)
    state.push("thead_close", "thead", -1)
    if body:
        state.push("tbody_open", "tbody", 1)
        for line, cells in enumerate(body, first_line + 2):
            push_row(cells, "td", line)
        state.push("tbody_close", "tbody", -1)
    state.push("table_close", "table", -1)
