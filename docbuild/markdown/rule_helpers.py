"""What several rules need."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, TypeVar

from docbuild.diagnostics import codes
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_block import StateBlock
    from markdown_it.rules_inline import StateInline

BlockRule = Callable[["StateBlock", int, int, bool], bool]
_Rule = TypeVar("_Rule", bound=Callable[..., bool])
# The content of such a block is read again at each level, and counts each time.
MAX_DEEP_CHARACTERS, MAX_DEEP_LINES, _SHALLOW = 2_000_000, 200_000, 4
_FENCE = lazy_pattern(r"\s*(`{3,}(?=[^`]*$)|~{3,})")


def starts(*patterns: str) -> Callable[[_Rule], _Rule]:
    """Say that a rule can act only where one of the patterns matches. Each begins with one literal character."""

    def declare(rule: _Rule) -> _Rule:
        vars(rule)["starts"] = patterns
        return rule

    return declare


def add_block_rule(md: MarkdownIt, name: str, rule: BlockRule, before: str = "fence") -> None:
    """Add a construct that, like a fence, may interrupt a paragraph."""
    md.block.ruler.before(before, name, rule, {"alt": ["paragraph", "reference", "blockquote", "list"]})


def add_renderer(md: MarkdownIt, kind: str, render: Callable[[Token, ParseEnv], str]) -> None:
    md.add_render_rule(kind, lambda renderer, tokens, index, options, env: render(tokens[index], env))


def match_line(state: StateBlock, line: int, pattern: re.Pattern[str]) -> re.Match[str] | None:
    """Match all of a line that is not indented code. The match's string is the line, trimmed."""
    start, end = state.bMarks[line] + state.tShift[line], state.eMarks[line]
    found = pattern.fullmatch(state.src[start:end].rstrip())
    return found if found and not state.is_code_block(line) else None


def line_text(state: StateBlock, line: int) -> str:
    """The line as its container sees it."""
    return state.getLines(line, line + 1, state.blkIndent, False)


def container_lines(state: StateBlock, start: int, end: int) -> Iterator[str]:
    """The lines from `start` to the end of the list item or quote that holds them."""
    source, starts, ends, indents, indent = state.src, state.bMarks, state.eMarks, state.sCount, state.blkIndent
    for line in range(start, end):
        if indents[line] < indent and not state.isEmpty(line):
            return
        yield line_text(state, line) if indent else source[starts[line] : ends[line]]


def with_fences(lines: Iterator[str] | Sequence[str]) -> Iterator[tuple[str, int | None]]:
    """Each line and, if it belongs to fenced code, the indentation of its fence."""
    fence, indent = "", 0
    for line in lines:
        if fence:
            yield line, indent
            fence = "" if line.lstrip().startswith(fence) and not line.strip().strip(fence[0]) else fence
        elif ("```" in line or "~~~" in line) and (opening := _FENCE.match(line)):
            fence, indent = opening[1], opening.start(1)
            yield line, indent
        else:
            yield line, None


def push_blocks(state: StateBlock, lines: Sequence[str], first_line: int) -> None:
    """Parse lines that a rule has stripped of its own marks, as blocks at the present level."""
    text = text_of(state.env)
    source = "\n".join([*lines, ""])
    if state.level > _SHALLOW:
        text.deep_characters += len(source)
        text.deep_lines += len(lines)
        if text.deep_characters > MAX_DEEP_CHARACTERS or text.deep_lines > MAX_DEEP_LINES:
            most = f"{MAX_DEEP_CHARACTERS:,} characters or {MAX_DEEP_LINES:,} lines"
            message = f"blocks nested over {_SHALLOW} levels deep hold more than {most}"
            raise codes.TOO_DEEP.exception(text.at_line(first_line, lines[0]), message)
    inner = type(state)(source, state.md, state.env, [])
    inner.level = state.level
    text.lines_above += first_line
    state.md.block.tokenize(inner, 0, inner.lineMax)
    text.lines_above -= first_line
    for token in inner.tokens:
        token.map = token.map and [line + first_line for line in token.map]
    state.tokens += inner.tokens


def push_run(state: StateBlock, content: str, line: int, column: int = 0) -> None:
    """Add text to be parsed as inline Markdown."""
    run = state.push("inline", "", 0)
    run.content, run.map, run.meta = content, [line, line + 1], {"column": column}


def push_markup(state: StateBlock | StateInline, html: str) -> Token:
    """Add HTML that a rule made. Unlike the author's raw HTML, it is not scanned for links."""
    token = state.push("markup", "", 0)
    token.content = html
    return token


def markup(html: str) -> Token:
    return Token("markup", "", 0, content=html)


def attributes(values: Mapping[str, Any], /, **addresses: str | None) -> str:
    """Attributes for a start tag, less those that are None. `addresses` come first and are escaped already."""
    written = ""
    for name, value in addresses.items():
        if value is not None:
            written += f' {name}="{value}"'
    for name, value in values.items():
        if value is not None:
            written += f' {name}="{escape(str(value))}"'
    return written


def inline_runs(tokens: Sequence[Token]) -> Iterator[tuple[int, list[Token]]]:
    """The index and children of each inline run."""
    return (
        (index, token.children) for index, token in enumerate(tokens) if token.type == "inline" and token.children
    )


def hide_paragraphs(tokens: Sequence[Token], level: int) -> None:
    for token in tokens:
        if token.level == level and token.type in ("paragraph_open", "paragraph_close"):
            token.hidden = True
