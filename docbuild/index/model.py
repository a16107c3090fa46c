"""What the index stage takes from loading, and what it hands to rendering."""

from typing import Any

from msgspec import Struct

from docbuild.compat.usage import FeaturePage
from docbuild.links.bookmarks import Bookmark
from docbuild.links.uids import Uid
from docbuild.links.xref_maps import IndexedMap
from docbuild.pages.model import Summary
from docbuild.project.discovery import Source
from docbuild.project.git import Checkout
from docbuild.toc.model import Toc

# Values that the index needs beyond a page's summary, by name. Only Learn's rules have any.
Facts = dict[str, list[str]]


class LoadResult(Struct, array_like=True):
    """What the load stage gives for one source."""

    summary: Summary
    # The page's name in the store; None if an error keeps it from being built.
    page: str | None
    # The pages that were split off it.
    parts: list[tuple[Source, "LoadResult"]] = []
    facts: Facts = {}


class PagePlan(Struct, array_like=True):
    """Where a page is to be written."""

    outputs: list[str]
    # The file that it is loaded from.
    origin: Source
    # The outputs that another source has taken.
    conflicts: list[str] = []
    # Whether the index made the page, so that it cannot be loaded from its file.
    is_made: bool = False


class Group(Struct):
    """The part of a site within which links, uids and TOCs work."""

    # The output path of each source.
    outputs: dict[str, str] = {}
    uids: dict[str, Uid] = {}
    tocs: list[Toc] = []
    root_toc: str = ""
    # The models that scripts share with every page, by source.
    shared: dict[str, dict[str, Any]] = {}
    # The documents that are only data, by type.
    data: dict[str, list[dict[str, Any]]] = {}
    # The pages that name a feature of compatibility data.
    feature_pages: list[FeaturePage] = []
    # The title of each page by its output path, if no TOC lies at the root.
    titles: dict[str, str] = {}


class SiteIndex(Struct):
    """All that rendering a page may know of the other pages."""

    groups: dict[str, Group]
    # By the source's key.
    pages: dict[str, PagePlan]
    maps: list[IndexedMap]
    checkout: Checkout | None
    # What a subclass of the indexer adds for its renderer, packed.
    extension: bytes = b""


class Move(Struct, array_like=True):
    """The place that the index gave a page, where that differs from the one it was loaded with."""

    source: Source
    outputs: list[str]
    noindex: bool


class IndexResult(Struct):
    """What the rest of the build needs beside the index."""

    # The index's name in the store.
    index: str
    # The pages that the index made: those of TOCs and of redirections.
    made_pages: list[tuple[Source, LoadResult]]
    to_render: list[Source]
    to_copy: list[Source]
    toc_bookmarks: list[Bookmark]
    # The source of each output path.
    owners: dict[str, str]
    # By the key that they were loaded under: the pages that got another group or place, and None for those that
    # are left out.
    moved: dict[str, Move | None] = {}
