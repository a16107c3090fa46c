"""Tables drawn with `+---+`, whose cells hold blocks."""

import re
import textwrap
from bisect import bisect_left
from itertools import pairwise, takewhile

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import container_lines, line_text, match_line, push_blocks, push_markup, starts
from docbuild.markdown.rules.tables import alignment
from docbuild.markdown.tokens import hide_paragraphs
from docbuild.system.lazy_regex import lazy_pattern

_RULE = lazy_pattern(r"(?:\+ *+:?(?:-++|=++):? *+)+\+?")

# A row's lines, and the number of the first.
Row = tuple[list[str], int]


def install(md: MarkdownIt) -> None:
    md.block.ruler.before("list", "grid_table", _rule)


@starts(r"\+")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    top = match_line(state, start, _RULE)
    if not top or start + 1 == end or not line_text(state, start + 1).lstrip().startswith("|"):
        return False
    following = (line.strip() for line in container_lines(state, start + 1, end))
    lines = list(takewhile(lambda line: line.startswith("|") or _RULE.fullmatch(line), following))
    head, body = _rows(lines, start + 1)
    if not head and not body:
        return False
    edges = [found.start() for found in re.finditer(r"\+|(?<!\+)$", top.string)]
    delimiters = [top.string[left + 1 : right].strip() for left, right in pairwise(edges)]
    state.push("table_open", "table", 1)
    width = len("".join(delimiters))
    for delimiter in delimiters:
        push_markup(state, f'<col style="width:{round(100 * len(delimiter) / width, 2):g}%">\n')
    for part, tag, rows in (("thead", "th", head), ("tbody", "td", body)):
        if rows:
            state.push(f"{part}_open", part, 1)
            for row in rows:
                _push_row(state, row, tag, edges, delimiters)
            state.push(f"{part}_close", part, -1)
    state.push("table_close", "table", -1)
    state.line = start + 1 + len(lines)
    return True


def _rows(lines: list[str], first: int) -> tuple[list[Row], list[Row]]:
    """Group a table's lines into the rows of its head and of its body. A rule of `=` ends the head."""
    head: list[Row] = []
    body: list[Row] = []
    for number, line in enumerate(lines):
        if line.startswith("|"):
            if not number or lines[number - 1].startswith("+"):
                body.append(([], first + number))
            body[-1][0].append(line)
        elif "=" in line and not head:
            head = body
            body = []
    return head, body


def _push_row(state: StateBlock, row: Row, tag: str, edges: list[int], delimiters: list[str]) -> None:
    lines, first = row
    # A cell spans the columns whose bar its first line leaves out.
    reached = bisect_left(edges, len(lines[0]), hi=len(edges) - 1)
    bars = [column for column in range(reached) if lines[0][edges[column]] == "|"] + [len(edges) - 1]
    padding = len(bars) * len(lines) - sum(map(len, lines))
    if padding > 0:
        env = env_of(state)
        env.page.budget.consume(padding * 2, env.locator.on_line(first, lines[0]))
    state.push("tr_open", "tr", 1)
    for left, right in pairwise(bars):
        stop = edges[right] if right < len(edges) - 1 else None
        content = "\n".join(line.removesuffix("|")[edges[left] + 1 : stop].rstrip() for line in lines)
        cell = state.push(f"{tag}_open", tag, 1)
        if right - left > 1:
            cell.attrSet("colspan", right - left)
        if style := alignment(delimiters[left]):
            cell.attrSet("style", style)
        count = len(state.tokens)
        push_blocks(state, textwrap.dedent(content).split("\n"), first)
        if len(state.tokens) == count + 3:
            hide_paragraphs(state.tokens[count:], state.level)
        state.push(f"{tag}_close", tag, -1)
    state.push("tr_close", "tr", -1)
