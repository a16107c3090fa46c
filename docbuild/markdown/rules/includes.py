"""`[!include[title](path)]`, as a block or inline."""

import re
from html import escape

from markdown_it import MarkdownIt, rules_core
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.misplaced_front_matter import check_for_front_matter
from docbuild.markdown.paths import readings
from docbuild.markdown.rule_helpers import add_block_rule, add_renderer, match_inline, match_line, starts
from docbuild.markdown.text import MarkdownText
from docbuild.markdown.tokens import markup_token
from docbuild.system.lazy_regex import lazy_pattern

MAX_DEPTH = 30
MAX_INCLUDES = 10_000

_INCLUDE = lazy_pattern(
    r"\[!include\+?\s*+\[(?P<title>(?:[^\[\]\\\n]|\\.)*+)\]\s*+"
    r"\(\s*+(?:<(?P<angled>[^<>\n]*+)>|(?P<path>(?:\{\{ *+[\w.-]++ *+\}\}|\{|[^\s(){\\]++|\\.|\([^\s()]*+\))*+))"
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


def _push(state: StateBlock | StateInline, found: re.Match[str], location: Location) -> None:
    path = found["angled"] or found["path"] or ""
    state.push("include", "", 0).meta = {"title": found["title"], "path": path, "location": location}


@starts(r"\[!")
def _block(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _INCLUDE)
    if found and not silent:
        _push(state, found, env_of(state).locator.on_line(line, found.string, *_path_span(found)))
        state.line = line + 1
    return found is not None


@starts(r"\[!")
def _inline(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, "[", _INCLUDE)
    if not found:
        return False
    if silent:
        # Within a link's text this would count as a nested link, unless it is skipped as `[`, the rest, and `]`.
        state.pos += 1
        state.cache[state.pos] = found.end() - 1
        return True
    _push(state, found, env_of(state).locator.in_run(*_path_span(found)))
    state.pos = found.end()
    return True


def _blocks_or_paragraphs(state: StateCore) -> None:
    """Parse the blocks of a text. One that is included within a line gets only an inline run for each paragraph."""
    if not env_of(state).inline_only:
        rules_core.block(state)
        return
    line = position = 0
    for paragraph in _PARAGRAPH.finditer(state.src):
        line += state.src.count("\n", position, paragraph.start())
        position = paragraph.start()
        if state.tokens:
            state.tokens.append(markup_token("\n"))
        state.tokens.append(Token("inline", "", 0, content=paragraph[0].rstrip(), map=[line, line + 1]))


def _render(token: Token, env: ParseEnv) -> str:
    location = token.meta["location"]
    env.page.include_count += 1
    if len(env.includers) >= MAX_DEPTH or env.page.include_count > MAX_INCLUDES:
        message = f"includes go past {MAX_DEPTH} levels or {MAX_INCLUDES:,} in one page"
        raise codes.TOO_DEEP.exception(location, message)
    path, source = env.files.read(location, *readings(token.meta["path"]))
    includers = (*env.includers, env.file)
    if source is None:
        env.report(codes.INCLUDE_NOT_FOUND.at(location, f"there is no file `{path}`", env.files.suggest(path)))
    elif path in includers:
        env.report(codes.CIRCULAR_REFERENCE.at(location, f"`{path}` ends up including itself"))
    else:
        env.page.budget.consume(len(source), location)
        _, body = split_front_matter(source)
        check_for_front_matter(body, path, env.report)
        included = ParseEnv(env.setup, env.page, body, path, None, includers)
        included.inline_only = not token.block
        return MarkdownText(included).render()
    return escape(f"[!include[{token.meta['title']}]({unescapeAll(token.meta['path'])})]")
