"""What the index stage takes from loading, and what it hands to rendering."""

import zlib
from functools import cached_property
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from docbuild.compat.usage import FeaturePage
from docbuild.diagnostics.finding import Location
from docbuild.links.bookmarks import Bookmark
from docbuild.links.uid_table import PageUids, UidTable
from docbuild.links.xref_maps import IndexedMap
from docbuild.pages.model import Summary
from docbuild.project.discovery import Source
from docbuild.project.git import Checkout
from docbuild.system.serialization import digest, pack, unpack
from docbuild.toc.model import Toc

# Values that the index needs beyond a page's summary, by name. Only Learn's rules have any.
Facts = dict[str, list[str]]


class Sources(Struct):
    """The files that the config's mappings take, by what becomes of them."""

    pages: list[Source]
    tocs: list[Source]
    resources: list[Source]
    overwrites: list[Source]
    redirection_files: list[str] = field(default_factory=list)

    @property
    def all(self) -> tuple[list[Source], ...]:
        return self.pages, self.tocs, self.resources, self.overwrites


class LoadResult(Struct, array_like=True):
    """What the load stage gives for one source."""

    summary: Summary
    # The page's name in the store; None if an error keeps it from being built.
    page: str | None
    # The pages that were split off it.
    parts: list[tuple[Source, "LoadResult"]] = []
    facts: Facts = {}
    # The summary's uids, which are taken out of it. A large site has too many to unpack in every build.
    packed_uids: bytes = b""
    # For a twin: the path of the equal file whose page and uids it shares.
    loaded_as: str = ""

    @classmethod
    def of(cls, summary: Summary, page: str | None) -> "LoadResult":
        packed_uids = PageUids(summary.definitions, summary.described).packed()
        return cls(replace(summary, definitions=[], described=[]), page, packed_uids=packed_uids)


def moved_to(path: str, loaded_as: str, location: Location | None) -> Location | None:
    """Move a place in the file that a twin was loaded as to the twin's own file."""
    return replace(location, file=path) if location and location.file == loaded_as else location


class PagePlan(Struct, array_like=True):
    """Where a page is to be written."""

    outputs: list[str]
    # The file that it is loaded from.
    origin: Source
    # The outputs that another source has taken.
    conflicts: list[str] = []
    # Whether the index made the page, so that it cannot be loaded from its file.
    is_made: bool = False


class Group(Struct, dict=True):
    """The part of a site within which links, uids and TOCs work."""

    # The output path of each source.
    outputs: dict[str, str] = {}
    uids: UidTable = field(default_factory=UidTable)
    # These are unpacked when they are first needed, since a rebuild seldom needs those of every group.
    packed_tocs: bytes = b""
    root_toc: str = ""
    # The models that scripts share with every page, by source.
    shared: dict[str, dict[str, Any]] = {}
    # The documents that are only data, by type.
    data: dict[str, list[dict[str, Any]]] = {}
    # The pages that name a feature of compatibility data.
    feature_pages: list[FeaturePage] = []
    # The title of each page by its output path, if no TOC lies at the root.
    titles: dict[str, str] = {}

    @cached_property
    def tocs(self) -> list[Toc]:
        tocs: list[Toc] = unpack(zlib.decompress(self.packed_tocs), list[Toc]) if self.packed_tocs else []
        return tocs

    def set_tocs(self, tocs: list[Toc]) -> None:
        self.packed_tocs = zlib.compress(pack(tocs), 1)


class SiteIndex(Struct):
    """All that rendering a page may know of the other pages."""

    groups: dict[str, Group]
    # By the source's key.
    pages: dict[str, PagePlan]
    maps: list[IndexedMap]
    checkout: Checkout | None
    # What a subclass of the indexer adds for its renderer, packed.
    extension: bytes = b""

    def outline(self) -> str:
        """Return a digest of the groups without their uids, which is all that most edits change."""
        return digest({name: replace(group, uids=UidTable()) for name, group in self.groups.items()})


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
