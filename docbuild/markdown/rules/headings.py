"""Give each heading its id, and note it for the page's outline."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from html import escape, unescape
from typing import TYPE_CHECKING, Any

from docbuild.links.anchors import Anchors
from docbuild.links.plain_text import plain_text
from docbuild.markdown.context import Heading
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.html import attributes
from docbuild.system.lazy_regex import lazy_pattern

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_core import StateCore
    from markdown_it.token import Token

_ANCHOR = lazy_pattern(r'<a\s+(?:name|id)="([\w .-]+)"\s*>', re.I)
_NOT_IN_AN_ID = lazy_pattern(r"[^\w -]")
# The `¶` link that markdown-it's plugins for anchors add.
_PERMALINK = lazy_pattern(r'<a [^<>]*?class="header-anchor"[^<>]*>.*?</a>')

# A formula as Markdown writes it, or as the theme has drawn it.
_FORMULA = lazy_pattern(
    r'<span class="math">\\\((?P<written>[^<]*)\\\)</span>'
    r"|<math\b(?:(?!<math\b).)*?<annotation[^>]*>(?P<drawn>[^<]*)</annotation>"
)


def install(md: MarkdownIt) -> None:
    md.core.ruler.push("heading_ids", id_rule(slug))
    md.add_render_rule("heading_open", _render)


@lru_cache(maxsize=2048)
def slug(words: str) -> str:
    """Make an id as GitHub does: in lower case, with `-` for a space, and no punctuation but `-` and `_`."""
    kept = _NOT_IN_AN_ID.sub("", words.lower())
    if not kept.isascii():
        kept = "".join(letter for letter in kept if letter.isalpha() or letter.isdecimal() or letter in "-_ ")
    return kept.replace(" ", "-")


def id_rule(make_slug: Callable[[str], str]) -> Callable[[StateCore], None]:
    """Make the core rule that works out each heading's id. An `id` that the author or a plugin sets goes first."""

    def assign_ids(state: StateCore) -> None:
        anchors = Anchors()
        for index, token in enumerate(state.tokens):
            if token.type == "heading_open":
                children = state.tokens[index + 1].children or []
                token.meta["slug"] = anchors.unique(make_slug(_words(children)) or "section")
                if anchor := _take_anchor(children):
                    token.attrs.setdefault("id", anchor)

    return assign_ids


def heading_text(html: str) -> str:
    """Give the words of a heading, for a title or an outline."""
    if "header-anchor" in html:
        html = _PERMALINK.sub("", html)
    if "math" in html:
        html = _FORMULA.sub(_formula_as_text, html)
    return plain_text(html)


def _formula_as_text(found: re.Match[str]) -> str:
    from docbuild.markdown.formula_text import formula_text

    return escape(formula_text(unescape(found["written"] or found["drawn"] or "")))


def claim_id(heading: Token, env: ParseEnv) -> str:
    """Put a heading's id first among its attributes, and make it an anchor of the page."""
    name = str(heading.attrs.pop("id", None) or heading.meta.get("slug", "section"))
    heading.attrs = {"id": name, **heading.attrs}
    env.page.anchors.add(name)
    return name


def render_heading_content(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: ParseEnv) -> str:
    """Render the inline run of the heading at `index` in the renderer's stead, and add it to the outline.

    The outline needs the rendered words, since includes and cross references give some of them.
    """
    heading = tokens[index]
    run = tokens[index + 1]
    children = run.children or []
    run.children = None
    env.locator.run = run
    content: str = renderer.renderInline(children, options, env)
    is_plain = len(children) == 1 and children[0].type == "text"
    words = children[0].content.strip() if is_plain else heading_text(content)
    env.page.headings.append(Heading(int(heading.tag[1]), str(heading.attrs["id"]), words))
    return content


def _words(tokens: Sequence[Token]) -> str:
    words = ""
    for token in tokens:
        if token.type == "image":
            words += _words(token.children or ())
        elif token.type in ("text", "code_inline", "typography"):
            words += token.content
    return words


def _take_anchor(children: list[Token]) -> str | None:
    """Remove an `<a name="…"></a>` that opens a heading, and give its name."""
    if len(children) < 3 or children[0].type != "html_inline" or children[1].content.lower() != "</a>":
        return None
    anchor = _ANCHOR.fullmatch(children[0].content)
    if not anchor:
        return None
    del children[:2]
    return anchor[1]


def _render(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    heading = tokens[index]
    name = claim_id(heading, env)
    content = render_heading_content(renderer, tokens, index, options, env)
    if len(heading.attrs) == 1 and name.replace("-", "").isalnum():
        return f'<{heading.tag} id="{name}">{content}'
    return f"<{heading.tag}{attributes(heading.attrs)}>{content}"
