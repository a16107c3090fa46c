"""Raw HTML passes through, with placeholders for its links and cross references."""

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.diagnostics.finding import Location
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.repair import count_tag, count_tags
from docbuild.markdown.rule_helpers import add_renderer, starts

_SCANNED = ("a", "xref", "script", "style", "textarea")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.at("html_inline", _tag)
    add_renderer(md, "html_inline", _render)
    add_renderer(md, "html_block", _render)


@starts("<")
def _tag(state: StateInline, silent: bool) -> bool:
    start = state.pos
    if state.src[start] != "<" or not rules_inline.html_inline(state, silent):
        return False
    if not silent:
        state.tokens[-1].meta["offset"] = start
    return True


def _render(token: Token, env: ParseEnv) -> str:
    name = token.content[1:-1].removeprefix("/")
    # A tag that is only a name holds no link, unless it ends one.
    if not token.block and name.isalnum() and name.isascii() and name.lower() not in _SCANNED:
        count_tag(name, token.content[1] == "/", env.page.open_tags)
        return token.content

    def locate(offset: int, length: int) -> Location:
        if token.block:
            return env.locator.in_block(token, offset, length)
        return env.locator.in_run(token.meta.get("offset", 0) + offset, length)

    html = env.scanner.scan(token.content, locate)
    count_tags(html, env.page.open_tags)
    return html
