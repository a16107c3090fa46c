"""Links and images: note where each is written, and render its address as a symbolic link."""

import re
from collections.abc import Callable, Sequence
from html import escape
from types import SimpleNamespace
from typing import Any
from urllib.parse import quote

from markdown_it import MarkdownIt, helpers, rules_inline
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics.finding import Location
from docbuild.links import parse
from docbuild.links.placeholders import CLOSE, encode_placeholder, mark_start
from docbuild.links.urls import is_absolute
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.expansion_budget import LONG_VALUE
from docbuild.markdown.media_embeds import player_for_image
from docbuild.markdown.paths import keep_separators
from docbuild.markdown.rule_helpers import add_renderer, attributes, starts
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

_SAFE = ";/?:@&=+$,!*'()#%[]"
_UNSAFE = lazy_pattern(f"[^A-Za-z0-9_.~{re.escape(_SAFE)}-]")
_RELATIONS = {"nofollowlinks": "nofollow", "noopenerlinks": "noopener", "noreferrerlinks": "noreferrer"}


def install(md: MarkdownIt) -> None:
    # DocFX refuses no scheme, and a uid must not be taken for a host name.
    overrides = {"validateLink": lambda url: True, "normalizeLink": encode_address, "normalizeLinkText": str}
    vars(md).update(overrides, helpers=SimpleNamespace(**vars(helpers) | {"parseLinkDestination": _destination}))
    md.inline.ruler.at("link", _noting_place(rules_inline.link, r"\[", "link_open"))
    md.inline.ruler.at("image", _noting_place(rules_inline.image, r"!\[", "image"))
    md.add_render_rule("link_open", _render_link)
    md.add_render_rule("link_close", lambda renderer, tokens, index, options, env: tokens[index].content or "</a>")
    add_renderer(md, "image", _render_image)


def _destination(source: str, start: int, end: int) -> Any:
    found = helpers.parseLinkDestination(source, start, end)
    if found.ok and ".\\" in (written := source[start : found.pos]):
        found.str = unescapeAll(keep_separators(written[1:-1] if written[0] == "<" else written))
    return found


def encode_address(address: str) -> str:
    return quote(address, safe=_SAFE) if _UNSAFE.search(address) else address


def address_attribute(address: str, text: ParseEnv, location: Location | None) -> str:
    """The value of an `href` or `src`, ready for a start tag."""
    link = text.link(address, location)
    return encode_placeholder(link) if link else escape(address)


def _noting_place(rule: Callable[[StateInline, bool], bool], first: str, kind: str) -> Callable[..., bool]:
    character = first.lstrip("\\")[0]

    @starts(first)
    def noting(state: StateInline, silent: bool) -> bool:
        start, count = state.pos, len(state.tokens)
        if state.src[start] != character or not rule(state, silent):
            return False
        if not silent:
            opening = state.src.rfind("](", start, state.pos) if state.src[state.pos - 1] == ")" else -1
            begin, end = (opening + 2, state.pos - 1) if opening >= 0 else (start, state.pos)
            token = next(token for token in state.tokens[count:] if token.type == kind)
            token.meta["at"] = begin, end - begin
        return True

    return noting


def _location(token: Token, address: str, text: ParseEnv) -> Location | None:
    is_checked = address[:5].lower() == "xref:" or not is_absolute(address)
    return text.at(text.run, *token.meta["at"]) if is_checked and "at" in token.meta else None


def _spend_on_definition(token: Token, address: str, text: ParseEnv) -> None:
    size = len(address) + len(str(token.attrs.get("title", "")))
    # A link that is written out in full is about as long as what it makes.
    if size > LONG_VALUE and "at" in token.meta and size > 12 * token.meta["at"][1]:
        text.notes.allowance.spend(size, text.at(text.run, *token.meta["at"]))


def _render_link(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token, text = tokens[index], text_of(env)
    values = token.attrs.copy()
    address = str(values.pop("href"))
    if values or len(address) > LONG_VALUE:
        _spend_on_definition(token, address, text)
    location = _location(token, address, text)
    if address[:5].lower() == "xref:":
        closing = next(tokens[later] for later in range(index, len(tokens)) if tokens[later].type == "link_close")
        closing.content = CLOSE
        tip = {"title": str(values["title"])} if "title" in values else {}
        written = f"<a{attributes(token.attrs)}>"
        return mark_start(
            parse.xref("link", address[5:], options=tip, written=written, required=True, location=location)
        )
    extensions = text.dialect.settings.extensions
    if extensions and (relations := [word for name, word in _RELATIONS.items() if name in extensions]):
        values["rel"] = " ".join(relations)
    return f'<a href="{address_attribute(address, text, location)}"{attributes(values) if values else ""}>'


def _render_image(token: Token, text: ParseEnv) -> str:
    values = dict(token.attrs)
    address = str(values.pop("src"))
    _spend_on_definition(token, address, text)
    source = address_attribute(address, text, _location(token, address, text))
    del values["alt"]
    return player_for_image(address, source, values) or (
        f"<img{attributes({'alt': _alt_text(token.children)} | values, src=source)}>"
    )


def _alt_text(tokens: Sequence[Token] | None) -> str:
    def words(token: Token) -> str:
        if token.type == "image":
            return _alt_text(token.children)
        if token.type in ("markup", "xref"):
            return token.markup
        return "\n" if token.type.endswith("break") else token.content

    return "".join(map(words, tokens or ()))
