"""Join the uids that the pages of one group define."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.index.model import LoadResult, moved_to
from docbuild.links.uid_table import PackedPage, PageUids, UidDirectory, UidTable
from docbuild.links.uids import Uid
from docbuild.pages.model import ARTICLE, REDIRECTION
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source


class UidJoiner:
    """Joins the uids of the pages of each group."""

    def __init__(self, overwrites: Mapping[str, list[OverwriteSection]], report: FindingSink) -> None:
        self._overwrites = overwrites
        self._report = report
        # The pages of different groups often have the same uids.
        self._names_and_described = cache(_names_and_described)

    def join(self, pages: Mapping[Source, LoadResult]) -> UidTable:
        """Make the table of a group. Of several definitions, or listings, the one in the first path wins."""
        in_order = sorted(pages.items(), key=lambda page: page[0].path)
        packed: list[PackedPage] = []
        directory = UidDirectory()
        for source, page in in_order:
            names, described = self._names_and_described(page.packed_uids)
            if names:
                packed.append(PackedPage(source.path, page.packed_uids, bool(page.loaded_as)))
                self._add_definitions(names, page, packed, directory.owners)
            for uid in described:
                directory.described.setdefault(uid.uid, uid)
            for name, parent in page.summary.listed_in.items():
                directory.listed_in.setdefault(name, parent)
            directory.anchored.update(dict.fromkeys(page.summary.anchored))
        for name in directory.described.keys() & directory.owners.keys():
            del directory.described[name]
        if self._overwrites:
            self._check_overwrite_targets(in_order)
        return UidTable.of(packed, directory)

    def _add_definitions(
        self, names: list[str], page: LoadResult, packed: list[PackedPage], owners: dict[str, int]
    ) -> None:
        """Make the last of the `packed` pages the owner of its uids, and report those that have one."""
        number = len(packed) - 1
        repeated = []
        for position, name in enumerate(names):
            if name in owners:
                repeated.append(position)
            else:
                owners[name] = number
        definitions = PageUids.unpacked(page.packed_uids).definitions if repeated else []
        for position in repeated:
            location = moved_to(packed[number].source, page.loaded_as, definitions[position].location)
            message = (
                f"the uid `{names[position]}` is already defined in `{packed[owners[names[position]]].source}`"
            )
            self._report(codes.DUPLICATE_UIDS.at(location, message))

    def _check_overwrite_targets(self, pages: list[tuple[Source, LoadResult]]) -> None:
        """Report each overwritten uid that several documents define."""
        documents: dict[str, dict[str, None]] = defaultdict(dict)
        for source, page in pages:
            if page.summary.kind in (ARTICLE, REDIRECTION):
                continue
            for name in self._names_and_described(page.packed_uids)[0]:
                if name in self._overwrites:
                    documents[name][page.summary.part_of or source.path] = None
        for name, paths in documents.items():
            if len(paths) > 1:
                message = f"the uid `{name}` is defined in several documents: {', '.join(paths)}"
                self._report(codes.UID_FOUND_IN_MULTIPLE_ARTICLES.at(self._overwrites[name][0].location, message))


def _names_and_described(packed_uids: bytes) -> tuple[list[str], list[Uid]]:
    uids = PageUids.unpacked(packed_uids)
    return [definition.target.uid for definition in uids.definitions], uids.described
