"""Join the summaries of all sources into the site's index."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, Severity
from docbuild.index.model import Group, IndexResult, LoadResult, PagePlan, SiteIndex
from docbuild.links.lookup import Lookup
from docbuild.links.uids import Definition, Uid, anchor_of
from docbuild.links.urls import with_extension
from docbuild.links.xref_maps import ExternalUids, IndexedMap
from docbuild.output.ownership import OutputOwners
from docbuild.pages.model import ARTICLE, REDIRECTION, LoadContext, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.toc_page import toc_page
from docbuild.project.discovery import Source
from docbuild.project.git import Checkout
from docbuild.project.job_result import JobResult
from docbuild.project.model import Project
from docbuild.toc.resolve import TocResolver


@dataclass
class Sources:
    pages: list[Source]
    tocs: list[Source]
    resources: list[Source]
    overwrites: list[Source]

    @property
    def all(self) -> tuple[list[Source], ...]:
        return self.pages, self.tocs, self.resources, self.overwrites


class Indexer:
    def __init__(
        self,
        project: Project,
        store: Store,
        inputs: LoadContext,
        sources: Sources,
        owners: OutputOwners,
        report: FindingSink,
    ) -> None:
        self._project = project
        self._store = store
        self._inputs = inputs
        self._sources = sources
        self._owners = owners
        self._report = report
        self._groups: dict[str, Group] = defaultdict(Group)
        self._plans: dict[str, PagePlan] = {}
        self._summaries: dict[Source, Summary] = {}
        self._result = IndexResult("", [], [], [], [], owners.owners)

    def index(
        self,
        loaded: Mapping[str, JobResult[LoadResult]],
        overwrites: Mapping[str, list[OverwriteSection]],
        maps: list[IndexedMap],
        checkout: Checkout | None,
    ) -> IndexResult:
        project = self._project
        for outcome in loaded.values():
            self._add_page(outcome)
        for source in self._sources.tocs:
            self._groups[source.group].outputs[source.path] = with_extension(source.dest, "html")
        self._add_resources()
        for mapping in project.content:
            self._groups[mapping.group].root_toc = self._groups[mapping.group].root_toc or mapping.root_toc
        external = ExternalUids(maps)
        try:
            for name, group in self._groups.items():
                members = {source: summary for source, summary in self._summaries.items() if source.group == name}
                self._add_uids(group, members, overwrites)
                self._add_tocs(
                    name, group, members, Lookup(DependencyTracker(), name, group.outputs, group.uids, external)
                )
        finally:
            external.close()
        self._result.index = self._store.put(SiteIndex(dict(self._groups), self._plans, maps, checkout))
        return self._result

    def _add_page(self, outcome: JobResult[LoadResult]) -> None:
        source, group = outcome.source, self._groups[outcome.source.group]
        if outcome.value:
            for each, loaded in ((source, outcome.value), *outcome.value.parts):
                summary = self._summaries[each] = loaded.summary
                if summary.data is not None:
                    group.data.setdefault(summary.kind, []).append(summary.data)
                    continue
                group.outputs[each.path] = summary.outputs[0]
                if summary.shared is not None:
                    group.shared[each.path] = summary.shared
                if loaded.page:
                    self._plan(each, summary.outputs, source)
        elif any(finding.severity is Severity.ERROR for finding in outcome.findings):
            # The fault is reported once, and not again at each link to the page.
            group.outputs[source.path] = with_extension(source.dest, "html")

    def _plan(self, source: Source, outputs: list[str], origin: Source) -> None:
        conflicts = [output for output in outputs if not self._owners.reserve(output, source.path)]
        self._plans[source.key] = PagePlan(outputs, origin, conflicts)
        self._result.to_render.append(source)

    def _add_resources(self) -> None:
        for source in self._sources.resources:
            outputs = self._groups[source.group].outputs
            if source.path in outputs:
                message = "this file is both content and a resource, so it is built and also copied"
                self._report(codes.CONTENT_AND_RESOURCE.at(Location(source.path), message))
            outputs.setdefault(source.path, source.dest)
            if self._owners.reserve(source.dest, source.path):
                self._result.to_copy.append(source)

    def _add_uids(
        self, group: Group, members: Mapping[Source, Summary], overwrites: Mapping[str, list[OverwriteSection]]
    ) -> None:
        first: dict[str, Definition] = {}
        documents: dict[str, dict[str, None]] = defaultdict(dict)
        in_order = sorted(members.items(), key=lambda member: member[0].path)
        for source, summary in in_order:
            for definition in summary.definitions:
                uid = definition.target.uid
                if first.setdefault(uid, definition) is not definition:
                    message = f"the uid `{uid}` is already defined in `{first[uid].target.source}`"
                    self._report(codes.DUPLICATE_UIDS.at(definition.location, message))
                if uid in overwrites and summary.kind not in (ARTICLE, REDIRECTION):
                    documents[uid][summary.part_of or source.path] = None
        group.uids = {uid: definition.target for uid, definition in first.items()}
        for described in (each for _, summary in in_order for each in summary.described):
            group.uids.setdefault(described.uid, described)
        _join_listed(group.uids, [summary for _, summary in in_order])
        for uid, paths in documents.items():
            if len(paths) > 1:
                message = f"the uid `{uid}` is defined in several documents: {', '.join(paths)}"
                self._report(codes.UID_FOUND_IN_MULTIPLE_ARTICLES.at(overwrites[uid][0].location, message))

    def _add_tocs(self, name: str, group: Group, members: Mapping[Source, Summary], lookup: Lookup) -> None:
        sources: Sequence[Source] = [source for source in self._sources.tocs if source.group == name]
        titles = {source.path: summary.title for source, summary in members.items()}
        resolver = TocResolver(sources, titles, self._inputs.files, lookup, self._report)
        for toc in resolver.resolve():
            if self._owners.reserve(with_extension(toc.dest, "json"), toc.source):
                group.tocs.append(toc)
                source = Source(toc.source, toc.dest, name)
                page, summary = toc_page(toc, self._inputs)
                self._result.tocs.append(
                    (source, LoadResult(summary, self._store.put(page) if page.templates else None))
                )
                if page.templates:
                    self._plan(source, summary.outputs, source)
        self._result.toc_bookmarks += resolver.bookmarks.links
        if all("/" in toc.dest for toc in group.tocs):
            pages = (each for each in members.values() if each.kind != REDIRECTION and each.data is None)
            group.titles = {summary.outputs[0]: summary.title for summary in pages}


def _join_listed(uids: dict[str, Uid], summaries: list[Summary]) -> None:
    """Tell each uid what other documents say of it. Of several that list it, the first counts."""
    for summary in summaries:
        for name, parent in summary.listed_in.items():
            if name in uids:
                uids[name] = replace(uids[name], private={"listedIn": parent} | uids[name].private)
        for name in summary.anchored:
            if name in uids and uids[name].source is not None:
                uids[name] = replace(uids[name], anchor=anchor_of(name))
