"""`$inline$` math, and blocks between `$$` lines."""

import re
import unicodedata
from html import escape
from itertools import takewhile

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from docbuild.markdown.rule_helpers import add_block_rule, container_lines, match_line, push_markup, starts
from docbuild.system.lazy_regex import lazy_pattern

_INLINE = lazy_pattern(r"(\$\$?+)((?:[^\\$\n]|\\.|(?!\1)\$)+)\1(?!\$)")
_FENCE = lazy_pattern(r"\$\$")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("backticks", "math", _inline)
    add_block_rule(md, "math", _block)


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
        push_markup(state, rf'<span class="math">\({escape(found[2].strip())}\)</span>').markup = found[0]
    state.pos = found.end()
    return True


@starts(r"\$")
def _block(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if not match_line(state, start, _FENCE):
        return False
    if not silent:
        lines = list(takewhile(lambda line: line.strip() != "$$", container_lines(state, start + 1, end)))
        formula = escape("\n".join(lines))
        push_markup(state, f'<div class="math">\n\\[\n{formula}\n\\]</div>\n')
        state.line = start + 1 + len(lines)
        if state.line < end and match_line(state, state.line, _FENCE):
            state.line += 1
    return True
