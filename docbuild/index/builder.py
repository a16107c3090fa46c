"""Join the summaries of all sources into the site's index."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass

from docbuild.cache.dependencies import DependencyTracker
from docbuild.cache.store import Store
from docbuild.compat.usage import feature_pages
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, Severity
from docbuild.index.languages import link_to_original
from docbuild.index.model import Group, IndexResult, LoadResult, PagePlan, SiteIndex
from docbuild.index.uids import join_uids
from docbuild.links.lookup import Lookup
from docbuild.links.urls import with_extension
from docbuild.links.xref_maps import ExternalUids, IndexedMap
from docbuild.output.ownership import OutputOwners
from docbuild.pages.model import REDIRECTION, LoadContext, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.toc_page import toc_page
from docbuild.project.discovery import Source
from docbuild.project.git import Checkout
from docbuild.project.job_result import JobResult
from docbuild.project.languages import split_group
from docbuild.project.model import Project
from docbuild.toc.model import Toc
from docbuild.toc.resolve import TocResolver


@dataclass
class Sources:
    """The files that the config's mappings take, by what becomes of them."""

    pages: list[Source]
    tocs: list[Source]
    resources: list[Source]
    overwrites: list[Source]

    @property
    def all(self) -> tuple[list[Source], ...]:
        return self.pages, self.tocs, self.resources, self.overwrites


class Indexer:
    """Gives each source its output paths, joins the uids of each group, and resolves its TOCs."""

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
        self._summaries: dict[str, dict[Source, Summary]] = defaultdict(dict)
        self._result = IndexResult("", [], [], [], [], owners.owners)

    def index(
        self,
        loaded: Mapping[str, JobResult[LoadResult]],
        overwrites: Mapping[str, list[OverwriteSection]],
        maps: list[IndexedMap],
        checkout: Checkout | None,
    ) -> IndexResult:
        """Build the index and put it in the store."""
        for result in loaded.values():
            self._add_loaded(result)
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
            for name, group in self._groups.items():
                group.uids = join_uids(self._summaries[name], overwrites, self._report)
                self._add_tocs(name, group, Lookup(DependencyTracker(), name, group.outputs, group.uids, external))
        self._result.index = self._store.put(SiteIndex(dict(self._groups), self._plans, maps, checkout))
        return self._result

    def _add_loaded(self, result: JobResult[LoadResult]) -> None:
        origin = result.source
        group = self._groups[origin.group]
        if result.value:
            for source, loaded in ((origin, result.value), *result.value.parts):
                self._add_page(group, source, loaded, origin)
        elif any(finding.severity is Severity.ERROR for finding in result.findings):
            # The fault is reported once, and not again at each link to the page.
            group.outputs[origin.path] = with_extension(origin.dest, "html")

    def _add_page(self, group: Group, source: Source, loaded: LoadResult, origin: Source) -> None:
        summary = loaded.summary
        self._summaries[source.group][source] = summary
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
        summaries = self._summaries[name]
        sources = [source for source in self._sources.tocs if source.group == name]
        titles = {source.path: summary.title for source, summary in summaries.items()}
        resolver = TocResolver(sources, titles, self._inputs_of(name).files, lookup, self._report)
        for toc in resolver.resolve():
            if self._owners.reserve(with_extension(toc.dest, "json"), toc.source):
                group.tocs.append(toc)
                self._add_toc_page(Source(toc.source, toc.dest, name), toc)
        self._result.toc_bookmarks += resolver.bookmarks.links
        language, _ = split_group(name, self._project.languages)
        root = language.output_prefix if language else ""
        has_root_toc = any("/" not in toc.dest.removeprefix(root) for toc in group.tocs)
        if not has_root_toc:
            group.titles = {
                summary.outputs[0]: summary.title
                for summary in summaries.values()
                if summary.kind != REDIRECTION and summary.data is None
            }

    def _add_toc_page(self, source: Source, toc: Toc) -> None:
        page, summary = toc_page(toc, self._inputs_of(source.group))
        stored = self._store.put(page) if page.templates else None
        self._result.tocs.append((source, LoadResult(summary, stored)))
        if stored:
            self._plan(source, summary.outputs, source)
