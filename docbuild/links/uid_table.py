"""The uids of a group. They stay packed, page by page, since a large site has too many to keep at hand."""

import zlib
from collections.abc import Iterator
from functools import cached_property, lru_cache

from msgspec import Struct
from msgspec.structs import replace

from docbuild.links.uids import Definition, Uid, anchor_of
from docbuild.system.serialization import pack, unpack


class PageUids(Struct, array_like=True):
    """The uids that a page defines, and those that it only describes."""

    definitions: list[Definition] = []
    described: list[Uid] = []

    def packed(self) -> bytes:
        return zlib.compress(pack(self), 1) if self.definitions or self.described else b""

    @staticmethod
    def unpacked(data: bytes) -> "PageUids":
        uids: PageUids = unpack(zlib.decompress(data), PageUids) if data else PageUids()
        return uids


class PackedPage(Struct, array_like=True, gc=False):
    source: str
    uids: bytes
    # A twin's uids were made for an equal file, and name that as their source.
    is_twin: bool


class UidDirectory(Struct):
    """What joining the pages of a group has found out about their uids."""

    # For each uid that is defined, the number of the page whose definition counts.
    owners: dict[str, int] = {}
    # Those that pages only describe.
    described: dict[str, Uid] = {}
    # What other pages say of a uid: which uid lists it, and that its URL has its anchor.
    listed_in: dict[str, str] = {}
    anchored: dict[str, None] = {}


class UidTable(Struct, dict=True):
    """Looks up the uids of one group."""

    pages: list[PackedPage] = []
    packed_directory: bytes = b""

    @staticmethod
    def of(pages: list[PackedPage], directory: UidDirectory) -> "UidTable":
        table = UidTable(pages, zlib.compress(pack(directory), 1))
        table.directory = directory
        return table

    @cached_property
    def directory(self) -> UidDirectory:
        data = self.packed_directory
        directory: UidDirectory = unpack(zlib.decompress(data), UidDirectory) if data else UidDirectory()
        return directory

    def names(self) -> list[str]:
        return [*self.directory.owners, *self.directory.described]

    def get(self, name: str) -> Uid | None:
        number = self.directory.owners.get(name)
        if number is not None:
            page = self.pages[number]
            return self._completed(_definition(page.uids, name), page)
        described = self.directory.described.get(name)
        return described and self._completed(described, None)

    def page_of(self, name: str) -> PackedPage:
        """Return the page that defines a uid."""
        return self.pages[self.directory.owners[name]]

    def of_page(self, source: str) -> dict[str, Uid]:
        """Return the uids whose definition in this source counts."""
        number = self._numbers.get(source)
        if number is None:
            return {}
        page = self.pages[number]
        owners = self.directory.owners
        definitions = _definitions(page.uids).items()
        return {name: self._completed(uid, page) for name, uid in definitions if owners[name] == number}

    def defined(self) -> Iterator[Uid]:
        for page in self.pages:
            yield from self.of_page(page.source).values()

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {page.source: number for number, page in enumerate(self.pages)}

    def _completed(self, uid: Uid, page: PackedPage | None) -> Uid:
        directory = self.directory
        if page and page.is_twin:
            uid = replace(uid, source=page.source)
        if uid.uid in directory.listed_in:
            uid = replace(uid, private={"listedIn": directory.listed_in[uid.uid]} | uid.private)
        if uid.uid in directory.anchored and uid.source is not None:
            uid = replace(uid, anchor=anchor_of(uid.uid))
        return uid


@lru_cache(maxsize=256)
def _definitions(packed: bytes) -> dict[str, Uid]:
    uids: dict[str, Uid] = {}
    for definition in PageUids.unpacked(packed).definitions:
        uids.setdefault(definition.target.uid, definition.target)
    return uids


@lru_cache(maxsize=20_000)
def _definition(packed: bytes, name: str) -> Uid:
    """Other pages ask for few of a page's uids, and for the same ones in every version of it."""
    return _definitions(packed)[name]
