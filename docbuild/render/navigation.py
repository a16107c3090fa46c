"""The navbar, sidebar, breadcrumbs and neighbours of a page, for the theme."""

from dataclasses import dataclass, field
from functools import cached_property

from docbuild.formats.packing import digest
from docbuild.links.address import href_between
from docbuild.toc.model import Item, Toc

# Past this size a sidebar holds only the way to its page, or each page would hold the whole TOC.
WHOLE_TOC_LIMIT = 150
SIBLING_LIMIT = 60
_NAVBAR_LIMIT = 8


@dataclass
class Link:
    name: str
    href: str | None
    current: bool = False
    open: bool = False
    children: list["Link"] = field(default_factory=list)
    # Set where entries are left out: the children of this one, or the siblings that it stands for.
    folded: bool = False
    more: int = 0


class TocIndex:
    """A TOC with what it takes to find a page in it at once."""

    def __init__(self, toc: Toc) -> None:
        self.toc = toc
        self.size = 0
        self.pages: list[Item] = []
        # By output path: the page's number in `pages`, and the position of each item on the way to it.
        self.places: dict[str, tuple[int, tuple[int, ...]]] = {}
        self._index(toc.items, ())

    def _index(self, items: list[Item], way: tuple[int, ...]) -> None:
        for position, item in enumerate(items):
            self.size += 1
            page = item.target.output if item.target else ""
            if page and page not in self.places:
                self.places[page] = len(self.pages), (*way, position)
                self.pages.append(item)
            self._index(item.items, (*way, position))

    @cached_property
    def digest(self) -> str:
        return digest(self.toc)

    @property
    def fits_a_navbar(self) -> bool:
        return self.size == len(self.toc.items) <= _NAVBAR_LIMIT


@dataclass
class Navigation:
    navbar: list[Link] = field(default_factory=list)
    sidebar: list[Link] = field(default_factory=list)
    breadcrumbs: list[Link] = field(default_factory=list)
    previous: Link | None = None
    next: Link | None = None


def navigation(page: str, own: TocIndex | None, top: TocIndex | None) -> Navigation:
    """`own` is the page's TOC. `top`, at the site's root, is the navbar unless it must be the sidebar."""
    result = Navigation()
    sidebar = None if own and own is top and own.fits_a_navbar else own
    if top and top is not sidebar:
        for item in top.toc.items[:SIBLING_LIMIT]:
            link = Link(item.name, _href(item, page, or_first_child=True))
            leads_here = item.toc and own and item.toc.output == own.toc.output
            link.current = bool(leads_here or (item.target and item.target.output == page))
            result.navbar += [link] if link.href else []
        result.breadcrumbs = [Link(link.name, link.href) for link in result.navbar if link.current and sidebar]
    if sidebar:
        number, way = sidebar.places.get(page, (None, ()))
        result.sidebar = _links(sidebar.toc.items, way, page, sidebar)
        items = sidebar.toc.items
        for position in way[:-1]:
            result.breadcrumbs.append(Link(items[position].name, _href(items[position], page)))
            items = items[position].items
        if number is not None:
            result.previous, result.next = (
                _neighbour(sidebar.pages, each, page) for each in (number - 1, number + 1)
            )
    return result


def _neighbour(pages: list[Item], number: int, page: str) -> Link | None:
    return Link(pages[number].name, _href(pages[number], page)) if 0 <= number < len(pages) else None


def _href(item: Item, page: str, *, or_first_child: bool = False) -> str | None:
    if item.target:
        return item.target.seen_from(page)
    below = (_href(child, page, or_first_child=True) for child in item.items if or_first_child)
    return next(filter(None, below), None)


def _links(items: list[Item], way: tuple[int, ...], page: str, index: TocIndex) -> list[Link]:
    whole = index.size <= WHOLE_TOC_LIMIT
    first, last = 0, len(items)
    if not whole and last > SIBLING_LIMIT:
        first = min(max((way[0] if way else 0) - SIBLING_LIMIT // 2, 0), last - SIBLING_LIMIT)
        last = first + SIBLING_LIMIT
    links = []
    for position, item in enumerate(items[first:last], first):
        on_way = way[:1] == (position,)
        shown = whole or on_way
        link = Link(item.name, _href(item, page, or_first_child=not shown), current=on_way and len(way) == 1)
        link.open = on_way or item.fields.get("expanded") is True
        link.children = _links(item.items, way[1:] if on_way else (), page, index) if shown else []
        link.folded = bool(item.items) and not shown
        links.append(link)

    def rest(count: int) -> list[Link]:
        return [Link("", href_between(page, index.toc.output), more=count)] if count else []

    return rest(first) + links + rest(len(items) - last)
