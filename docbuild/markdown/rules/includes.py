"""`[!include[title](path)]`, as a block or inline."""

import re
from html import escape

from markdown_it import MarkdownIt, rules_core
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.paths import readings
from docbuild.markdown.rule_helpers import add_block_rule, add_renderer, match_line, starts
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

MAX_DEPTH = 30
MAX_INCLUDES = 10_000

_INCLUDE = lazy_pattern(
    r"\[!include\+?\s*+\[(?P<title>(?:[^\[\]\\\n]|\\.)*+)\]\s*+"
    r"\(\s*+(?:<(?P<angled>[^<>\n]*+)>|(?P<path>(?:[^\s()\\]++|\\.|\([^\s()]*+\))*+))"
    r"""\s*+(?:"[^"\n]*+"\s*+|'[^'\n]*+'\s*+)?\)\s*+\]""",
    re.I,
)
_PARAGRAPH = lazy_pattern(r"\S.*(?:\n[ \t]*\S.*)*")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "include", _block)
    md.inline.ruler.before("link", "include", _inline)
    md.core.ruler.at("block", _blocks_or_paragraphs)
    add_renderer(md, "include", _render)


def _path_span(found: re.Match[str]) -> tuple[int, int]:
    start, end = found.span("path" if found["angled"] is None else "angled")
    return start, end - start


def _describe(token: Token, found: re.Match[str], location: Location) -> None:
    token.meta = {
        "title": found["title"],
        "path": found["angled"] or found["path"] or "",
        "at": location,
    }


@starts(r"\[!")
def _block(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _INCLUDE)
    if found and not silent:
        _describe(
            state.push("include", "", 0), found, text_of(state.env).at_line(line, found.string, *_path_span(found))
        )
        state.line = line + 1
    return found is not None


@starts(r"\[!")
def _inline(state: StateInline, silent: bool) -> bool:
    found = _INCLUDE.match(state.src, state.pos, state.posMax) if state.src[state.pos] == "[" else None
    if not found:
        return False
    if silent:
        # Within a link's text this would count as a nested link, unless it is skipped as `[`, the rest, and `]`.
        state.pos += 1
        state.cache[state.pos] = found.end() - 1
        return True
    text = text_of(state.env)
    _describe(state.push("include", "", 0), found, text.at(text.run, *_path_span(found)))
    state.pos = found.end()
    return True


def _blocks_or_paragraphs(state: StateCore) -> None:
    if not text_of(state.env).inline_only:
        rules_core.block(state)
        return
    line = position = 0
    for paragraph in _PARAGRAPH.finditer(state.src):
        line += state.src.count("\n", position, paragraph.start())
        position = paragraph.start()
        if state.tokens:
            state.tokens.append(Token("markup", "", 0, content="\n"))
        state.tokens.append(Token("inline", "", 0, content=paragraph[0].rstrip(), map=[line, line + 1]))


def _render(token: Token, text: ParseEnv) -> str:
    written, location = unescapeAll(token.meta["path"]), token.meta["at"]
    text.notes.includes += 1
    if len(text.includers) >= MAX_DEPTH or text.notes.includes > MAX_INCLUDES:
        raise codes.TOO_DEEP.exception(
            location, f"includes go past {MAX_DEPTH} levels or {MAX_INCLUDES:,} in one page"
        )
    path, source = text.read(location, *readings(token.meta["path"]))
    if source is None:
        text.report(
            codes.INCLUDE_NOT_FOUND.at(location, f"there is no file `{path}`", text.dialect.files.suggest(path))
        )
    elif path in (*text.includers, text.file):
        text.report(codes.CIRCULAR_REFERENCE.at(location, f"`{path}` ends up including itself"))
    else:
        text.notes.allowance.spend(len(source), location)
        included = text.included(source, path)
        included.inline_only = not token.block
        return included.render()
    return escape(f"[!include[{token.meta['title']}]({written})]")
