"""Links that are not resolved yet, and how they ride inside HTML.

A placeholder is written into the HTML as JSON between two Unicode noncharacters. So a piece of
HTML is complete in itself: it can move to another page, as an exported summary does, and still
knows its targets and where it was written. Finding the links again needs no HTML parser.
"""

import re
from collections.abc import Callable
from typing import Any, Literal

import msgspec
from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.links.embeds import EMBED_START, Embed
from docbuild.system.serialization import Address, Html

# A placeholder is START json END or, if it has content of its own, START json CONTENT html CLOSE.
_START = "\ufdd0"
_END = "\ufdd1"
_CONTENT = "\ufdd2"
CLOSE = "\ufdd3"
_RESERVED = re.compile("[\ufdd0-\ufdd3]")
_PIECE = re.compile(f"{_START}([^{_END}{_CONTENT}]*)([{_END}{_CONTENT}])|{CLOSE}")
# Deeper links are resolved beside their content, which would otherwise be copied once for each.
_MAX_NESTING = 20
# Longer HTML is not worth keeping for the next use of the same cross reference.
_MAX_MEMO_LENGTH = 500
# The option of a cross reference within a link's text, which cannot hold another link.
WORDS_ONLY = "data-words-only"


class FileLink(Struct, frozen=True, array_like=True, tag="file"):
    """A URL that names a source file. With no `target` it is a fragment of the page it stands in."""

    target: str
    # The query and fragment, with their `?` and `#`.
    suffix: str
    # What stands in the page if there is no such file.
    written: str
    location: Location | None = None
    # Whether the resolved path is percent-encoded.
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


Placeholder = FileLink | Xref | Embed
# Takes a placeholder and its content, and returns what stands in their place.
Replace = Callable[[Placeholder, str], str]

_ENCODER = msgspec.json.Encoder()
_DECODER = msgspec.json.Decoder(Placeholder)
_EMBED_DECODER = msgspec.json.Decoder(Embed)


def strip_markers(text: str) -> str:
    """Replace the marker characters in text from outside, so that it cannot forge a placeholder."""
    is_clean = text.isascii() or not (_START in text or _END in text or _CONTENT in text or CLOSE in text)
    return text if is_clean else _RESERVED.sub("\ufffd", text)


def has_placeholder(html: str) -> bool:
    return _START in html


def encode_placeholder(link: Placeholder) -> str:
    """Write a placeholder so that it can stand anywhere in HTML."""
    return f"{_START}{_encode(link)}{_END}"


def mark_start(link: Xref) -> str:
    """Open a cross reference that has content of its own. `CLOSE` ends it."""
    return f"{_START}{_encode(link)}{_CONTENT}"


def _encode(link: Placeholder) -> str:
    # With no angle bracket inside, a placeholder cannot be taken for a tag or for the end of one.
    return strip_markers(_ENCODER.encode(link).decode()).replace("<", "\\u003c").replace(">", "\\u003e")


def substitute(text: str, replace: Replace, memo: dict[str, str] | None = None) -> str:
    """Put `replace(link, content)` in the place of each placeholder, inner ones first.

    `memo` keeps what became of plain cross references, which a page of an API repeats many times.
    """
    if CLOSE in text or _CONTENT in text:
        return _substitute_nested(text, replace)
    if _START in text:
        return _substitute_flat(text, replace, memo)
    return str(text)


def _substitute_nested(text: str, replace: Replace) -> str:
    pieces: list[str] = []
    # The placeholders that await their `CLOSE`, each with the index of its own piece.
    opened: list[tuple[Placeholder, int]] = []
    position = 0
    for found in _PIECE.finditer(text):
        pieces.append(text[position : found.start()])
        position = found.end()
        encoded, ending = found.groups()
        if ending == _END:
            pieces.append(replace(_DECODER.decode(encoded), ""))
        elif ending == _CONTENT:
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


def _substitute_flat(text: str, replace: Replace, memo: dict[str, str] | None) -> str:
    """Substitute where no placeholder has content. Splitting is much quicker than a pattern's search."""
    first, *chunks = text.split(_START)
    pieces = [first]
    for chunk in chunks:
        encoded, end, after = chunk.partition(_END)
        if not end:
            pieces += (_START, chunk)
        elif memo and encoded in memo:
            pieces += (memo[encoded], after)
        else:
            link = _DECODER.decode(encoded)
            html = replace(link, "")
            pieces += (html, after)
            is_plain_xref = type(link) is Xref and "template" not in link.options
            if memo is not None and is_plain_xref and len(html) < _MAX_MEMO_LENGTH:
                memo[encoded] = html
    return "".join(pieces)


def embeds_in(html: str) -> list[Embed]:
    """List the embeds in a piece of HTML."""
    pieces = html.split(_START + EMBED_START)[1:]
    return [_EMBED_DECODER.decode(EMBED_START + piece.partition(_END)[0]) for piece in pieces]


def replace_embeds(html: str, replace: Callable[[Embed], str]) -> str:
    """Put `replace(embed)` in the place of each embed, and leave the links as they are."""
    first, *pieces = html.split(_START + EMBED_START)
    parts = [first]
    for piece in pieces:
        encoded, _, after = piece.partition(_END)
        parts += (replace(_EMBED_DECODER.decode(EMBED_START + encoded)), after)
    return "".join(parts)


def substitute_in(value: Any, in_html: Replace, in_url: Replace, memo: dict[str, str] | None = None) -> Any:
    """Copy a model, with the placeholders in its HTML values and its URL values replaced."""
    value_type = type(value)
    if value_type is Html:
        return Html(substitute(value, in_html, memo)) if _START in value or CLOSE in value else value
    # Most members are plain strings, for which a call is saved.
    if value_type is dict:
        return {
            key: member if type(member) is str else substitute_in(member, in_html, in_url, memo)
            for key, member in value.items()
        }
    if value_type is list:
        return [item if type(item) is str else substitute_in(item, in_html, in_url, memo) for item in value]
    return substitute(value, in_url) if value_type is Address else value
