"""Give each heading its id, and note it for the page's outline."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from docbuild.links.anchors import Anchors
from docbuild.links.plain_text import plain_text
from docbuild.markdown.context import Heading, text_of
from docbuild.markdown.rule_helpers import attributes
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_core import StateCore

_ANCHOR = lazy_pattern(r'<a\s+(?:name|id)="([\w .-]+)"\s*>', re.I)
_NOT_IN_AN_ID = lazy_pattern(r"[^\w -]")


def install(md: MarkdownIt) -> None:
    md.core.ruler.push("heading_ids", id_rule(slug))
    md.add_render_rule("heading_open", _render)


@lru_cache(maxsize=2048)
def slug(words: str) -> str:
    kept = _NOT_IN_AN_ID.sub("", words.lower())
    if not kept.isascii():
        kept = "".join(c for c in kept if c.isalpha() or c.isdecimal() or c in "-_ ")
    return kept.replace(" ", "-")


def id_rule(make_slug: Callable[[str], str]) -> Callable[[StateCore], None]:
    def assign_ids(state: StateCore) -> None:
        anchors = Anchors()
        for index, token in enumerate(state.tokens):
            if token.type == "heading_open":
                children = state.tokens[index + 1].children or []
                name = anchors.unique(make_slug(_words(children)) or "section")
                token.attrs = {"id": _take_anchor(children) or name, **token.attrs}

    return assign_ids


def _words(tokens: Sequence[Token]) -> str:
    if len(tokens) == 1 and tokens[0].type == "text":
        return tokens[0].content
    return "".join(
        _words(token.children or ()) if token.type == "image" else token.content
        for token in tokens
        if token.type in ("text", "code_inline", "image", "typography")
    )


def _take_anchor(children: list[Token]) -> str | None:
    if len(children) < 3 or children[0].type != "html_inline" or children[1].content.lower() != "</a>":
        return None
    anchor = _ANCHOR.fullmatch(children[0].content)
    if anchor:
        del children[:2]
    return anchor and anchor[1]


def _render(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    token, run, text = tokens[index], tokens[index + 1], text_of(env)
    text.run, notes = run, text.notes
    # Rendered here and not after, because the outline needs the words of includes and cross references too.
    children, run.children = run.children or [], None
    content, name = renderer.renderInline(children, options, env), str(token.attrs["id"])
    is_plain = len(children) == 1 and children[0].type == "text"
    notes.anchors.add(name)
    notes.headings.append(
        Heading(int(token.tag[1]), name, children[0].content.strip() if is_plain else plain_text(content))
    )
    if len(token.attrs) == 1 and name.replace("-", "").isalnum():
        return f'<{token.tag} id="{name}">{content}'
    return f"<{token.tag}{attributes(token.attrs)}>{content}"
