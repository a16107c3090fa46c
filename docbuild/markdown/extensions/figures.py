"""`^^^` … `^^^ Caption` is a `<figure>`."""

from itertools import takewhile

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.markdown.rule_helpers import (
    add_block_rule,
    container_lines,
    match_line,
    push_blocks,
    push_run,
    starts,
)
from docbuild.system.lazy_regex import lazy_pattern

_FENCE = lazy_pattern(r"(\^{3,})\s*(.*)")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "figure", _rule)


@starts(r"\^")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    opening = match_line(state, start, _FENCE)
    if not opening or silent:
        return opening is not None
    following = container_lines(state, start + 1, end)
    lines = list(takewhile(lambda line: not line.lstrip().startswith(opening[1]), following))
    last = start + 1 + len(lines)
    closing = match_line(state, last, _FENCE) if last < end else None
    state.push("figure_open", "figure", 1)
    _push_caption(state, opening[2], start)
    push_blocks(state, lines, start + 1)
    _push_caption(state, closing[2] if closing else "", last)
    state.push("figure_close", "figure", -1)
    state.line = last + 1 if closing else last
    return True


def _push_caption(state: StateBlock, caption: str, line: int) -> None:
    if caption:
        state.push("figcaption_open", "figcaption", 1)
        push_run(state, caption, line)
        state.push("figcaption_close", "figcaption", -1)
