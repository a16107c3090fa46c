"""Raw HTML passes through, with its links and cross references made symbolic."""

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline

from docbuild.markdown.context import ParseEnv
from docbuild.markdown.repair import count_tag, count_tags
from docbuild.markdown.rule_helpers import add_renderer, starts
from docbuild.markdown.tokens import Token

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
        state.tokens[-1].meta["at"] = start
    return True


def _render(token: Token, text: ParseEnv) -> str:
    name = token.content[1:-1].removeprefix("/")
    # A tag that is only a name holds no link, unless it ends one.
    if not token.block and name.isalnum() and name.isascii() and name.lower() not in _SCANNED:
        count_tag(name, token.content[1] == "/", text.notes.open_tags)
        return token.content
    block, start = (token, 0) if token.block else (text.run, token.meta["at"])
    html = text.scanner.scan(token.content, lambda offset, length: text.at(block, start + offset, length))
    count_tags(html, text.notes.open_tags)
    return html
