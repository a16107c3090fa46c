"""Symbolic links in the form that DocFX hands to scripts and xref templates: `~/source` and `<xref>`.

What those make of it is scanned like any template's output, so it is right in whichever page it lands.
"""

from collections.abc import Callable
from html import escape
from typing import Any
from urllib.parse import quote

from docbuild.links.placeholders import Embed, FileLink, Placeholder, Xref, substitute_in
from docbuild.links.urls import encode_path


def to_docfx_form(value: Any, exists: Callable[[str], object], embed: Callable[[Embed], str]) -> Any:
    def alone(link: Placeholder, content: str) -> str:
        if isinstance(link, FileLink):
            if not (link.target and exists(link.target)):
                return link.written
            return f"~/{encode_path(link.target) if link.encoded else link.target}{link.suffix}"
        return _element(link, content) if isinstance(link, Xref) else embed(link)

    def in_html(link: Placeholder, content: str) -> str:
        return escape(alone(link, content)) if isinstance(link, FileLink) else alone(link, content)

    return substitute_in(value, in_html, alone)


def _element(xref: Xref, content: str) -> str:
    if xref.form == "link":
        return f"{xref.written}{content}</a>"
    query = "?" + "&".join(xref.parameters) if xref.parameters else ""
    address = quote(xref.uid, safe="") + query + (f"#{xref.fragment}" if xref.fragment else "")
    attributes = {"href": escape(address), "data-throw-if-not-resolved": str(xref.required)}
    attributes |= {"data-raw-source": escape(xref.written)} if xref.written else {}
    for name, value in xref.options.items():
        attributes[name] = value.replace('"', "&quot;") if name in ("text", "alt") else escape(value)
    return "<xref " + " ".join(f'{name}="{value}"' for name, value in attributes.items()) + f">{content}</xref>"
