"""The sidebar's markup.

Pages of one folder differ only along the path to their own entry, so every other entry is drawn once for them all.
scripts/toc-tree.js draws the same markup for the entries that a page leaves out.
"""

from functools import lru_cache
from html import escape

from docbuild.templates.word_breaks import with_breaks
from docbuild.toc.index import TocIndex, first_target, href
from docbuild.toc.model import Item, Target

# The place of an entry in a TOC: its position among its siblings, after that of each of its ancestors.
TocPath = tuple[int, ...]


class Sidebar:
    """Draws one TOC for the pages of one output folder."""

    def __init__(self, index: TocIndex, folder: str, more_text: str) -> None:
        self._index = index
        self._folder = folder
        self._more_text = more_text
        # The entries that do not lead to the page: by the path of their parent, and then by position.
        self._drawn: dict[TocPath, dict[int, str]] = {}

    @staticmethod
    @lru_cache(maxsize=256)
    def of(index: TocIndex, folder: str, more_text: str) -> "Sidebar":
        """Give the sidebar that the pages of this folder share."""
        return Sidebar(index, folder, more_text)

    def html(self, page_path: TocPath) -> str:
        """Draw the `<li>` elements for the page whose entry is at this path."""
        return self._list(self._index.toc.items, (), page_path)

    def _list(self, items: list[Item], parent: TocPath, to_page: TocPath) -> str:
        """Draw the children of the entry at `parent`. `to_page` leads from them to the page, or is empty."""
        window = self._index.window(items, to_page)
        drawn = self._drawn.setdefault(parent, {})
        for position in window:
            if position not in drawn:
                drawn[position] = self._entry(items[position], (*parent, position), None)
        pieces = [drawn[position] for position in window]
        if to_page:
            position = to_page[0]
            pieces[position - window.start] = self._entry(items[position], (*parent, position), to_page[1:])
        if window.start > 0:
            pieces.insert(0, self._more_link(window.start, self._index.way_to(items[window.start - 1])))
        if window.stop < len(items):
            pieces.append(self._more_link(len(items) - window.stop, self._index.way_to(items[window.stop])))
        return "".join(pieces)

    def _entry(self, item: Item, path: TocPath, to_page: TocPath | None) -> str:
        """Draw the entry at `path`. `to_page` leads from it to the page, and is None if the page is elsewhere."""
        link = self._link(item, is_current=to_page == ())
        start_tag = _start_tag(item)
        if not item.items:
            label = link or f"<span>{with_breaks(item.name)}</span>"
            return f"{start_tag}{label}</li>\n"
        if to_page is not None or self._index.is_small:
            is_open = to_page is not None or item.fields.get("expanded") is True
            state = " open" if is_open else ""
            children = self._list(item.items, path, to_page or ())
        else:
            state = " data-folded"
            children = self._more_link(len(item.items), self._page_that_unfolds(item, path))
        if link:
            # The link stands before the summary: inside, it would be one control within another.
            summary = f'<summary aria-label="{escape(item.name)}"></summary>'
        else:
            summary = f"<summary>{with_breaks(item.name)}</summary>"
        dotted_path = ".".join(map(str, path))
        details = f'<details data-way="{dotted_path}"{state}>{summary}<ul>\n{children}</ul></details>'
        return f"{start_tag}{link}{details}</li>\n"

    def _link(self, item: Item, is_current: bool) -> str:
        """Draw the entry's `<a>`, or nothing if it leads nowhere."""
        url = href(item.target, self._folder)
        if not url:
            return ""
        attributes = f'href="{escape(url)}"'
        if search_terms := item.fields.get("displayName"):
            attributes += f' data-terms="{escape(str(search_terms))}"'
        if is_current:
            attributes += ' aria-current="page"'
        return f"<a {attributes}>{with_breaks(item.name)}</a>"

    def _page_that_unfolds(self, group: Item, path: TocPath) -> Target | None:
        """Find a page whose sidebar has this group open, for a reader without scripts."""
        for target in (group.target, first_target(group.items[0])):
            if target and target.output in self._index.places:
                _, target_path = self._index.places[target.output]
                if target_path[: len(path)] == path:
                    return target
        return self._index.way_to(group)

    def _more_link(self, count: int, target: Target | None) -> str:
        text = escape(self._more_text.replace("{0}", str(count)))
        url = escape(href(target, self._folder) or "")
        return f'<li><a class="db-more" href="{url}">{text}</a></li>\n'


def _start_tag(item: Item) -> str:
    """Open the entry's `<li>`, with the versions that show it if not all do."""
    monikers = item.fields.get("monikers")
    if not isinstance(monikers, list):
        return "<li>"
    return f'<li data-monikers="{escape(" ".join(map(str, monikers)))}">'
