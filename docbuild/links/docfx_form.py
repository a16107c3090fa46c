"""Write link placeholders in the form that DocFX hands to scripts and xref templates: `~/source` and `<xref>`.

What a script or template makes of them is scanned like any template's output, so the links are right in
whichever page they land.
"""

from collections.abc import Callable
from html import escape
from typing import Any
from urllib.parse import quote

from docbuild.links.embeds import Embed
from docbuild.links.placeholders import FileLink, Placeholder, Xref, substitute_in
from docbuild.links.urls import encode_path


def to_docfx_form(value: Any, exists: Callable[[str], object], embed: Callable[[Embed], str]) -> Any:
    """Copy a model with its placeholders in DocFX's form. `exists` tells whether a source is in the site."""

    def as_text(link: Placeholder, content: str) -> str:
        if isinstance(link, Xref):
            return _xref_element(link, content)
        if not isinstance(link, FileLink):
            return embed(link)
        if not (link.target and exists(link.target)):
            return link.written
        path = encode_path(link.target) if link.encoded else link.target
        return f"~/{path}{link.suffix}"

    def in_html(link: Placeholder, content: str) -> str:
        text = as_text(link, content)
        return escape(text) if isinstance(link, FileLink) else text

    return substitute_in(value, in_html, as_text)


def _xref_element(xref: Xref, content: str) -> str:
    if xref.form == "link":
        return f"{xref.written}{content}</a>"
    href = quote(xref.uid, safe="")
    if xref.parameters:
        href += "?" + "&".join(xref.parameters)
    if xref.fragment:
        href += f"#{xref.fragment}"
    attributes = {"href": escape(href), "data-throw-if-not-resolved": str(xref.required)}
    if xref.written:
        attributes["data-raw-source"] = escape(xref.written)
    for name, value in xref.options.items():
        is_html = name in ("text", "alt")
        attributes[name] = value.replace('"', "&quot;") if is_html else escape(value)
    written = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    return f"<xref {written}>{content}</xref>"
