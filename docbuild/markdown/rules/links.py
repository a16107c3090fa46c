"""Links and images: note where each is written, and render its URL as a placeholder."""

import re
from collections.abc import Callable, Mapping, Sequence
from html import escape
from types import SimpleNamespace
from typing import Any
from urllib.parse import quote, unquote

from markdown_it import MarkdownIt, helpers, rules_inline
from markdown_it.common.utils import unescapeAll
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.diagnostics.finding import Location
from docbuild.links import parse
from docbuild.links.placeholders import CLOSE, encode_placeholder, mark_start, strip_markers
from docbuild.links.urls import is_absolute
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.expansion_budget import LONG_VALUE
from docbuild.markdown.github_urls import file_behind
from docbuild.markdown.html import attributes
from docbuild.markdown.media_embeds import player_for_image
from docbuild.markdown.paths import keep_separators
from docbuild.markdown.rule_helpers import add_renderer, starts
from docbuild.project.variables import NAME, fill_variables
from docbuild.system.lazy_regex import lazy_pattern

_SAFE = ";/?:@&=+$,!*'()#%[]"
_UNSAFE = lazy_pattern(f"[^A-Za-z0-9_.~{re.escape(_SAFE)}-]")
_ENCODED_VARIABLE = lazy_pattern(r"%7B%7B(?:[\w.-]|%(?!7[BD])\w\w){1,400}+%7D%7D")
# A destination in which only variables have spaces.
_WITH_VARIABLES = lazy_pattern(rf"(?:\{{\{{ *+{NAME} *+\}}\}}|[^\s()<])++")
_RELATIONS = {"nofollowlinks": "nofollow", "noopenerlinks": "noopener", "noreferrerlinks": "noreferrer"}


def install(md: MarkdownIt) -> None:
    # DocFX refuses no scheme, and a uid must not be taken for a host name.
    vars(md).update(validateLink=lambda url: True, normalizeLink=encode_url, normalizeLinkText=str)
    vars(md)["helpers"] = SimpleNamespace(**vars(helpers) | {"parseLinkDestination": _destination})
    md.inline.ruler.at("link", _noting_place(rules_inline.link, r"\[", "link_open"))
    md.inline.ruler.at("image", _noting_place(rules_inline.image, r"!\[", "image"))
    md.add_render_rule("link_open", _render_link)
    md.add_render_rule("link_close", lambda renderer, tokens, index, options, env: tokens[index].content or "</a>")
    add_renderer(md, "image", _render_image)


def allow_variables(md: MarkdownIt, variables: Mapping[str, str]) -> None:
    """Let a destination hold `{{ name }}` with its spaces, and fill in the text of a link that shows its URL."""

    def destination(source: str, start: int, end: int) -> Any:
        found = _destination(source, start, end)
        whole = _WITH_VARIABLES.match(source, start, end) if found.ok and "{{" in found.str else None
        if whole and whole.end() > found.pos:
            found.pos = whole.end()
            found.str = unescapeAll(whole[0])
        return found

    vars(md.helpers)["parseLinkDestination"] = destination
    vars(md)["normalizeLinkText"] = lambda text: strip_markers(fill_variables(text, variables))


def _destination(source: str, start: int, end: int) -> Any:
    """Parse a link's destination as markdown-it does, but keep the backslashes of a Windows path."""
    found = helpers.parseLinkDestination(source, start, end)
    written = source[start : found.pos] if found.ok else ""
    if ".\\" in written:
        if written[0] == "<":
            written = written[1:-1]
        found.str = unescapeAll(keep_separators(written))
    return found


def encode_url(url: str) -> str:
    return quote(url, safe=_SAFE) if _UNSAFE.search(url) else url


def url_attribute(url: str, env: ParseEnv, location: Location | None) -> str:
    """Give the value of an `href` or `src` that a directive names, ready for a start tag."""
    return _placeholder_or_url(env.fill(url, location), env, location)


def _placeholder_or_url(url: str, env: ParseEnv, location: Location | None) -> str:
    if "github" in env.setup.settings.extensions:
        url = file_behind(url, env.files)
    link = env.link(url, location)
    return encode_placeholder(link) if link else escape(url)


def _with_variables(token: Token, url_key: str, env: ParseEnv) -> dict[str, Any]:
    """Copy the attributes of a link or an image, with the values of variables in its URL and its title."""
    values = token.attrs.copy()
    if not env.setup.settings.variables:
        return values
    location = env.locator.in_run(*token.meta.get("span", ()))
    # The parser has percent-encoded the braces.
    url = _ENCODED_VARIABLE.sub(lambda found: unquote(found[0]), str(values.get(url_key, "")))
    values[url_key] = encode_url(env.fill(url, location))
    if "title" in values:
        values["title"] = env.fill(str(values["title"]), location)
    return values


def _noting_place(rule: Callable[[StateInline, bool], bool], first: str, kind: str) -> Callable[..., bool]:
    """Wrap markdown-it's rule, so that its token of type `kind` gets the `span` of its URL or its reference."""
    character = first.lstrip("\\")[0]

    @starts(first)
    def noting(state: StateInline, silent: bool) -> bool:
        start = state.pos
        count = len(state.tokens)
        if state.src[start] != character or not rule(state, silent):
            return False
        if not silent:
            token = next(token for token in state.tokens[count:] if token.type == kind)
            token.meta["span"] = _span(state.src, start, state.pos)
        return True

    return noting


def _span(source: str, start: int, end: int) -> tuple[int, int]:
    """Give the offset and length of what is in a link's parentheses, or else of the whole link."""
    opening = source.rfind("](", start, end) if source[end - 1] == ")" else -1
    if opening < 0:
        return start, end - start
    return opening + 2, end - opening - 3


def _location(token: Token, url: str, env: ParseEnv) -> Location | None:
    """Locate a URL that may be reported later. A link that a plugin made has only the place of its run."""
    if is_absolute(url) and not _is_xref(url):
        return None
    return env.locator.in_run(*token.meta.get("span", ()))


def _is_xref(url: str) -> bool:
    return url[:5].lower() == "xref:"


def _count_definition(token: Token, url: str, env: ParseEnv) -> None:
    """Count a long URL and title as repeated text if they come from a link definition."""
    size = len(url) + len(str(token.attrs.get("title", "")))
    if size <= LONG_VALUE or "span" not in token.meta:
        return
    offset, length = token.meta["span"]
    # A link that is written out in full is about as long as what it makes.
    if size > 12 * length:
        env.page.budget.consume(size, env.locator.in_run(offset, length))


def _render_link(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token = tokens[index]
    values = _with_variables(token, "href", env)
    url = str(values.pop("href", ""))
    if values or len(url) > LONG_VALUE:
        _count_definition(token, url, env)
    location = _location(token, url, env)
    if _is_xref(url):
        return _start_xref(tokens, index, url, values, location)
    extensions = env.setup.settings.extensions
    if extensions and (relations := [word for name, word in _RELATIONS.items() if name in extensions]):
        values["rel"] = " ".join(relations)
    return f'<a href="{_placeholder_or_url(url, env, location)}"{attributes(values) if values else ""}>'


def _start_xref(
    tokens: Sequence[Token], index: int, url: str, values: dict[str, Any], location: Location | None
) -> str:
    """Open the placeholder of `[text](xref:uid)`, and have the link's end close it."""
    closing = next(tokens[later] for later in range(index, len(tokens)) if tokens[later].type == "link_close")
    closing.content = CLOSE
    options = {"title": str(values["title"])} if "title" in values else {}
    written = f"<a{attributes({'href': url} | values)}>"
    return mark_start(
        parse.xref("link", url[5:], options=options, written=written, required=True, location=location)
    )


def _render_image(token: Token, env: ParseEnv) -> str:
    values = _with_variables(token, "src", env)
    url = str(values.pop("src", ""))
    alt = _alt_text(token.children) or values.get("alt", "")
    values.pop("alt", None)
    _count_definition(token, url, env)
    source = _placeholder_or_url(url, env, _location(token, url, env))
    return player_for_image(url, source, values) or f"<img{attributes({'alt': alt} | values, src=source)}>"


def _alt_text(tokens: Sequence[Token] | None) -> str:
    def words(token: Token) -> str:
        if token.type == "image":
            return _alt_text(token.children)
        if token.type in ("markup", "xref"):
            return token.markup
        return "\n" if token.type.endswith("break") else token.content

    return "".join(map(words, tokens or ()))
