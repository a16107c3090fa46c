"""Raw HTML passes through, with placeholders for its links and cross references."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.diagnostics.finding import Location
from docbuild.links.scan import Locate
from docbuild.markdown import unclosed_html
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.repair import HIDING, count_tag, count_tags
from docbuild.markdown.rule_helpers import add_renderer, starts
from docbuild.project.variables import VARIABLE
from docbuild.system.lazy_regex import lazy_pattern

# The elements that are reported if they are left open.
_WATCHED = (*HIDING, "details")
_WATCHED_TAG = lazy_pattern(rf"<!--.*?(?:-->|\Z)|<(/?)({'|'.join(_WATCHED)})(?=[\s>])", re.S | re.I)
# As in Markdown, a variable in code or in a comment stays as it is.
_CODE_OR_VARIABLE = lazy_pattern(
    rf"<!--.*?(?:-->|\Z)|<(script|style|pre|code)(?=[\s>]).*?(?:</\1|\Z)|\\?{VARIABLE}", re.S | re.I
)
_SCANNED = ("a", "xref", *_WATCHED)


def install(md: MarkdownIt) -> None:
    md.inline.ruler.at("html_inline", _tag)
    md.block.ruler.at("html_block", unclosed_html.html_block, {"alt": ["paragraph", "reference", "blockquote"]})
    add_renderer(md, "html_inline", _render_tag)
    md.add_render_rule("html_block", _render_block)


@starts("<")
def _tag(state: StateInline, silent: bool) -> bool:
    start = state.pos
    if state.src[start] != "<" or not rules_inline.html_inline(state, silent):
        return False
    if not silent:
        state.tokens[-1].meta["offset"] = start
    return True


def _render_tag(token: Token, env: ParseEnv) -> str:
    name = token.content[1:-1].removeprefix("/")
    # A tag that is only a name holds no link, unless it ends one.
    if name.isalnum() and name.isascii() and name.lower() not in _SCANNED:
        count_tag(name, token.content[1] == "/", env.page.open_tags)
        return token.content
    start = token.meta.get("offset", 0)
    return _pass_through(token.content, env, lambda offset, length: env.locator.in_run(start + offset, length))


def _render_block(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token = tokens[index]
    # A plugin may put such a token within a line.
    if not token.block:
        return _render_tag(token, env)

    def locate(offset: int, length: int) -> Location:
        location: Location = env.locator.in_block(token, offset, length)
        return location

    return _pass_through(unclosed_html.with_an_end(tokens, index, env), env, locate)


def _pass_through(written: str, env: ParseEnv, locate: Locate) -> str:
    _note_watched_tags(written, env, locate)
    if "{{" in written:
        written = _CODE_OR_VARIABLE.sub(lambda found: _filled(found, env, locate), written)
    html = env.scanner.scan(written, locate)
    count_tags(html, env.page.open_tags)
    return html


def _note_watched_tags(written: str, env: ParseEnv, locate: Locate) -> None:
    for tag in _WATCHED_TAG.finditer(written):
        slash, name = tag.groups()
        if not name:
            continue
        opened = env.page.hiding_tags.setdefault(name.lower(), [])
        if not slash:
            opened.append(locate(tag.start(), len(tag[0])))
        elif opened:
            opened.pop()


def _filled(found: re.Match[str], env: ParseEnv, locate: Locate) -> str:
    if not found["name"]:
        return found[0]
    return env.fill(found[0], locate(found.start("name"), len(found["name"])), escape)
