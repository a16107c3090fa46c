"""The TOC that the folders imply, for a site that has none."""

import re
from collections import defaultdict
from collections.abc import Mapping

from docbuild.project.site_paths import NOT_FOUND
from docbuild.toc.model import Item, Target, Toc

_FRONT_PAGES = ("index.html", "readme.html")


def folder_toc(titles: Mapping[str, str], dest: str) -> Toc | None:
    """`titles` are by output path. A single page needs no navigation."""
    pages = {path: title for path, title in titles.items() if path.endswith(".html") and path != NOT_FOUND}
    if len(pages) < 2:
        return None
    items = _items(pages, "")
    while len(items) == 1 and items[0].items:
        only = items[0]
        items = [Item(only.fields, only.target)] * bool(only.target) + only.items
    return Toc(dest, dest, items, {}, 0)


def _items(pages: Mapping[str, str], folder: str) -> list[Item]:
    members: dict[str, dict[str, str]] = defaultdict(dict)
    for path, title in pages.items():
        members[path[len(folder) :].partition("/")[0]][path] = title
    items = []
    for name in sorted(members, key=_order):
        path = folder + name
        if path in pages:
            items.append(Item({"name": pages[path] or _label(name.removesuffix(".html"))}, Target(path)))
            continue
        below = _items(members[name], f"{path}/")
        first = below[0].target.output if below[0].target else ""
        if first[len(path) + 1 :].lower() in _FRONT_PAGES:
            items.append(Item({"name": pages[first] or _label(name)}, below[0].target, items=below[1:]))
        else:
            items.append(Item({"name": _label(name)}, items=below))
    return items


def _order(name: str) -> tuple[int, list[str], str]:
    """The front page, and then by name, with 2 before 10."""
    rank = (*_FRONT_PAGES, name.lower()).index(name.lower())
    return rank, [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.lower())], name


def _label(name: str) -> str:
    """`02-getting_started` is "Getting started"."""
    words = re.sub(r"[-_]+", " ", re.sub(r"^\d+[-_](?=\D)", "", name))
    return words[:1].upper() + words[1:]
