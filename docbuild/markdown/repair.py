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
    """Add the start tags of a piece of raw HTML, and subtract its end tags."""
    for _, closes, name, _ in _TAG.findall(html) if "<" in html else ():
        if name:
            count_tag(name, bool(closes), balance)


def count_tag(name: str, closes: bool, balance: Counter[str]) -> None:
    if closes or name.lower() not in _VOID:
        balance[name.lower()] += -1 if closes else 1


def repair(html: str) -> str:
    """Close each element where its parent ends, and drop the end tags that close nothing."""
    opened: list[str] = []
    counts: Counter[str] = Counter()

    def close_down_to(name: str | None) -> str:
        closers = []
        while opened:
            counts[inner := opened.pop()] -= 1
            if inner == name:
                break
            closers += [] if inner in _SELF_ENDING else [f"</{inner}>"]
        return "".join(closers)

    def mend(tag: re.Match[str]) -> str:
        name = (tag[3] or "").lower()
        if tag[2]:
            return close_down_to(name) + tag[0] if counts[name] else "<br>" if name == "br" else ""
        if name and name not in _VOID:
            if tag[4].endswith(("'/", '"/', " /")) or tag[4] == "/":
                return f"{tag[0][:-2]}></{tag[3]}>"
            opened.append(name)
            counts[name] += 1
        return tag[0]

    return _TAG.sub(mend, html) + close_down_to(None)
