"""What several rules need, to be installed and to read the lines of a block."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from docbuild.diagnostics import codes
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.system.lazy_regex import lazy_pattern

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_block import StateBlock
    from markdown_it.rules_inline import StateInline
    from markdown_it.token import Token

BlockRule = Callable[["StateBlock", int, int, bool], bool]
_Rule = TypeVar("_Rule", bound=Callable[..., bool])

# A container's content is read again at each level. Below this level that is counted, and limited.
_SHALLOW = 4
MAX_DEEP_CHARACTERS = 2_000_000
MAX_DEEP_LINES = 200_000

_FENCE = lazy_pattern(r"\s*(`{3,}(?=[^`]*$)|~{3,})")


def starts(*patterns: str) -> Callable[[_Rule], _Rule]:
    """Declare that a rule can act only where one of the patterns matches, so the fast parser can skip it elsewhere.

    Each pattern begins with one literal character.
    """

    def declare(rule: _Rule) -> _Rule:
        vars(rule)["starts"] = patterns
        return rule

    return declare


def add_block_rule(md: MarkdownIt, name: str, rule: BlockRule, before: str = "fence") -> None:
    """Add a construct that, like a fence, may interrupt a paragraph."""
    md.block.ruler.before(before, name, rule, {"alt": ["paragraph", "reference", "blockquote", "list"]})


def add_renderer(md: MarkdownIt, kind: str, render: Callable[[Token, ParseEnv], str]) -> None:
    """Add a render rule that needs only its own token."""
    md.add_render_rule(kind, lambda renderer, tokens, index, options, env: render(tokens[index], env))


def match_line(state: StateBlock, line: int, pattern: re.Pattern[str]) -> re.Match[str] | None:
    """Match all of a line that is not indented code. The match's `string` is the line, trimmed."""
    start = state.bMarks[line] + state.tShift[line]
    found = pattern.fullmatch(state.src[start : state.eMarks[line]].rstrip())
    return found if found and not state.is_code_block(line) else None


def match_inline(state: StateInline, first: str, pattern: re.Pattern[str]) -> re.Match[str] | None:
    """Match at the inline parser's position. The pattern starts with the character `first`."""
    if state.src[state.pos] != first:
        return None
    return pattern.match(state.src, state.pos, state.posMax)


def line_text(state: StateBlock, line: int) -> str:
    """Give a line without the marks and indentation of its container."""
    return state.getLines(line, line + 1, state.blkIndent, False)


def container_lines(state: StateBlock, start: int, end: int) -> Iterator[str]:
    """Give the lines from `start` to the end of the list item or quote that holds them."""
    indent = state.blkIndent
    for line in range(start, end):
        if state.sCount[line] < indent and not state.isEmpty(line):
            return
        yield line_text(state, line) if indent else state.src[state.bMarks[line] : state.eMarks[line]]


def next_empty_line(state: StateBlock, start: int, end: int) -> int:
    """Find the first empty line after `start`, or else give `end`."""
    return next((line for line in range(start + 1, end) if state.isEmpty(line)), end)


def with_fences(lines: Iterable[str]) -> Iterator[tuple[str, int | None]]:
    """Give each line and, if it belongs to fenced code, the indentation of its fence."""
    fence = ""
    indent = 0
    for line in lines:
        if fence:
            yield line, indent
            if line.lstrip().startswith(fence) and not line.strip().strip(fence[0]):
                fence = ""
        elif ("```" in line or "~~~" in line) and (opening := _FENCE.match(line)):
            fence = opening[1]
            indent = opening.start(1)
            yield line, indent
        else:
            yield line, None


def push_blocks(state: StateBlock, lines: Sequence[str], first_line: int) -> None:
    """Parse lines that a rule has stripped of its own marks, as blocks at the present level."""
    env = env_of(state)
    source = "\n".join([*lines, ""])
    if state.level > _SHALLOW:
        _count_deep_text(env, len(source), lines, first_line)
    inner = type(state)(source, state.md, env, [])
    inner.level = state.level
    env.locator.lines_above += first_line
    state.md.block.tokenize(inner, 0, inner.lineMax)
    env.locator.lines_above -= first_line
    for token in inner.tokens:
        if token.map:
            token.map = [line + first_line for line in token.map]
    state.tokens += inner.tokens


def _count_deep_text(env: ParseEnv, characters: int, lines: Sequence[str], first_line: int) -> None:
    nesting = env.nesting
    nesting.deep_characters += characters
    nesting.deep_lines += len(lines)
    if nesting.deep_characters > MAX_DEEP_CHARACTERS or nesting.deep_lines > MAX_DEEP_LINES:
        limit = f"{MAX_DEEP_CHARACTERS:,} characters or {MAX_DEEP_LINES:,} lines"
        message = f"blocks nested over {_SHALLOW} levels deep hold more than {limit}"
        raise codes.TOO_DEEP.exception(env.locator.on_line(first_line, lines[0]), message)


def push_run(state: StateBlock, content: str, line: int, column: int = 0) -> None:
    """Add text to be parsed as inline Markdown. It starts no further left in its line than `column`."""
    run = state.push("inline", "", 0)
    run.content = content
    run.map = [line, line + 1]
    run.meta = {"column": column}


def push_markup(state: StateBlock | StateInline, html: str) -> Token:
    """Add HTML that a rule wrote. Unlike the author's raw HTML, it is not scanned for links."""
    token = state.push("markup", "", 0)
    token.content = html
    return token
