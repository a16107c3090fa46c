"""Links that are not resolved yet, and how they ride inside HTML.

A symbolic link is written into the HTML as JSON between two Unicode noncharacters. So a piece of
HTML is complete in itself: it can move to another page, as an exported summary does, and still
knows its targets and where it was written. Finding the links again needs no HTML parser.
"""

import re
from collections.abc import Callable
from typing import Any, Literal

import msgspec
from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.system.serialization import Address, Html

_START, _END, _CONTENT, CLOSE = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"
_RESERVED = re.compile("[\ufdd0-\ufdd3]")
_PIECE = re.compile(f"{_START}([^{_END}{_CONTENT}]*)([{_END}{_CONTENT}])|{CLOSE}")
# Deeper links are resolved beside their content, which would otherwise be copied once for each.
_MAX_NESTING = 20
# The option of a cross reference within a link's text, which cannot hold another link.
WORDS_ONLY = "data-words-only"


class FileLink(Struct, frozen=True, array_like=True, tag="file"):
    """An address that names a source file. With no `target` it is a fragment of the page it stands in."""

    target: str
    suffix: str
    # What stands in the page if there is no such file.
    written: str
    location: Location | None = None
    encoded: bool = True


class Xref(Struct, frozen=True, array_like=True, tag="xref"):
    """A link to a uid. `written` is the source text, or for the form `link` the start tag."""

    form: Literal["text", "link", "element"]
    uid: str
    parameters: list[str] = []
    fragment: str = ""
    # By lower-case name. `text` and `alt` are HTML.
    options: dict[str, str] = {}
    written: str = ""
    required: bool = False
    location: Location | None = None


class CompatTable(Struct, frozen=True, array_like=True, tag="compat"):
    feature: str
    location: Location | None = None
    # Where these are not given, the site's settings apply.
    depth: int | None = None
    columns: tuple[str, ...] = ()


class SpecificationList(Struct, frozen=True, array_like=True, tag="specifications"):
    features: list[tuple[str, Location]]
    urls: list[str]


Embed = CompatTable | SpecificationList
Placeholder = FileLink | Xref | Embed
Replace = Callable[[Placeholder, str], str]

_ENCODER = msgspec.json.Encoder()
_DECODER = msgspec.json.Decoder(Placeholder)


def strip_markers(text: str) -> str:
    """Text from outside, made unable to forge a symbolic link."""
    is_clean = text.isascii() or not (_START in text or _END in text or _CONTENT in text or CLOSE in text)
    return text if is_clean else _RESERVED.sub("\ufffd", text)


def encode_placeholder(link: Placeholder) -> str:
    return f"{_START}{_encode(link)}{_END}"


def mark_start(link: Xref) -> str:
    """Opens a cross reference with content of its own, up to `CLOSE`."""
    return f"{_START}{_encode(link)}{_CONTENT}"


def _encode(link: Placeholder) -> str:
    # With no angle bracket inside, a mark cannot be taken for a tag or for the end of one.
    return strip_markers(_ENCODER.encode(link).decode()).replace("<", "\\u003c").replace(">", "\\u003e")


def substitute(text: str, replace: Replace, known: dict[str, str] | None = None) -> str:
    """Put `replace(link, content)` in the place of each link, inner ones first.

    `known` keeps what became of plain cross references, which a page of an API repeats many times.
    """
    if CLOSE not in text and _CONTENT not in text:
        return _substitute_whole(text, replace, known) if _START in text else str(text)
    pieces: list[str] = []
    opened: list[tuple[Placeholder, int]] = []
    position = 0
    for found in _PIECE.finditer(text):
        pieces.append(text[position : found.start()])
        position = found.end()
        encoded, ending = found.groups()
        if ending == _END:
            pieces.append(replace(_DECODER.decode(encoded), ""))
        elif ending:
            opened.append((_DECODER.decode(encoded), len(pieces)))
            pieces.append("")
        elif len(opened) > _MAX_NESTING:
            link, start = opened.pop()
            pieces[start] = replace(link, "")
        elif opened:
            link, start = opened.pop()
            pieces[start:] = [replace(link, "".join(pieces[start:]))]
    for link, start in opened:
        pieces[start] = replace(link, "")
    return "".join(pieces) + text[position:]


def _substitute_whole(text: str, replace: Replace, known: dict[str, str] | None) -> str:
    """With no content to gather, splitting is much quicker than a pattern's search."""
    first, *others = text.split(_START)
    parts = [first]
    for other in others:
        encoded, whole, after = other.partition(_END)
        if not whole:
            parts += (_START, other)
        elif known and encoded in known:
            parts += (known[encoded], after)
        else:
            link = _DECODER.decode(encoded)
            parts += (html := replace(link, ""), after)
            if known is not None and type(link) is Xref and "template" not in link.options and len(html) < 500:
                known[encoded] = html
    return "".join(parts)


def substitute_in(value: Any, in_html: Replace, alone: Replace, known: dict[str, str] | None = None) -> Any:
    """A copy of a model with the links in its HTML and its addresses replaced."""
    kind = type(value)
    if kind is Html:
        return Html(substitute(value, in_html, known)) if _START in value or CLOSE in value else value
    if kind is dict:
        return {
            key: member if type(member) is str else substitute_in(member, in_html, alone, known)
            for key, member in value.items()
        }
    if kind is list:
        return [item if type(item) is str else substitute_in(item, in_html, alone, known) for item in value]
    return substitute(value, alone) if kind is Address else value
