"""A table of contents, as written and as resolved."""

import posixpath
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.links.urls import href_between, with_extension

TOC_NAMES = ("toc.yml", "toc.yaml", "toc.md")


def is_toc(path: str) -> bool:
    return posixpath.basename(path).lower() in TOC_NAMES


@dataclass
class WrittenItem:
    """An item as its file has it."""

    # Every key but `items`, by its current name: `topicUid` for `uid`, `topicHref` for `homepage`.
    fields: dict[str, Any]
    # Gives the place of a field's value, or of the item if it has no such field.
    locate: Callable[[str], Location]
    items: list["WrittenItem"] = field(default_factory=list)


@dataclass
class WrittenToc:
    """A TOC as its file has it."""

    items: list[WrittenItem]
    fields: dict[str, Any] = field(default_factory=dict)


class Target(Struct, frozen=True, array_like=True):
    """Where a TOC item leads."""

    output: str
    # The query and fragment; or, with no `output`, a whole URL that is kept as it is.
    rest: str = ""
    # Whether the item names the page by a URL from the host's root, which does not make the page part of the TOC.
    by_url: bool = False

    def seen_from(self, page: str) -> str:
        """Return the URL that leads here from an output path."""
        return href_between(page, self.output) + self.rest if self.output else self.rest


class Item(Struct, frozen=True, array_like=True):
    """A resolved item of a TOC."""

    fields: dict[str, Any]
    target: Target | None = None
    # The TOC of the folder that the item names.
    toc: Target | None = None
    items: list["Item"] = []

    @property
    def name(self) -> str:
        return str(self.fields.get("name") or self.fields.get("topicUid") or "")

    def as_json(self, page: str) -> dict[str, Any]:
        """Return the item as DocFX's `toc.json` has it, with URLs that start at `page`."""
        result = dict(self.fields)
        if self.target:
            result["href"] = result["topicHref"] = self.target.seen_from(page)
        if self.toc:
            result["tocHref"] = self.toc.seen_from(page)
        if self.items:
            result["items"] = [item.as_json(page) for item in self.items]
        return result


class Toc(Struct, frozen=True):
    """A resolved TOC."""

    source: str
    dest: str
    items: list[Item]
    fields: dict[str, Any]
    # Of several TOCs that list a page, the one with the lowest order is its sidebar.
    order: float

    @property
    def output(self) -> str:
        return with_extension(self.dest, "html")

    def as_json(self) -> dict[str, Any]:
        return self.fields | {"items": [item.as_json(self.output) for item in self.items]}


def walk(items: list[Item]) -> Iterator[Item]:
    """Yield the items and all below them, in reading order."""
    for item in items:
        yield item
        yield from walk(item.items)
