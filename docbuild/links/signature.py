"""Turn a type or a declaration, which is plain text with cross references in it, into HTML."""

import re
from html import escape, unescape

from msgspec.structs import replace

from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.links import parse
from docbuild.links.placeholders import Placeholder, Xref, encode_placeholder, strip_markers, substitute
from docbuild.links.scan import ATTRIBUTES, Scanner
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html

_MARKUP = lazy_pattern(
    rf"<xref:(?P<url>[^\s<>]+)>|(?P<element><xref\s{ATTRIBUTES})>(?:</xref>)?"
    r"|(?P<break></?br\s*/?>)|\*\*(?P<strong>\w[^*\n]*)\*\*|<wbr>"
)


def short_name(uid: str) -> str:
    """Shorten a TypeScript uid such as `sail!Mast:class` to `Mast`. Other uids read well as they are."""
    return re.sub(r"^[^!]*!(.+?)(:\w+(\(\d+\))?)?$", r"\1", uid)


def signature(text: str, location: Location, report: FindingSink) -> Html:
    """Escape `text`, but for its cross references, line breaks and `**strong**` words."""
    scanner = Scanner(lambda url, place: None, set(), report)
    text = strip_markers(text).strip()
    pieces = []
    position = 0
    for found in _MARKUP.finditer(text):
        pieces.append(_text(text[position : found.start()]))
        position = found.end()
        if found["url"]:
            pieces.append(encode_placeholder(parse.xref("element", found["url"], location=location)))
        elif found["element"]:
            tag = found["element"].rstrip("/") + "/>"
            scanned = scanner.scan(tag, lambda offset, length: location)
            pieces.append(_text(tag) if scanned == tag else substitute(scanned, _with_fallback))
        elif found["strong"]:
            pieces.append(f"<strong>{_text(found['strong'])}</strong>")
        elif found["break"]:
            pieces.append("\n")
    return Html("".join(pieces) + _text(text[position:]))


def _text(written: str) -> str:
    return escape(strip_markers(unescape(written)), quote=False)


def _with_fallback(link: Placeholder, content: str) -> str:
    """Give a cross reference a short name to show in case its uid is unknown."""
    assert isinstance(link, Xref)
    shown = {key: _text(link.options[key]) for key in ("text", "alt") if key in link.options}
    return encode_placeholder(replace(link, options={"alt": _text(short_name(link.uid))} | link.options | shown))
