"""Balance raw HTML, as DocFX does, so that an unclosed `<b>` or a stray `</div>` cannot spoil the page."""

import re
from collections import Counter

from docbuild.links.scan import ATTRIBUTES
from docbuild.system.lazy_regex import lazy_pattern

_TAG = lazy_pattern(
    r"<!--.*?(?:-->|\Z)|<(script|style|textarea)(?=[\s>]).*?(?:</\1\s*>|\Z)"
    rf"|<(/?)([a-z][\w:-]*+)({ATTRIBUTES})>",
    re.S | re.I,
)
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
# A browser ends these by itself, and would take a late `</p>` for a new paragraph.
_SELF_ENDING = {"p", "li", "dt", "dd", "tr", "td", "th", "thead", "tbody", "tfoot", "option"}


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


def repair(html: str) -> str:
    """Close each element where its parent ends, and drop the end tags that close nothing."""
    elements = _OpenElements()
    return _TAG.sub(elements.mend, html) + elements.close_down_to(None)


class _OpenElements:
    """The elements that are open at a point in some HTML, outermost first."""

    def __init__(self) -> None:
        self._names: list[str] = []
        self._counts: Counter[str] = Counter()

    def mend(self, tag: re.Match[str]) -> str:
        """Take note of the next tag, and give what should stand in its place."""
        _, slash, written_name, attributes = tag.groups()
        name = (written_name or "").lower()
        if slash:
            if self._counts[name]:
                return self.close_down_to(name) + tag[0]
            return "<br>" if name == "br" else ""
        if not name or name in _VOID:
            return tag[0]
        if attributes.endswith(("'/", '"/', " /")) or attributes == "/":
            return f"{tag[0][:-2]}></{written_name}>"
        self._names.append(name)
        self._counts[name] += 1
        return tag[0]

    def close_down_to(self, name: str | None) -> str:
        """Give the end tags of the elements within the innermost `name`, or of all elements."""
        end_tags = []
        while self._names:
            inner = self._names.pop()
            self._counts[inner] -= 1
            if inner == name:
                break
            if inner not in _SELF_ENDING:
                end_tags.append(f"</{inner}>")
        return "".join(end_tags)
