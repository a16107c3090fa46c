"""The navbar, sidebar, breadcrumbs and neighbours of a page, for the theme."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from docbuild.links.urls import is_absolute
from docbuild.system.serialization import Html
from docbuild.theme.sidebar import Sidebar, TocPath
from docbuild.toc.index import SIBLING_LIMIT, TocIndex, first_target, href
from docbuild.toc.model import Item, Target, walk


@dataclass
class Link:
    """An entry of the navigation, as a template sees it."""

    name: str
    href: str | None
    current: bool = False
    open: bool = False
    children: list["Link"] = field(default_factory=list)
    # Whether the entry has children that are left out.
    folded: bool = False
    # How many left-out siblings the entry stands for.
    more: int = 0


@dataclass
class Navigation:
    """All navigation of one page, which templates see as `_page.navigation`."""

    # The entries of the top bar. One that leads to nothing in the site has no `href`.
    sections: list[Link] = field(default_factory=list)
    breadcrumbs: list[Link] = field(default_factory=list)
    previous: Link | None = None
    next: Link | None = None
    # The TOC that the sidebar shows, and the path to the page's entry in it.
    toc: TocIndex | None = None
    way: TocPath = ()
    # The page's output folder, from which the links start.
    folder: str = ""

    @property
    def navbar(self) -> list[Link]:
        """The entries of the top bar that lead somewhere."""
        return [section for section in self.sections if section.href]

    def sidebar_html(self, more: object) -> Html:
        """Draw the sidebar's `<li>` elements. `more` stands for left-out entries, with `{0}` for their number."""
        if self.toc is None:
            return Html("")
        return Html(Sidebar.of(self.toc, self.folder, str(more)).html(self.way))

    @cached_property
    def sidebar(self) -> list[Link]:
        """The sidebar's entries as data, for a template that draws them itself."""
        return self._sidebar_links(self.toc, self.toc.toc.items, self.way) if self.toc else []

    def _sidebar_links(self, index: TocIndex, items: list[Item], path: TocPath) -> list[Link]:
        """Make the links for one list of siblings. `path` leads from them to the page, if it is below them."""
        window = index.window(items, path)
        links = []
        if window.start > 0:
            links.append(self._more_link(index, items[window.start - 1], window.start))
        for position in window:
            rest_of_path = path[1:] if path[:1] == (position,) else None
            links.append(self._sidebar_link(index, items[position], rest_of_path))
        if window.stop < len(items):
            links.append(self._more_link(index, items[window.stop], len(items) - window.stop))
        return links

    def _sidebar_link(self, index: TocIndex, item: Item, path: TocPath | None) -> Link:
        """Make the link for one entry. `path` leads from it to the page, and is None if the page is elsewhere."""
        is_open = path is not None or item.fields.get("expanded") is True
        if path is None and not index.is_small:
            return Link(item.name, href(first_target(item), self.folder), open=is_open, folded=bool(item.items))
        children = self._sidebar_links(index, item.items, path or ())
        return Link(item.name, href(item.target, self.folder), current=path == (), open=is_open, children=children)

    def _more_link(self, index: TocIndex, nearest: Item, count: int) -> Link:
        return Link("", href(index.way_to(nearest), self.folder), more=count)


def navigation(page: str, own: TocIndex | None, top: TocIndex | None) -> Navigation:
    """Make the navigation of the page with this output path.

    `own` is the page's TOC. `top` is the TOC at the site's root: the navbar, unless it must be the sidebar.
    """
    own_is_navbar = own is not None and own is top and own.fits_a_navbar
    result = Navigation(toc=None if own_is_navbar else own, folder=page[: page.rfind("/") + 1])
    if top and top is not result.toc:
        _add_navbar(result, page, own, top)
    if result.toc:
        _add_place_in_toc(result, page, result.toc)
    return result


def _add_navbar(result: Navigation, page: str, own: TocIndex | None, top: TocIndex) -> None:
    """Add the navbar, and start the breadcrumbs with its current section."""
    # The current section is the one that leads to the page's TOC, or else the one that names the page.
    section_toc = own.toc.output if own and own.toc.output in top.sections else None

    def is_current(item: Item) -> bool:
        if section_toc:
            return item.toc is not None and item.toc.output == section_toc
        return item.target is not None and item.target.output == page

    for item in top.toc.items[:SIBLING_LIMIT]:
        if first_target(item):
            result.sections.append(_navbar_section(item, is_current, result.folder, with_dropdown=top.is_small))
    if section_toc and result.toc:
        links = [link for section in result.sections for link in (section, *section.children) if link.current]
        # A dropdown repeats its own page as its first entry, which is one step and not two.
        by_name = {link.name: Link(link.name, link.href) for link in links}
        result.breadcrumbs = list(by_name.values())


def _navbar_section(item: Item, is_current: Callable[[Item], bool], folder: str, with_dropdown: bool) -> Link:
    """Make an entry of the navbar. Its dropdown lists all that is below it, after its own page if it has one."""

    def url_of(entry: Item) -> str | None:
        return None if _is_dead_end(entry.target) else href(entry.target, folder)

    urls = (url_of(entry) for entry in walk([item]))
    section = Link(item.name, next(filter(None, urls), None), is_current(item))
    if with_dropdown and item.items:
        entries = walk([item] if item.target else item.items)
        section.children = [Link(entry.name, url_of(entry), is_current(entry)) for entry in entries]
        section.current = any(child.current for child in section.children)
    return section


def _is_dead_end(target: Target | None) -> bool:
    """Tell whether a target is a path within the site at which there is nothing."""
    if target is None or target.output:
        return False
    return not is_absolute(target.rest) and not target.rest.startswith(("#", "?", "../"))


def _add_place_in_toc(result: Navigation, page: str, index: TocIndex) -> None:
    """Add the page's ancestors in its TOC to the breadcrumbs, and set its neighbours."""
    if page not in index.places:
        return

    def link_to(item: Item) -> Link:
        return Link(item.name, href(item.target, result.folder))

    number, result.way = index.places[page]
    siblings = index.toc.items
    for position in result.way[:-1]:
        result.breadcrumbs.append(link_to(siblings[position]))
        siblings = siblings[position].items
    if number > 0:
        result.previous = link_to(index.pages[number - 1])
    if number + 1 < len(index.pages):
        result.next = link_to(index.pages[number + 1])
