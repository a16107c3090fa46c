"""Join the summaries of all sources into the site's index."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from typing import NamedTuple

from docbuild.cache.dependencies import DependencyTracker
from docbuild.cache.store import Store
from docbuild.compat.usage import feature_pages
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, Severity
from docbuild.index.languages import link_to_original
from docbuild.index.model import Group, IndexResult, LoadResult, Move, PagePlan, SiteIndex, Sources
from docbuild.index.uids import UidJoiner
from docbuild.links.lookup import GroupLookup, Lookup
from docbuild.links.uids import Uid
from docbuild.links.urls import with_extension
from docbuild.links.xref_maps import ExternalUids, IndexedMap
from docbuild.output.ownership import OutputOwners
from docbuild.pages.model import REDIRECTION, LoadContext
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.toc_page import toc_page
from docbuild.project.discovery import Source
from docbuild.project.git import Checkout
from docbuild.project.job_result import JobResult
from docbuild.project.languages import split_group
from docbuild.project.model import Project
from docbuild.toc.model import Toc
from docbuild.toc.reader import TocReader
from docbuild.toc.resolve import TocResolver
from docbuild.toc.targets import KnownPages


class LoadedSource(NamedTuple):
    """A page on its way into the index."""

    source: Source
    # None if an error kept it from loading.
    loaded: LoadResult | None
    # The source that it was loaded from, as discovery found it.
    origin: Source


class Indexer:
    """Gives each source its output paths, joins the uids of each group, and resolves its TOCs.

    The methods at the end hold DocFX's rules, by which each group sees only itself. A subclass may have others.
    """

    def __init__(
        self,
        project: Project,
        store: Store,
        inputs_of: Callable[[str], LoadContext],
        sources: Sources,
        owners: OutputOwners,
        report: FindingSink,
    ) -> None:
        self._project = project
        self._store = store
        self._inputs_of = inputs_of
        self._sources = sources
        self._owners = owners
        self._report = report
        self._groups: dict[str, Group] = defaultdict(Group)
        self._plans: dict[str, PagePlan] = {}
        # By group.
        self._pages: dict[str, dict[Source, LoadResult]] = defaultdict(dict)
        self._unlisted: set[str] = set()
        self._toc_reader = TocReader(inputs_of("").files, report, project.markdown.variables)
        self._result = IndexResult("", [], [], [], [], owners.owners)

    def index(
        self,
        loaded: Mapping[str, JobResult[LoadResult]],
        overwrites: Mapping[str, list[OverwriteSection]],
        maps: list[IndexedMap],
        checkout: Checkout | None,
    ) -> IndexResult:
        """Build the index and put it in the store."""
        pages = list(_loaded_sources(loaded))
        arranged = self._arrange(pages)
        if arranged is not pages:
            self._result.moved = _moves(pages, arranged)
        for page in arranged:
            self._add_page(page)
        for source in self._sources.tocs:
            self._groups[source.group].outputs[source.path] = with_extension(source.dest, "html")
        self._add_resources()
        for mapping in self._project.content:
            group = self._groups[mapping.group]
            group.root_toc = group.root_toc or mapping.root_toc
        for name, group in list(self._groups.items()):
            language, original_group = split_group(name, self._project.languages)
            if language:
                link_to_original(group, language, self._groups[original_group])
        with closing(ExternalUids(maps)) as external:
            joiner = UidJoiner(overwrites, self._report)
            for name, group in self._groups.items():
                group.uids = joiner.join(self._pages[name])
            self._link_groups(external)
            for name, group in self._groups.items():
                self._add_tocs(name, group, self._lookup(name, external))
        index = SiteIndex(dict(self._groups), self._plans, maps, checkout, self._extension())
        self._result.index = self._store.put(index)
        return self._result

    def _add_page(self, page: LoadedSource) -> None:
        source, loaded, origin = page
        group = self._groups[source.group]
        if loaded is None:
            # The fault is reported once, and not again at each link to the page.
            group.outputs[source.path] = with_extension(source.dest, "html")
            return
        summary = loaded.summary
        self._pages[source.group][source] = loaded
        if summary.data is not None or summary.kind == REDIRECTION:
            self._unlisted.add(source.path)
        if summary.data is not None:
            group.data.setdefault(summary.kind, []).append(summary.data)
            return
        group.outputs[source.path] = summary.outputs[0]
        if summary.shared is not None:
            group.shared[source.path] = summary.shared
        if summary.compat:
            group.feature_pages += feature_pages(summary.compat, summary.outputs[0], summary.title)
        if loaded.page:
            self._plan(source, summary.outputs, origin)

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

    def _add_tocs(self, name: str, group: Group, lookup: Lookup) -> None:
        files = self._inputs_of(name).files
        summaries = (page.summary for page in self._pages[name].values())
        split = {summary.outputs[0]: summary.toc_children for summary in summaries if summary.toc_children}
        pages = KnownPages(self._titles(name), self._unlisted, split)
        resolver = TocResolver(self._tocs_in_reach(name), self._toc_reader, pages, files, lookup, self._report)
        tocs = []
        for toc in resolver.resolve(self._own_tocs(name)):
            if self._owners.reserve(with_extension(toc.dest, "json"), toc.source):
                toc = self._finish_toc(name, toc)
                tocs.append(toc)
                page, summary = toc_page(toc, self._inputs_of(name))
                stored = self._store.put(page) if page.templates else None
                self._add_made_page(Source(toc.source, toc.dest, name), LoadResult(summary, stored))
        group.set_tocs(tocs)
        self._result.toc_bookmarks += resolver.bookmarks.links
        if self._needs_folder_toc(name, tocs):
            group.titles = {
                summary.outputs[0]: summary.title
                for summary in (page.summary for page in self._pages[name].values())
                if summary.kind != REDIRECTION and summary.data is None
            }

    def _own_tocs(self, name: str) -> list[Source]:
        return [source for source in self._sources.tocs if source.group == name]

    def _add_made_page(self, source: Source, made: LoadResult) -> None:
        self._result.made_pages.append((source, made))
        if made.page:
            self._plan(source, made.summary.outputs, source)
            self._plans[source.key].is_made = True

    def _arrange(self, pages: list[LoadedSource]) -> list[LoadedSource]:
        """Return the pages, each in its final group and place."""
        return pages

    def _link_groups(self, external: Callable[[str], Uid | None]) -> None:
        """Do what needs the outputs and uids of all groups, before the TOCs are resolved."""

    def _lookup(self, name: str, external: Callable[[str], Uid | None]) -> Lookup:
        group = self._groups[name]
        return GroupLookup(DependencyTracker(), name, group.outputs, group.uids, external)

    def _titles(self, name: str) -> dict[str, str]:
        """Return the titles, by source path, of the pages that the group's TOCs may name."""
        return {source.path: page.summary.title for source, page in self._pages[name].items()}

    def _tocs_in_reach(self, name: str) -> list[Source]:
        return self._own_tocs(name)

    def _finish_toc(self, name: str, toc: Toc) -> Toc:
        return toc

    def _needs_folder_toc(self, name: str, tocs: list[Toc]) -> bool:
        language, _ = split_group(name, self._project.languages)
        root = language.output_prefix if language else ""
        return all("/" in toc.dest.removeprefix(root) for toc in tocs)

    def _extension(self) -> bytes:
        return b""


def _loaded_sources(loaded: Mapping[str, JobResult[LoadResult]]) -> Iterator[LoadedSource]:
    for result in loaded.values():
        if result.value:
            yield LoadedSource(result.source, result.value, result.source)
            for source, part in result.value.parts:
                yield LoadedSource(source, part, result.source)
        elif any(finding.severity is Severity.ERROR for finding in result.findings):
            yield LoadedSource(result.source, None, result.source)


def _moves(before: list[LoadedSource], after: list[LoadedSource]) -> dict[str, Move | None]:
    """Find what arranging has changed, by the key that each page had before."""
    arranged = {(page.origin.group, page.source.path): page for page in after}
    moves: dict[str, Move | None] = {}
    for page in before:
        now = arranged.get((page.origin.group, page.source.path))
        if now is None:
            moves[page.source.key] = None
        elif now.loaded and now.source != page.source:
            moves[page.source.key] = Move(now.source, now.loaded.summary.outputs, now.loaded.summary.noindex)
    return moves
