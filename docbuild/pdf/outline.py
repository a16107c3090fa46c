"""What a book has, in the order and with the nesting of its TOC."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import unquote, urljoin, urlsplit

from docbuild.pdf.built_site import BuiltSite
from docbuild.pdf.page_cache import Chapter
from docbuild.toc.model import Item, Toc


@dataclass
class Entry:
    """An item of the TOC. It becomes a bookmark and a line of the contents."""

    name: str
    # As the browser sees it. It is empty for an item that only groups others.
    url: str
    children: list["Entry"] = field(default_factory=list)


class Place(NamedTuple):
    # From 0.
    sheet: int
    # In points from the foot of the sheet. None is its top.
    height: float | None = None


def entries_of(items: list[Item], site: BuiltSite, embedded_tocs: dict[str, Toc]) -> list[Entry]:
    """Make the entries for TOC items. A TOC in `embedded_tocs` goes below the first item that leads to it."""
    entries = []
    for item in items:
        url = ""
        if item.target:
            url = (site.url_of(item.target.output) if item.target.output else "") + item.target.rest
            url = site.after_redirects(urljoin(site.url_of(""), url))
        inner_toc = embedded_tocs.pop(item.toc.output, None) if item.toc else None
        inner_items = [*item.items, *(inner_toc.items if inner_toc else [])]
        entries.append(Entry(item.name, url, entries_of(inner_items, site, embedded_tocs)))
    return entries


def in_reading_order(entries: list[Entry]) -> Iterator[Entry]:
    for entry in entries:
        yield entry
        yield from in_reading_order(entry.children)


class Pagination:
    """Knows on which sheet of a book each page and each anchor is."""

    def __init__(self, site: BuiltSite, chapters: Mapping[str, Chapter], first_sheet: int) -> None:
        """`chapters` are by output path, in the order of the book."""
        self._site = site
        self._chapters = chapters
        self._first_sheets = {}
        for path, chapter in chapters.items():
            self._first_sheets[path] = first_sheet
            first_sheet += chapter.sheets

    def place_of(self, url: str) -> Place | None:
        """Find where a URL leads, if that is within the book."""
        url = self._site.after_redirects(url)
        path = self._site.path_of(url)
        if path is None or path not in self._chapters:
            return None
        sheet, height = self._chapters[path].anchors.get(unquote(urlsplit(url).fragment), (0, None))
        return Place(self._first_sheets[path] + sheet, height)

    def place_of_entry(self, entry: Entry) -> Place | None:
        """Find where an entry starts. One that only groups others starts with the first of them."""
        if entry.url:
            return self.place_of(entry.url)
        return next(filter(None, (self.place_of(below.url) for below in in_reading_order(entry.children))), None)
