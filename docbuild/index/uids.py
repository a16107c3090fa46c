"""Join the uids that the pages of one group define."""

from collections import defaultdict
from collections.abc import Mapping

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.links.uids import Uid, anchor_of
from docbuild.pages.model import ARTICLE, REDIRECTION, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source


def join_uids(
    pages: Mapping[Source, Summary], overwrites: Mapping[str, list[OverwriteSection]], report: FindingSink
) -> dict[str, Uid]:
    """Return the uids of `pages` by name. Of several definitions, the one in the first path wins."""
    in_order = sorted(pages.items(), key=lambda page: page[0].path)
    summaries = [summary for _, summary in in_order]
    uids = _defined_uids(summaries, report)
    for summary in summaries:
        for described in summary.described:
            uids.setdefault(described.uid, described)
    _add_what_others_say(uids, summaries)
    if overwrites:
        _check_overwrite_targets(in_order, overwrites, report)
    return uids


def _defined_uids(summaries: list[Summary], report: FindingSink) -> dict[str, Uid]:
    uids: dict[str, Uid] = {}
    for summary in summaries:
        for definition in summary.definitions:
            name = definition.target.uid
            if name in uids:
                message = f"the uid `{name}` is already defined in `{uids[name].source}`"
                report(codes.DUPLICATE_UIDS.at(definition.location, message))
            else:
                uids[name] = definition.target
    return uids


def _add_what_others_say(uids: dict[str, Uid], summaries: list[Summary]) -> None:
    """Give each uid its parent and anchor from other documents. Of several that list it, the first counts."""
    for summary in summaries:
        for name, parent in summary.listed_in.items():
            if name in uids:
                uids[name] = replace(uids[name], private={"listedIn": parent} | uids[name].private)
        for name in summary.anchored:
            if name in uids and uids[name].source is not None:
                uids[name] = replace(uids[name], anchor=anchor_of(name))


def _check_overwrite_targets(
    pages: list[tuple[Source, Summary]], overwrites: Mapping[str, list[OverwriteSection]], report: FindingSink
) -> None:
    """Report each overwritten uid that several documents define."""
    documents: dict[str, dict[str, None]] = defaultdict(dict)
    for source, summary in pages:
        if summary.kind in (ARTICLE, REDIRECTION):
            continue
        for definition in summary.definitions:
            if definition.target.uid in overwrites:
                documents[definition.target.uid][summary.part_of or source.path] = None
    for name, paths in documents.items():
        if len(paths) > 1:
            message = f"the uid `{name}` is defined in several documents: {', '.join(paths)}"
            report(codes.UID_FOUND_IN_MULTIPLE_ARTICLES.at(overwrites[name][0].location, message))
