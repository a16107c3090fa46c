"""Index a TOC, to find a page in it at once and to choose what a page shows of it."""

from functools import cached_property

from docbuild.links.urls import with_extension
from docbuild.system.serialization import digest
from docbuild.toc.model import Item, Target, Toc, walk

# Past this size a sidebar holds only the branch of its page, or each page would hold the whole TOC.
WHOLE_TOC_LIMIT = 150
SIBLING_LIMIT = 60
_NAVBAR_LIMIT = 8
_DROPDOWN_LIMIT = 15

# The position of an item among its siblings, for each level from the top down to that item.
TocPath = tuple[int, ...]


class TocIndex:
    """A TOC, with its pages in reading order and the path to each."""

    def __init__(self, toc: Toc, *, has_page: bool = True) -> None:
        self.toc = toc
        # Whether the site has a page that lists the whole TOC.
        self.has_page = has_page
        self.size = 0
        self.pages: list[Item] = []
        # By output path: the page's number in `pages`, and the path to its first item.
        self.places: dict[str, tuple[int, TocPath]] = {}
        self._index(toc.items, ())
        self.is_small = self.size <= WHOLE_TOC_LIMIT
        # The output path of the whole TOC as JSON.
        self.data = with_extension(toc.dest, "json")

    def _index(self, items: list[Item], parent: TocPath) -> None:
        for position, item in enumerate(items):
            self.size += 1
            page = item.target.output if item.target else ""
            if page and page not in self.places:
                self.places[page] = len(self.pages), (*parent, position)
                self.pages.append(item)
            if item.items:
                self._index(item.items, (*parent, position))

    @cached_property
    def digest(self) -> str:
        return digest(self.toc)

    @cached_property
    def sections(self) -> set[str]:
        """The output paths of the TOCs that this one leads to."""
        return {item.toc.output for item in walk(self.toc.items) if item.toc}

    @cached_property
    def fits_a_navbar(self) -> bool:
        """Whether the TOC can be shown as a navbar.

        A short, flat list can. A nested one is a book's contents, unless it leads to other TOCs.
        """
        items = self.toc.items
        if len(items) > _NAVBAR_LIMIT or any(len(list(walk(item.items))) > _DROPDOWN_LIMIT for item in items):
            return False
        return self.size == len(items) or bool(self.sections)

    def window(self, items: list[Item], path: TocPath) -> range:
        """Return the positions of the siblings that a sidebar shows: those around the one that `path` starts at."""
        if self.is_small or len(items) <= SIBLING_LIMIT:
            return range(len(items))
        current = path[0] if path else 0
        first = min(max(current - SIBLING_LIMIT // 2, 0), len(items) - SIBLING_LIMIT)
        return range(first, first + SIBLING_LIMIT)

    def way_to(self, item: Item) -> Target | None:
        """Return a page on which a reader can see an item that the sidebar leaves out."""
        return Target(self.toc.output) if self.has_page else first_target(item)


def first_target(item: Item) -> Target | None:
    """Return the item's target, or else the first one below it."""
    return item.target or next((below.target for below in walk(item.items) if below.target), None)


def href(target: Target | None, folder: str) -> str | None:
    """Return a target's URL as seen from an output folder, which ends in `/` or is empty."""
    return target.seen_from(folder) if target else None
