"""Lines that start with `^^` are a `<footer>`."""

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.markdown.rule_helpers import add_block_rule, match_line, push_blocks, starts
from docbuild.markdown.tokens import hide_paragraphs
from docbuild.system.lazy_regex import lazy_pattern

_LINE = lazy_pattern(r"\^\^(?!\^) ?(.*)")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "footer", _rule)


@starts(r"\^")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if silent:
        return match_line(state, start, _LINE) is not None
    lines: list[str] = []
    while start + len(lines) < end and (found := match_line(state, start + len(lines), _LINE)):
        lines.append(found[1])
    if lines:
        state.push("footer_open", "footer", 1)
        first = len(state.tokens)
        push_blocks(state, lines, start)
        hide_paragraphs(state.tokens[first:], state.level)
        state.push("footer_close", "footer", -1)
        state.line = start + len(lines)
    return bool(lines)
