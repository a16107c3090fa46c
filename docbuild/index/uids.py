"""Join the uids that the pages of one group define."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.index.model import LoadResult, moved_to, unpack_uids
from docbuild.links.uids import Uid, anchor_of
from docbuild.pages.model import ARTICLE, REDIRECTION, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source


class UidJoiner:
    """Joins the uids of the pages of each group."""

    def __init__(self, overwrites: Mapping[str, list[OverwriteSection]], report: FindingSink) -> None:
        self._overwrites = overwrites
        self._report = report
        # The pages of different groups often have the same uids.
        self._unpack = cache(unpack_uids)

    def join(self, pages: Mapping[Source, LoadResult]) -> dict[str, Uid]:
        """Return the uids of `pages` by name. Of several definitions, the one in the first path wins."""
        in_order = sorted(pages.items(), key=lambda page: page[0].path)
        uids = self._defined_uids(in_order)
        for _, page in in_order:
            for described in self._unpack(page.packed_uids).described:
                uids.setdefault(described.uid, described)
        _add_what_others_say(uids, [page.summary for _, page in in_order])
        if self._overwrites:
            self._check_overwrite_targets(in_order)
        return uids

    def _defined_uids(self, pages: list[tuple[Source, LoadResult]]) -> dict[str, Uid]:
        uids: dict[str, Uid] = {}
        for source, page in pages:
            for definition in self._unpack(page.packed_uids).definitions:
                target = definition.target
                if target.uid in uids:
                    location = moved_to(source.path, page.loaded_as, definition.location)
                    message = f"the uid `{target.uid}` is already defined in `{uids[target.uid].source}`"
                    self._report(codes.DUPLICATE_UIDS.at(location, message))
                else:
                    uids[target.uid] = replace(target, source=source.path) if page.loaded_as else target
        return uids

    def _check_overwrite_targets(self, pages: list[tuple[Source, LoadResult]]) -> None:
        """Report each overwritten uid that several documents define."""
        documents: dict[str, dict[str, None]] = defaultdict(dict)
        for source, page in pages:
            if page.summary.kind in (ARTICLE, REDIRECTION):
                continue
            for definition in self._unpack(page.packed_uids).definitions:
                if definition.target.uid in self._overwrites:
                    documents[definition.target.uid][page.summary.part_of or source.path] = None
        for name, paths in documents.items():
            if len(paths) > 1:
                message = f"the uid `{name}` is defined in several documents: {', '.join(paths)}"
                self._report(codes.UID_FOUND_IN_MULTIPLE_ARTICLES.at(self._overwrites[name][0].location, message))


def _add_what_others_say(uids: dict[str, Uid], summaries: list[Summary]) -> None:
    """Give each uid its parent and anchor from other documents. Of several that list it, the first counts."""
    for summary in summaries:
        for name, parent in summary.listed_in.items():
            if name in uids:
                uids[name] = replace(uids[name], private={"listedIn": parent} | uids[name].private)
        for name in summary.anchored:
            if name in uids and uids[name].source is not None:
                uids[name] = replace(uids[name], anchor=anchor_of(name))
