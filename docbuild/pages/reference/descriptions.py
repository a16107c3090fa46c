"""Render the descriptions and values of a schema or an OpenAPI file."""

import re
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


def listing(value: Any, language: str = "json") -> Html:
    """Show a value as a code block. A string in a language other than JSON is shown as it is."""
    is_text = isinstance(value, str) and language != "json"
    return Html(code_block(value if is_text else literal(value, 2), language if is_text else "json"))


def joined(pieces: list[Html] | list[str], last: str = ",") -> Html:
    """Join pieces of HTML with commas. With ` or` as `last`, that gives `a, b or c`."""
    if len(pieces) < 2:
        return Html("".join(pieces))
    return Html(f"{', '.join(pieces[:-1])}{last} {pieces[-1]}")


class Descriptions:
    """Renders the Markdown descriptions of one page."""

    def __init__(self, markdown: Markdown, report: FindingSink) -> None:
        self._markdown = markdown
        self._rendered: dict[tuple[str, str], Html] = {}
        self.notes = PageState(report)

    def at(self, data: ParsedFile, path: ValuePath) -> Html:
        return self.render(text_at(data.value, *path), data, path)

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
