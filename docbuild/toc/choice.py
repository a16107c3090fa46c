"""Pick the TOC of each page."""

import posixpath
from collections import defaultdict
from collections.abc import Sequence

from docbuild.links.urls import relative_path
from docbuild.toc.model import Toc, walk


class TocChooser:
    """Picks the TOC that is a page's sidebar, and the one that is the site's navbar."""

    def __init__(self, tocs: Sequence[Toc], root_toc: str) -> None:
        # For each output path, the TOCs that list it, by source.
        self._listing: dict[str, dict[str, Toc]] = defaultdict(dict)
        self._by_folder: dict[str, list[Toc]] = defaultdict(list)
        for toc in tocs:
            self._by_folder[posixpath.dirname(toc.dest)].append(toc)
            for item in walk(toc.items):
                if item.target and item.target.output and not item.toc and not item.target.by_url:
                    self._listing[item.target.output][toc.source] = toc
        named = [toc for toc in tocs if toc.output.lower() == root_toc.lower()]
        self.navbar = _best(named or self._by_folder[""], "")

    def toc_of(self, page: str) -> Toc | None:
        """Return the nearest TOC that lists the page, or else the nearest above it."""
        if page in self._listing:
            return _best(list(self._listing[page].values()), page)
        folders = page.split("/")[:-1]
        above = ("/".join(folders[:depth]) for depth in range(len(folders) + 1))
        return _best([toc for folder in above for toc in self._by_folder.get(folder, ())], page)


def _best(tocs: Sequence[Toc], page: str) -> Toc | None:
    """Pick the TOC with the lowest `order`, and of those the one fewest folders down and then up from `page`."""

    def distance(toc: Toc) -> tuple[float, int, int, str]:
        steps = relative_path(page, toc.dest).split("/")[:-1]
        up = steps.count("..")
        return toc.order, len(steps) - up, up, toc.source

    return min(tocs, key=distance, default=None)
