"""The sidebar's markup.

Pages of one folder differ only on the way to their own entry, so every other entry is drawn once for them all.
scripts/toc-tree.js draws the same markup for the entries that a page leaves out.
"""

from functools import lru_cache
from html import escape

from docbuild.templates.word_breaks import with_breaks
from docbuild.toc.index import TocIndex, first_target, href
from docbuild.toc.model import Item, Target

Way = tuple[int, ...]


class Sidebar:
    def __init__(self, index: TocIndex, folder: str, more: str) -> None:
        self._index = index
        self._folder = folder
        self._more = more
        # By the way to a list, and then by position in it.
        self._drawn: dict[Way, dict[int, str]] = {}

    @staticmethod
    @lru_cache(maxsize=8)
    def of(index: TocIndex, folder: str, more: str) -> "Sidebar":
        return Sidebar(index, folder, more)

    def html(self, way: Way) -> str:
        return self._list(self._index.toc.items, (), way)

    def _list(self, items: list[Item], at: Way, way: Way) -> str:
        window, drawn = self._index.window(items, way), self._drawn.setdefault(at, {})
        for position in window:
            if position not in drawn:
                drawn[position] = self._entry(items[position], (*at, position), None)
        pieces = [drawn[position] for position in window]
        if way:
            pieces[way[0] - window.start] = self._entry(items[way[0]], (*at, way[0]), way[1:])
        if window.start:
            pieces.insert(0, self._rest(window.start, self._index.way_to(items[window.start - 1])))
        if window.stop < len(items):
            pieces.append(self._rest(len(items) - window.stop, self._index.way_to(items[window.stop])))
        return "".join(pieces)

    def _entry(self, item: Item, at: Way, way: Way | None) -> str:
        """`way` leads on from here to the page. It is None if this entry is not on the way."""
        name, address = with_breaks(item.name), href(item.target, self._folder)
        terms = item.fields.get("displayName")
        marks = f' data-terms="{escape(str(terms))}"' if terms else ""
        marks += ' aria-current="page"' if way == () else ""
        link = f'<a href="{escape(address)}"{marks}>{name}</a>' if address else ""
        if not item.items:
            return f"<li>{link or f'<span>{name}</span>'}</li>\n"
        if way is not None or self._index.is_small:
            state = " open" if way is not None or item.fields.get("expanded") is True else ""
            children = self._list(item.items, at, way or ())
        else:
            state, children = " data-folded", self._rest(len(item.items), self._way_into(item, at))
        # A link inside a summary would be one control inside another.
        summary = f'<summary aria-label="{escape(item.name)}">' if link else f"<summary>{name}"
        way_here = ".".join(map(str, at))
        group = f'<details data-way="{way_here}"{state}>{summary}</summary><ul>\n{children}</ul></details>'
        return f"<li>{link}{group}</li>\n"

    def _way_into(self, group: Item, at: Way) -> Target | None:
        """A page whose sidebar has this group open, for a reader without scripts."""
        for target in (group.target, *map(first_target, group.items[:1])):
            if target and self._index.places.get(target.output, (0, ()))[1][: len(at)] == at:
                return target
        return self._index.way_to(group)

    def _rest(self, count: int, target: Target | None) -> str:
        words = escape(self._more.replace("{0}", str(count)))
        return f'<li><a class="db-more" href="{escape(href(target, self._folder) or "")}">{words}</a></li>\n'
