"""The TOC that the folders imply, for a site that has none."""

import re
from collections import defaultdict
from collections.abc import Mapping

from docbuild.project.site_paths import NOT_FOUND
from docbuild.toc.model import Item, Target, Toc

_FRONT_PAGES = ("index.html", "readme.html")


def folder_toc(titles: Mapping[str, str], dest: str) -> Toc | None:
    """Make a TOC of the pages in `titles`, which are by output path. A single page gets none."""
    pages = {path: title for path, title in titles.items() if path.endswith(".html") and path != NOT_FOUND}
    if len(pages) < 2:
        return None
    items = _items(pages, "")
    # A folder that holds everything adds only a level.
    while len(items) == 1 and items[0].items:
        only = items[0]
        items = only.items
        if only.target:
            items = [Item(only.fields, only.target), *items]
    return Toc(dest, dest, items, {}, 0)


def _items(pages: Mapping[str, str], folder: str) -> list[Item]:
    # The pages at or below each name in the folder.
    members: dict[str, dict[str, str]] = defaultdict(dict)
    for path, title in pages.items():
        members[path[len(folder) :].partition("/")[0]][path] = title
    items = []
    for name in sorted(members, key=reading_order):
        path = folder + name
        if path in pages:
            items.append(Item({"name": pages[path] or label_of(name.removesuffix(".html"))}, Target(path)))
            continue
        below = _items(members[name], f"{path}/")
        first = below[0].target.output if below[0].target else ""
        if first[len(path) + 1 :].lower() in _FRONT_PAGES:
            items.append(Item({"name": pages[first] or label_of(name)}, below[0].target, items=below[1:]))
        else:
            items.append(Item({"name": label_of(name)}, items=below))
    return items


def reading_order(name: str) -> tuple[int, list[str], str]:
    """Sort the front page first, and then by name, with 2 before 10."""
    lower = name.lower()
    rank = _FRONT_PAGES.index(lower) if lower in _FRONT_PAGES else len(_FRONT_PAGES)
    parts = [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", lower)]
    return rank, parts, name


def label_of(name: str) -> str:
    """Make a label of a file's name: `02-getting_started` becomes "Getting started"."""
    words = re.sub(r"[-_]+", " ", re.sub(r"^\d+[-_](?=\D)", "", name))
    return words[:1].upper() + words[1:]
