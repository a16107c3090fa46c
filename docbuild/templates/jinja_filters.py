"""The filters that Jinja templates get."""

import re
from typing import Any

from jinja2 import pass_context
from jinja2.runtime import Context

from docbuild.links.plain_text import plain_text
from docbuild.links.signature import short_name
from docbuild.links.uids import anchor_of
from docbuild.links.urls import runs_a_script
from docbuild.markdown.highlight import code_block
from docbuild.markdown.rules.headings import slug
from docbuild.system.serialization import Html
from docbuild.templates.i18n import label
from docbuild.templates.word_breaks import with_breaks

_PARAGRAPH = re.compile(r"\s*<p>((?:(?!</p>).)*)</p>\s*", re.S)


def _words(value: Any) -> str:
    return plain_text(value) if hasattr(value, "__html__") else "" if value is None else str(value).strip()


def _inline(value: Any) -> Any:
    """Markdown of one paragraph, without the paragraph."""
    found = _PARAGRAPH.fullmatch(value) if isinstance(value, Html) else None
    return Html(found[1]) if found else value


def _brief(value: Any) -> Any:
    """The paragraph that Markdown starts with."""
    found = _PARAGRAPH.match(value) if isinstance(value, Html) else None
    return Html(found[1]) if found else value


def _code(text: Any, language: Any = "") -> Html:
    return Html(code_block(str(text).strip("\n"), str(language or "")))


def _listed(value: Any) -> list[Any]:
    return [each for each in value if each is not None] if isinstance(value, list) else [value] if value else []


@pass_context
def _label(context: Context, english: Any) -> Any:
    is_words = isinstance(english, str) and "<" not in english
    return label(context.get("__global") or {}, english) if is_words else english


FILTERS: dict[str, Any] = {
    "address": lambda value: "" if runs_a_script(str(value)) else value,
    "anchor": lambda uid: anchor_of(str(uid)),
    "brief": _brief,
    "breaks": lambda name: name if hasattr(name, "__html__") else with_breaks(str(name or "")),
    "code": _code,
    "inline": _inline,
    "label": _label,
    "listed": _listed,
    "short_name": lambda uid: short_name(str(uid)),
    "slug": lambda value: slug(_words(value)) or "section",
    "words": _words,
}
