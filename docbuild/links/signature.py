"""A type or a declaration that is text, but for the cross references in it."""

import re
from html import escape, unescape

from msgspec.structs import replace

from docbuild.diagnostics.finding import Location, Report
from docbuild.links import parse
from docbuild.links.placeholders import Symbolic, Xref, mark, scrub, substitute
from docbuild.links.scan import ATTRIBUTES, Scanner
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html

_MARKUP = lazy_pattern(
    rf"<xref:(?P<address>[^\s<>]+)>|(?P<element><xref\s{ATTRIBUTES})>(?:</xref>)?"
    r"|(?P<break></?br\s*/?>)|\*\*(?P<strong>\w[^*\n]*)\*\*|<wbr>"
)


def short_name(uid: str) -> str:
    """`Mast` for TypeScript's `sail!Mast:class`. Other uids read well enough."""
    return re.sub(r"^[^!]*!(.+?)(:\w+(\(\d+\))?)?$", r"\1", uid)


def signature(text: str, location: Location, report: Report) -> Html:
    scanner = Scanner(lambda address, place: None, set(), report)
    text, pieces, position = scrub(text).strip(), [], 0
    for found in _MARKUP.finditer(text):
        pieces.append(_text(text[position : found.start()]))
        position = found.end()
        if found["address"]:
            pieces.append(mark(parse.xref("element", found["address"], location=location)))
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
    return escape(scrub(unescape(written)), quote=False)


def _with_fallback(link: Symbolic, content: str) -> str:
    assert isinstance(link, Xref)
    shown = {key: _text(link.options[key]) for key in ("text", "alt") if key in link.options}
    return mark(replace(link, options={"alt": _text(short_name(link.uid))} | link.options | shown))
