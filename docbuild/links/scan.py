"""Find the links, cross references and anchors in HTML that docbuild did not write."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from html import unescape

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.links import parse
from docbuild.links.placeholders import CLOSE, WORDS_ONLY, FileLink, Xref, encode_placeholder, mark_start
from docbuild.system.lazy_regex import lazy_pattern

ATTRIBUTES = r"""(?:[^"'<>]++|"[^"]*+"|'[^']*+')*"""
# Addresses that are never made symbolic.
EXTERNAL = r'https?://[^"<]*+'
_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?""")
_OF_INTEREST = lazy_pattern(r"(?:href|src|id|name)\s*=", re.I)
# Unlike `html.unescape`, this leaves `?a=1&copy=2` alone, as a browser does within an attribute.
_ENTITY = lazy_pattern(r"&#?\w+;")
_OPTION_OF_ATTRIBUTE = {"name": "text", "fullname": "alt", "text": "text", "alt": "alt"}

Locate = Callable[[int, int], Location | None]


@cache
def _markup(kept: str | None, with_end_tags: bool) -> re.Pattern[str]:
    # Most tags plainly have nothing of interest. No `<` is within them, so the search may just go on.
    idle = rf"""(?: (?:(?:class|style|title|role|lang|(?:data|aria)-[a-z-]++)="[^"<]*+"|href="(?-i:{kept})"))*+>"""
    return re.compile(
        r"<(?:!--.*?(?:-->|\Z)"
        rf"|(?P<raw>script|style|textarea)(?=[\s>])(?P<raw_attributes>{ATTRIBUTES})>.*?(?:</(?P=raw)|\Z)"
        + (r"|/(?P<closed>a|xref)\s*>" if with_end_tags else "")
        + r"|(?P<name>[a-z][\w:-]*+)"
        + (f"(?:(?<=xref)|(?!{idle}))" if kept else "")
        + rf"(?P<attributes>\s{ATTRIBUTES})>)",
        re.S | re.I,
    )


class Scanner:
    """Makes symbolic what `link` takes, and every cross reference. An element may span several pieces of HTML.

    `kept` is a pattern of addresses that `link` has no use for. It only saves time.
    """

    def __init__(
        self,
        link: Callable[[str, Location | None], FileLink | None],
        anchors: set[str],
        report: FindingSink,
        kept: str | None = EXTERNAL,
    ) -> None:
        self._kept = kept
        self._link = link
        self._anchors = anchors
        self._report = report
        self._open: list[str] = []

    def scan(self, html: str, locate: Locate) -> str:
        """`locate` gives the place of an offset and length in `html`."""
        pieces: list[str] = []
        position = 0
        while markup := _markup(self._kept, bool(self._open)).search(html, position):
            pieces += (html[position : markup.start()], self._rewrite(markup, locate))
            position = markup.end()
        return "".join(pieces) + html[position:]

    def _rewrite(self, markup: re.Match[str], locate: Locate) -> str:
        if markup.lastgroup == "closed":
            if self._open[-1:] != [markup["closed"].lower()]:
                return markup[0]
            self._open.pop()
            return CLOSE
        start, end = markup.span("raw_attributes" if markup["raw"] else "attributes")
        if start < 0 or not _OF_INTEREST.search(markup.string, start, end):
            return markup[0]
        values, spans = (_remembered_attributes if end - start < 500 else _attributes)(markup.string[start:end])
        name = (markup["name"] or "").lower()
        if name == "xref" or (name == "a" and values.get("href", "")[:5].lower() == "xref:"):
            xref = self._xref(name, values, markup[0], locate(markup.start(), len(markup[0])))
            if markup[0].endswith("/>"):
                return encode_placeholder(xref)
            self._open.append(name)
            return mark_start(xref)
        self._anchors.update(_decode(values[key]) for key in ("id", "name") if key in values and name != "meta")
        pieces, position = [], markup.start()
        for key, (first, value, last) in spans.items():
            place = locate(start + value, len(values[key]))
            if link := self._link(_decode(values[key]).strip(), place):
                pieces += [markup.string[position : start + first + len(key)], f'="{encode_placeholder(link)}"']
                position = start + last
        return "".join(pieces) + markup.string[position : markup.end()]

    def _xref(self, tag: str, values: dict[str, str], written: str, location: Location | None) -> Xref:
        options = {option: values[name] for name, option in _OPTION_OF_ATTRIBUTE.items() if values.get(name)}
        for name in ("title", "displayproperty", "altproperty", "template", WORDS_ONLY):
            if values.get(name):
                options[name] = _decode(values[name])
        address = _decode(values.get("href", ""))
        if tag == "a":
            return parse.xref(
                "link", address[5:], options=options, written=written, required=True, location=location
            )
        required = values.get("data-throw-if-not-resolved", "").lower() == "true"
        if not address:
            return Xref("element", _decode(values.get("uid", "")), [], "", options, "", required, location)
        if "uid" in values:
            self._report(
                codes.AMBIGUOUS_XREF.at(location, "this `<xref>` has both `href` and `uid`; `href` is used")
            )
        source = _decode(values.get("data-raw-source", ""))
        return parse.xref(
            "text" if source else "element",
            address,
            options=options,
            written=source,
            required=required,
            location=location,
        )


def _attributes(written: str) -> tuple[dict[str, str], dict[str, tuple[int, int, int]]]:
    """The values by name, and for each address where its name starts, its value starts, and both end."""
    attributes = {found[1].lower(): found for found in _ATTRIBUTE.finditer(written)}
    values = {name: _value(found) for name, found in attributes.items()}
    return values, {
        name: (found.start(), found.start(found.lastindex or 0), found.end())
        for name, found in attributes.items()
        if name in ("href", "src") and values[name]
    }


_remembered_attributes = lru_cache(maxsize=4096)(_attributes)


def _value(attribute: re.Match[str]) -> str:
    return attribute[2] or attribute[3] or attribute[4] or ""


def _decode(value: str) -> str:
    return _ENTITY.sub(lambda entity: unescape(entity[0]), value) if "&" in value else value
