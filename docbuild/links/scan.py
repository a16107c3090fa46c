"""Find the links, cross references and anchors in HTML that docbuild did not write."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from html import unescape
from typing import NamedTuple

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.links import parse
from docbuild.links.placeholders import CLOSE, WORDS_ONLY, FileLink, Xref, encode_placeholder, mark_start
from docbuild.system.lazy_regex import lazy_pattern

ATTRIBUTES = r"""(?:[^"'<>]++|"[^"]*+"|'[^']*+')*"""
# URLs that never become placeholders.
EXTERNAL = r'https?://[^"<]*+'
_ATTRIBUTE = lazy_pattern(r"""([^\s"'=/]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?""")
_OF_INTEREST = lazy_pattern(r"(?:href|src|srcset|poster|data|id|name)\s*=", re.I)
_ENTITY = lazy_pattern(r"&#?\w+;")
_OPTION_OF_ATTRIBUTE = {"name": "text", "fullname": "alt", "text": "text", "alt": "alt"}

_MAX_MEMO_LENGTH = 500
# The attributes that hold a URL, and those that hold a list of them, each with its size.
URL_ATTRIBUTES = ("href", "src", "poster", "xlink:href")
URL_LIST_ATTRIBUTES = ("srcset", "imagesrcset")
# A URL in such a list may have commas, but does not end in one.
URL_IN_LIST = lazy_pattern(r"(?P<url>[^\s,](?:\S*[^\s,])?)(?P<size>\s[^,]*)?")

# Gives the place of an offset and a length in the HTML that is scanned.
Locate = Callable[[int, int], Location | None]


@cache
def _markup(kept: str | None, with_end_tags: bool) -> re.Pattern[str]:
    """Compile the pattern of the markup that a scanner must look at."""
    comment = r"!--.*?(?:-->|\Z)"
    raw_text = rf"(?P<raw>script|style|textarea)(?=[\s>])(?P<raw_attributes>{ATTRIBUTES})>.*?(?:</(?P=raw)|\Z)"
    alternatives = [comment, raw_text]
    if with_end_tags:
        alternatives.append(r"/(?P<closed>a|xref)\s*>")
    start_tag = r"(?P<name>[a-z][\w:-]*+)"
    if kept:
        # The commonest tag of an API page needs no more than this.
        alternatives.append(r'(?:a|h[1-6]) id="(?P<lone_id>[^"<&]*+)">')
        # Most tags plainly have nothing of interest. No `<` is within them, so the search may just go on.
        plain_attribute = r'(?:class|style|title|role|lang|(?:data|aria)-[a-z-]++)="[^"<]*+"'
        plain_attributes = rf'(?: (?:{plain_attribute}|href="(?-i:{kept})"))*+>'
        start_tag += f"(?:(?<=xref)|(?!{plain_attributes}))"
    alternatives.append(rf"{start_tag}(?P<attributes>\s{ATTRIBUTES})>")
    return re.compile(f"<(?:{'|'.join(alternatives)})", re.S | re.I)


class Scanner:
    """Turns the links and cross references of HTML into placeholders, and collects its anchors.

    `link` makes the placeholder for a URL, or returns None to keep it. `kept` is a pattern of URLs that `link`
    would keep anyway, and only saves time. An element may span several calls of `scan`.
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
        # The tag names of the cross references that await their end tag.
        self._open: list[str] = []

    def scan(self, html: str, locate: Locate) -> str:
        """Return `html` with placeholders in it."""
        pieces: list[str] = []
        position = 0
        while markup := _markup(self._kept, bool(self._open)).search(html, position):
            pieces += (html[position : markup.start()], self._rewrite(markup, locate))
            position = markup.end()
        return "".join(pieces) + html[position:]

    def _rewrite(self, markup: re.Match[str], locate: Locate) -> str:
        if markup.lastgroup == "closed":
            return self._end_tag(markup)
        if markup.lastgroup == "lone_id":
            self._anchors.add(markup["lone_id"])
            return markup[0]
        html = markup.string
        start, end = markup.span("raw_attributes" if markup["raw"] else "attributes")
        if start < 0 or not _OF_INTEREST.search(html, start, end):
            return markup[0]
        read_attributes = _memoized_attributes if end - start < _MAX_MEMO_LENGTH else _attributes
        values, urls = read_attributes(html[start:end])
        tag = (markup["name"] or "").lower()
        if tag == "xref" or (tag == "a" and values.get("href", "")[:5].lower() == "xref:"):
            return self._start_xref(tag, values, markup[0], locate(markup.start(), len(markup[0])))
        if tag != "meta":
            self._anchors.update(decode_attribute(values[key]) for key in ("id", "name") if key in values)

        pieces = []
        position = markup.start()
        for name, span in urls.items():
            if name in URL_LIST_ATTRIBUTES:
                value = self._url_list(values[name], start + span.value_start, locate)
            elif name != "data" or tag == "object":
                value = self._placeholder(values[name], start + span.value_start, locate)
            else:
                value = None
            if value:
                pieces += [html[position : start + span.name_end], f'="{value}"']
                position = start + span.end
        return "".join(pieces) + html[position : markup.end()]

    def _placeholder(self, written: str, offset: int, locate: Locate) -> str | None:
        link = self._link(decode_attribute(written).strip(), locate(offset, len(written)))
        return encode_placeholder(link) if link else None

    def _url_list(self, written: str, offset: int, locate: Locate) -> str | None:
        """Return a `srcset` with placeholders in it, or None if it needs none."""

        def with_placeholder(entry: re.Match[str]) -> str:
            url = self._placeholder(entry["url"], offset + entry.start(), locate) or entry["url"].replace(
                '"', "&quot;"
            )
            return url + (entry["size"] or "").replace('"', "&quot;")

        value = URL_IN_LIST.sub(with_placeholder, written)
        return value if value != written else None

    def _end_tag(self, markup: re.Match[str]) -> str:
        if self._open and self._open[-1] == markup["closed"].lower():
            self._open.pop()
            return CLOSE
        return markup[0]

    def _start_xref(self, tag: str, values: dict[str, str], written: str, location: Location | None) -> str:
        if not written.endswith("/>"):
            self._open.append(tag)
            return mark_start(self._xref(tag, values, written, location))
        if location is None and len(written) < _MAX_MEMO_LENGTH and "href" not in values:
            return _placeholder_of_element(tuple(values.items()))
        return encode_placeholder(self._xref(tag, values, written, location))

    def _xref(self, tag: str, values: dict[str, str], written: str, location: Location | None) -> Xref:
        options = _options(values)
        url = decode_attribute(values.get("href", ""))
        if tag == "a":
            return parse.xref("link", url[5:], options=options, written=written, required=True, location=location)
        if not url:
            return _element(values, location)
        if "uid" in values:
            message = "this `<xref>` has both `href` and `uid`; `href` is used"
            self._report(codes.AMBIGUOUS_XREF.at(location, message))
        source = decode_attribute(values.get("data-raw-source", ""))
        return parse.xref(
            "text" if source else "element",
            url,
            options=options,
            written=source,
            required=_is_required(values),
            location=location,
        )


def _options(values: dict[str, str]) -> dict[str, str]:
    options = {option: values[name] for name, option in _OPTION_OF_ATTRIBUTE.items() if values.get(name)}
    for name in ("title", "displayproperty", "altproperty", "template", WORDS_ONLY):
        if values.get(name):
            options[name] = decode_attribute(values[name])
    return options


def _is_required(values: dict[str, str]) -> bool:
    return values.get("data-throw-if-not-resolved", "").lower() == "true"


def _element(values: dict[str, str], location: Location | None) -> Xref:
    """Read an `<xref>` that names its target by `uid`."""
    uid = decode_attribute(values.get("uid", ""))
    return Xref("element", uid, [], "", _options(values), "", _is_required(values), location)


@lru_cache(maxsize=4096)
def _placeholder_of_element(attributes: tuple[tuple[str, str], ...]) -> str:
    """Make the placeholder of an `<xref>` that a template wrote, and that many pages repeat."""
    return encode_placeholder(_element(dict(attributes), None))


class _Span(NamedTuple):
    """Where an attribute lies within the attributes of its tag."""

    name_end: int
    value_start: int
    end: int


def _attributes(written: str) -> tuple[dict[str, str], dict[str, _Span]]:
    """Return the values of a tag's attributes by name, and the spans of those that hold a URL."""
    attributes = {found[1].lower(): found for found in _ATTRIBUTE.finditer(written)}
    values = {name: found[2] or found[3] or found[4] or "" for name, found in attributes.items()}
    urls = {
        name: _Span(found.end(1), found.start(found.lastindex or 0), found.end())
        for name, found in attributes.items()
        if name in (*URL_ATTRIBUTES, *URL_LIST_ATTRIBUTES, "data") and values[name]
    }
    return values, urls


_memoized_attributes = lru_cache(maxsize=4096)(_attributes)


def decode_attribute(value: str) -> str:
    """Decode the entities of an attribute. Unlike `html.unescape`, this leaves `?a=1&copy=2` as a browser does."""
    return _ENTITY.sub(lambda entity: unescape(entity[0]), value) if "&" in value else value
