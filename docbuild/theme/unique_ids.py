"""Make the ids of a page unique.

As in DocFX, each included file and each Markdown value has its own set of ids, so a page's model can repeat one.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from html import unescape

from msgspec.structs import replace

from docbuild.links.anchors import Anchors
from docbuild.markdown.context import Heading
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import ANY_ATTRIBUTES

_ID = lazy_pattern(r""" id=["']([^"'<>]+)["']""")
_TAG = lazy_pattern(
    rf"<!--.*?(?:-->|\Z)|<(script|style|textarea)\b.*?(?:</\1|\Z)|<(?P<name>[a-zA-Z][\w:-]*+){ANY_ATTRIBUTES}>",
    re.S,
)
# What a tab, a footnote's mark or an image refers to further down, and what a footnote refers back to.
_FORWARD = lazy_pattern(r' (?:aria-(?:controls|describedby)="|href="#(?=tabpanel_|fn:))([^"]+)"')
_BACKWARD = lazy_pattern(r' href="#(fnref:[^"]+)"')
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")


class UniqueIds:
    """Renames each id that an earlier element of a page has: `options` becomes `options-1`."""

    def __init__(self, renumber_tables: Callable[[str], str] = lambda html: html) -> None:
        # A compatibility table has its own numbering, which the links to its notes follow.
        self._renumber_tables = renumber_tables
        self.added: set[str] = set()
        # By the id that headings were given: the ids that they have now, in order.
        self._of_headings: dict[str, list[str]] = {}

    def apply(self, html: str) -> str:
        """Rename the repeated ids in a page's content. Its tabs and footnotes follow them."""
        html = self._renumber_tables(html)
        ids = _ID.findall(html)
        if len(set(ids)) == len(ids):
            return html
        self._of_headings = defaultdict(list)
        pieces = []
        position = 0
        for offset, suffix in sorted(self._suffixes(html, ids)):
            pieces += [html[position:offset], suffix]
            position = offset
        return "".join(pieces) + html[position:]

    def outline(self, headings: list[Heading]) -> list[Heading]:
        """Give headings, which are in the page's order, the ids that they have now."""
        if not self.added:
            return headings
        ids = {name: iter(renamed) for name, renamed in self._of_headings.items()}
        return [replace(heading, id=next(ids.get(heading.id, iter(())), heading.id)) for heading in headings]

    def _suffixes(self, html: str, ids: list[str]) -> Iterator[tuple[int, str]]:
        """Give each offset at which an id or a reference to one ends, with the suffix that it needs."""
        anchors = Anchors()
        for name in dict.fromkeys(ids):
            anchors.unique(name)
        # The suffix of the last element with each id, and the tags that wait for the next one.
        latest: dict[str, str] = {}
        waiting: dict[str, list[list[int]]] = defaultdict(list)
        for tag in _TAG.finditer(html):
            if not tag["name"]:
                continue
            span = tag.span("attributes")
            if references := list(_FORWARD.finditer(html, *span)):
                waiting[references[0][1]].append([reference.end(1) for reference in references])
            if back := _BACKWARD.search(html, *span):
                yield back.end(1), latest.get(back[1], "")
            if not (own := _ID.search(html, *span)):
                continue
            name = own[1]
            new_name = anchors.unique(name) if name in latest else name
            latest[name] = new_name[len(name) :]
            self._note(tag["name"], unescape(name), unescape(new_name))
            for offset in (own.end(1), *_take_references(waiting[name], name)):
                yield offset, latest[name]

    def _note(self, tag: str, name: str, new_name: str) -> None:
        if new_name != name:
            self.added.add(new_name)
        if tag in _HEADINGS:
            self._of_headings[name].append(new_name)


def _take_references(waiting: list[list[int]], name: str) -> list[int]:
    """Take the references that lead to an element. A tab group may hold another, so a panel has only the last."""
    if name.startswith("tabpanel_"):
        return waiting.pop() if waiting else []
    offsets = [offset for tag in waiting for offset in tag]
    waiting.clear()
    return offsets
