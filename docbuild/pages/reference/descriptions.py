"""Render the descriptions and values of a schema or an OpenAPI file."""

import re
from collections.abc import Sequence
from functools import partial
from html import escape
from typing import Any

from markdown_it.common.html_blocks import block_names

from docbuild.diagnostics.finding import FindingSink
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, text_at
from docbuild.links.placeholders import strip_markers
from docbuild.markdown.context import PageState
from docbuild.markdown.engine import Markdown
from docbuild.markdown.highlight import code_block
from docbuild.schema.labels import literal
from docbuild.system.serialization import Html

_INLINE_TAGS = (
    "a abbr b br cite code del em i img ins kbd mark pre q s samp small span strong sub sup tt u var xref"
)
_ELEMENTS = {*block_names, *_INLINE_TAGS.split()} - {
    "address", "base", "body", "dir", "form", "frame", "head", "header", "html", "link", "main", "menu", "option",
    "param", "search", "section", "title",
}  # fmt: skip
_CODE_OR_TAG = re.compile(r"(?<!`)(`+)(?!`).*?\1|(?<!\\)</?([A-Za-z][\w-]*+)(?![:@.+])", re.S)


def words(text: object) -> Html:
    """Escape a value to show it as plain text."""
    return Html(escape(strip_markers(str(text)), quote=False))


def code(text: object) -> Html:
    return Html(f"<code>{words(text)}</code>")


def value_code(value: Any) -> Html:
    return code(literal(value))


def listing(value: Any) -> Html:
    """Show a value as a block of JSON."""
    return Html(code_block(literal(value, 2), "json"))


def web_link(url: str, text: str = "") -> Html:
    """Link to a URL that a file gives. One that would run a script, or has no host to start at, is only shown."""
    if re.match("https?://|mailto:", url, re.I):
        return Html(f'<a href="{escape(strip_markers(url))}">{words(text or url)}</a>')
    return words(f"{text} ({url})" if text and url else text or url)


def inline(html: str) -> Html:
    """Take the `<p>` off rendered Markdown that is one paragraph."""
    paragraph = re.fullmatch(r"<p>((?:(?!</p>).)*)</p>\s*", html, re.S)
    return Html(paragraph[1] if paragraph else html)


def joined(pieces: Sequence[str]) -> Html:
    """Join pieces of HTML with commas."""
    return Html(", ".join(pieces))


class Descriptions:
    """Renders the Markdown descriptions of one page."""

    def __init__(self, markdown: Markdown, report: FindingSink) -> None:
        self._markdown = markdown
        self._rendered: dict[tuple[str, str], Html] = {}
        self.notes = PageState(report)

    def external_docs(self, data: ParsedFile, path: ValuePath) -> Html:
        """Describe the `externalDocs` at `path`. A description that is plain words is the link's text."""
        url = text_at(data.value, *path, "url")
        text = text_at(data.value, *path, "description").strip()
        description = inline(self.render(text, data, (*path, "description")))
        if description == words(text):
            return web_link(url, text)
        return Html(f"{description} {web_link(url)}")

    def render(self, text: str, data: ParsedFile, path: ValuePath) -> Html:
        """Render a description that stands at `path`. Big schemas repeat theirs, so each is rendered once."""
        if text and (data.file, text) not in self._rendered:
            source = _CODE_OR_TAG.sub(_escape_unknown_tag, text)
            place = partial(data.deferred_location, path)
            self._rendered[data.file, text] = self._markdown.text(source, data.file, self.notes, place).render()
        return self._rendered.get((data.file, text), Html())


def _escape_unknown_tag(found: re.Match[str]) -> str:
    """Escape a tag such as `<name>`. Descriptions are often plain text, and a browser would hide it."""
    return found[0] if found[1] or found[2].lower() in _ELEMENTS else f"\\{found[0]}"
