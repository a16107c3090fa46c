"""`$inline$` math, and blocks between `$$` marks."""

import re
import unicodedata
from collections.abc import Iterable
from html import escape
from itertools import takewhile

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import add_block_rule, container_lines, match_line, push_markup, starts
from docbuild.system.lazy_regex import lazy_pattern

_INLINE = lazy_pattern(r"(\$\$?+)((?:[^\\$\n]|\\.|(?!\1)\$)+)\1(?!\$)")
# A line that starts a block: the marks alone, or with the first line of a formula that does not end there.
_OPENING = lazy_pattern(r"\$\$((?:[^$\\]|\\.?)*+)")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("backticks", "math", _inline)
    add_block_rule(md, "math", _block)


def inline_formula(formula: str) -> str:
    return rf'<span class="math">\({escape(formula.strip())}\)</span>'


def block_formula(formula: str) -> str:
    return f'<div class="math">\n\\[\n{escape(formula)}\n\\]</div>\n'


def inline_math_at(source: str, start: int, end: int) -> re.Match[str] | None:
    """Match a formula at `start`. It stands apart from words, and has spaces inside both its marks or neither."""
    if not _is_boundary(source[start - 1 : start]):
        return None
    found = _INLINE.match(source, start, end)
    if not found or not _is_boundary(source[found.end() : found.end() + 1]):
        return None
    formula = found[2]
    return found if formula.strip() and formula[0].isspace() == formula[-1].isspace() else None


def _is_boundary(character: str) -> bool:
    return not character or character.isspace() or (character != "$" and unicodedata.category(character)[0] in "PS")


@starts(r"\$")
def _inline(state: StateInline, silent: bool) -> bool:
    found = inline_math_at(state.src, state.pos, state.posMax) if state.src[state.pos] == "$" else None
    if not found:
        return False
    if not silent:
        push_markup(state, inline_formula(found[2])).markup = found[0]
    state.pos = found.end()
    return True


@starts(r"\$")
def _block(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    opening = match_line(state, start, _OPENING)
    if not opening:
        return False
    if opening[1]:
        # Prose may start with `$$` too, so this form interrupts no paragraph and must end within its own.
        lines = None if silent else _up_to_marks_at_a_line_end(container_lines(state, start + 1, end))
        if lines is None:
            return False
        _push_block(state, [opening[1], *lines], start + 1 + len(lines))
    elif not silent:
        _push_fenced(state, start, end)
    return True


def _push_fenced(state: StateBlock, start: int, end: int) -> None:
    lines = _up_to_marks_at_a_line_end(container_lines(state, start + 1, end))
    if lines is None:
        lines = _up_to_a_line_of_marks(container_lines(state, start + 1, end))
    if lines is None:
        lines = list(takewhile(str.strip, container_lines(state, start + 1, end)))
        env = env_of(state)
        message = "this formula has no end, so it is taken to end with its paragraph"
        env.report(
            codes.UNCLOSED_MARKUP.suggestion(env.locator.on_line(start, "$$"), message, "close it with `$$`")
        )
    _push_block(state, lines, start + 1 + len(lines))


def _push_block(state: StateBlock, lines: list[str], next_line: int) -> None:
    if lines and not lines[-1].strip():
        lines.pop()
    push_markup(state, block_formula("\n".join(lines)))
    state.line = next_line


def _up_to_marks_at_a_line_end(following: Iterable[str]) -> list[str] | None:
    """Give the lines of a paragraph up to its first `$$`, without the marks. None unless those end a line."""
    lines = []
    for line in takewhile(str.strip, following):
        before, marks, after = line.partition("$$")
        lines.append(before)
        if marks:
            return None if after.strip() else lines
    return None


def _up_to_a_line_of_marks(following: Iterable[str]) -> list[str] | None:
    """Give the lines up to one of only `$$`, for which an empty one stands. None if there is no such line."""
    lines: list[str] = []
    for line in following:
        if line.strip() == "$$":
            return [*lines, ""]
        # No formula holds a heading, so the marks further down belong to another.
        if line.startswith(("# ", "## ", "### ")):
            break
        lines.append(line)
    return None
