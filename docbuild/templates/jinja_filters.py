"""The filters that Jinja templates get."""

import re
from typing import Any

from jinja2 import pass_context
from jinja2.runtime import Context

from docbuild.formats.pointer import text_at
from docbuild.links.plain_text import plain_text
from docbuild.links.signature import short_name
from docbuild.links.uids import anchor_of
from docbuild.links.urls import runs_a_script
from docbuild.markdown.highlight import code_block
from docbuild.markdown.rules.headings import slug
from docbuild.system.serialization import Html
from docbuild.templates.declarations import declaration
from docbuild.templates.i18n import label
from docbuild.templates.word_breaks import with_breaks

_PARAGRAPH = re.compile(r"\s*<p(?P<attributes>\s[^>]*)?>(?P<content>(?:(?!</p>).)*)</p>\s*", re.S)


def _address(value: Any) -> Any:
    """Give a URL as it is, or nothing if following it would run a script."""
    return "" if runs_a_script(str(value)) else value


@pass_context
def _anchor(context: Context, uid: Any) -> str:
    """Give the id of a uid. The view has those that had to differ from DocFX's to be unique in the page."""
    return text_at(context.get("_view"), "anchors", str(uid)) or anchor_of(str(uid))


def _breaks(name: Any) -> Any:
    """Let a long name wrap between its parts. Markup is left alone."""
    return name if hasattr(name, "__html__") else with_breaks(str(name or ""))


def _brief(value: Any) -> Any:
    """Give the content of the paragraph that rendered Markdown starts with."""
    paragraph = _PARAGRAPH.match(value) if isinstance(value, Html) else None
    return Html(paragraph["content"]) if paragraph else value


def _code(text: Any, language: Any = "") -> Html:
    return Html(code_block(str(text).strip("\n"), str(language or "")))


def _inline(value: Any) -> Any:
    """Take the `<p>` off rendered Markdown that is one paragraph, unless its attributes would be lost."""
    paragraph = _PARAGRAPH.fullmatch(value) if isinstance(value, Html) else None
    if paragraph and not paragraph["attributes"]:
        return Html(paragraph["content"])
    return value


@pass_context
def _label(context: Context, english: Any) -> Any:
    """Translate an English label into the page's language. Markup is left alone."""
    if not isinstance(english, str) or "<" in english:
        return english
    return label(context.get("__global") or {}, english)


def _listed(value: Any) -> list[Any]:
    """Make a list of a list, of one value, or of none."""
    if isinstance(value, list):
        return [item for item in value if item is not None]
    return [value] if value else []


def _words(value: Any) -> str:
    """Give the plain text of markup or of any other value."""
    if hasattr(value, "__html__"):
        return plain_text(value)
    return "" if value is None else str(value).strip()


FILTERS: dict[str, Any] = {
    "address": _address,
    "anchor": _anchor,
    "brief": _brief,
    "breaks": _breaks,
    "code": _code,
    "declaration": declaration,
    "inline": _inline,
    "label": _label,
    "listed": _listed,
    "short_name": lambda uid: short_name(str(uid)),
    "slug": lambda value: slug(_words(value)) or "section",
    "words": _words,
}
