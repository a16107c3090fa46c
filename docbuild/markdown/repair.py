"""Balance raw HTML, as DocFX does, so that an unclosed `<b>` or a stray `</div>` cannot spoil the page."""

import re
from collections import Counter

from docbuild.system.lazy_regex import lazy_pattern

# Elements whose content a browser does not show as a part of the page.
HIDING = (
    "script", "style", "textarea", "title", "iframe", "noscript", "noembed", "noframes", "xmp", "template",
    "select", "datalist", "video", "audio", "canvas", "object", "dialog",
)  # fmt: skip
# A whole such element, if its end comes before the next start. A start tag in quotes is a string in a script.
_WHOLE_HIDING_ELEMENT = (
    rf"""(?<!["'`])<(?P<hiding>{"|".join(HIDING)})(?=[\s>])"""
    r"""(?:[^<]++|(?<=["'`])<(?!/)|<(?!/?(?P=hiding)[\s>]))*+</(?P=hiding)\s*>"""
)
# The rest of a tag as a browser reads it: a quotation mark opens a value only after `=`.
REST_OF_TAG = r"""(?:[^>=]++|=\s*+(?:"[^"]*+"|'[^']*+'|(?!["'])))*+"""
_TAG = lazy_pattern(rf"<!--.*?(?:-->|\Z)|{_WHOLE_HIDING_ELEMENT}|<(/?)([a-z][\w:-]*+)({REST_OF_TAG})>", re.S | re.I)
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
# A browser ends these by itself, and would take a late `</p>` for a new paragraph.
_SELF_ENDING = {"p", "li", "dt", "dd", "tr", "td", "th", "thead", "tbody", "tfoot", "option"}
_BLOCKS = {"p", "h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "dl", "pre", "table", "blockquote", "div", "hr"}


def count_tags(html: str, balance: Counter[str]) -> None:
    """Add the start tags of a piece of raw HTML to `balance`, and subtract its end tags."""
    if "<" not in html:
        return
    for _, slash, name, _ in _TAG.findall(html):
        if name:
            count_tag(name, bool(slash), balance)


def count_tag(name: str, closes: bool, balance: Counter[str]) -> None:
    if closes or name.lower() not in _VOID:
        balance[name.lower()] += -1 if closes else 1


def repair(html: str) -> tuple[str, set[str]]:
    """Close each element where its parent ends, and drop the end tags that close nothing.

    An element that hides its content is closed before the next block. Also gives the names of those closed.
    """
    elements = _OpenElements()
    return _TAG.sub(elements.mend, html) + elements.close_down_to(None), elements.closed


class _OpenElements:
    """The elements that are open at a point in some HTML, outermost first."""

    def __init__(self) -> None:
        self.closed: set[str] = set()
        self._names: list[str] = []
        self._counts: Counter[str] = Counter()

    def mend(self, tag: re.Match[str]) -> str:
        """Take note of the next tag, and give what should stand in its place."""
        hiding, slash, written_name, attributes = tag.groups()
        name = (written_name or "").lower()
        if slash:
            if self._counts[name]:
                return self.close_down_to(name) + tag[0]
            return "<br>" if name == "br" else ""
        if name == "plaintext":
            # No end tag could close it.
            return f"&lt;{tag[0][1:]}"
        before = self._close_hiding() if hiding or name in _BLOCKS else ""
        if not name or name in _VOID:
            return before + tag[0]
        if attributes.endswith(("'/", '"/', " /")) or attributes == "/":
            return f"{before}{tag[0][:-2]}></{written_name}>"
        self._names.append(name)
        self._counts[name] += 1
        return before + tag[0]

    def close_down_to(self, name: str | None) -> str:
        """Give the end tags of the elements within the innermost `name`, or of all elements."""
        end_tags = []
        while self._names:
            inner = self._names.pop()
            self._counts[inner] -= 1
            if inner == name:
                break
            self.closed.add(inner)
            if inner not in _SELF_ENDING:
                end_tags.append(f"</{inner}>")
        return "".join(end_tags)

    def _close_hiding(self) -> str:
        end_tags = ""
        for name in HIDING:
            while self._counts[name]:
                end_tags += f"{self.close_down_to(name)}</{name}>"
                self.closed.add(name)
        return end_tags
