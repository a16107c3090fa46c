"""The navbar, sidebar, breadcrumbs and neighbours of a page, for the theme."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from docbuild.system.serialization import Html
from docbuild.theme.sidebar import Sidebar
from docbuild.toc.index import SIBLING_LIMIT, TocIndex, first_target, href
from docbuild.toc.model import Item, walk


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


@dataclass
class Navigation:
    navbar: list[Link] = field(default_factory=list)
    breadcrumbs: list[Link] = field(default_factory=list)
    previous: Link | None = None
    next: Link | None = None
    # The TOC that the sidebar shows, and the position of each entry on the way to the page.
    toc: TocIndex | None = None
    way: tuple[int, ...] = ()
    folder: str = ""

    def sidebar_html(self, more: object) -> Html:
        """The sidebar's `<li>` elements. `more` stands for `{0}` entries that are left out."""
        return Html(Sidebar.of(self.toc, self.folder, str(more)).html(self.way) if self.toc else "")

    @cached_property
    def sidebar(self) -> list[Link]:
        """The same entries as data, for a template that draws them itself."""
        return self._links(self.toc, self.toc.toc.items, self.way) if self.toc else []

    def _links(self, index: TocIndex, items: list[Item], way: tuple[int, ...]) -> list[Link]:
        window, links = index.window(items, way), []
        for position in window:
            item, on_way = items[position], way[:1] == (position,)
            shown = index.is_small or on_way
            link = Link(item.name, href(item.target if shown else first_target(item), self.folder))
            link.current = on_way and len(way) == 1
            link.open = on_way or item.fields.get("expanded") is True
            link.children = self._links(index, item.items, way[1:] if on_way else ()) if shown else []
            link.folded = bool(item.items) and not shown
            links.append(link)

        def rest(count: int, nearest: int) -> list[Link]:
            return [Link("", href(index.way_to(items[nearest]), self.folder), more=count)] if count else []

        return rest(window.start, window.start - 1) + links + rest(len(items) - window.stop, window.stop)


def navigation(page: str, own: TocIndex | None, top: TocIndex | None) -> Navigation:
    """`own` is the page's TOC. `top`, at the site's root, is the navbar unless it must be the sidebar."""
    here = page[: page.rfind("/") + 1]
    result = Navigation(toc=None if own and own is top and own.fits_a_navbar else own, folder=here)
    if top and top is not result.toc:
        # A section is the one that leads to the page's TOC, or else the one that names the page.
        by_toc = own is not None and own.toc.output in top.sections

        def is_current(item: Item) -> bool:
            target, wanted = (item.toc, own.toc.output) if own and by_toc else (item.target, page)
            return target is not None and target.output == wanted

        links = (_section(item, is_current, here, top.is_small) for item in top.toc.items[:SIBLING_LIMIT])
        result.navbar = [link for link in links if link.href]
        if by_toc and result.toc:
            steps = (each for link in result.navbar for each in (link, *link.children) if each.current)
            result.breadcrumbs = list({each.name: Link(each.name, each.href) for each in steps}.values())
    if sidebar := result.toc:
        number, result.way = sidebar.places.get(page, (None, ()))
        items = sidebar.toc.items
        for position in result.way[:-1]:
            result.breadcrumbs.append(Link(items[position].name, href(items[position].target, here)))
            items = items[position].items
        if number is not None:
            result.previous, result.next = (
                Link(sidebar.pages[each].name, href(sidebar.pages[each].target, here))
                if 0 <= each < len(sidebar.pages)
                else None
                for each in (number - 1, number + 1)
            )
    return result


def _section(item: Item, is_current: Callable[[Item], bool], here: str, with_dropdown: bool) -> Link:
    """An entry of the navbar. Its dropdown lists all that is below it, after its own page if it has one."""
    section = Link(item.name, href(first_target(item), here), is_current(item))
    if with_dropdown and item.items:
        entries = walk([item] if item.target else item.items)
        section.children = [Link(each.name, href(each.target, here), is_current(each)) for each in entries]
        section.current = any(child.current for child in section.children)
    return section
