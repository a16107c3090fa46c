"""One build: discover, load, index, render, write."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from docbuild.cache.dependencies import parts_of, start_of
from docbuild.cache.dependency_table import DependencyTable
from docbuild.cache.stat_cache import StatCache
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.engine.context import LOAD, READ_OVERWRITES, RENDER
from docbuild.engine.incremental import Progress, StageRun, run_step
from docbuild.engine.scheduler import Workers
from docbuild.engine.stages.check_templates import check_templates
from docbuild.engine.stages.discover import SourceStats, discover
from docbuild.engine.stages.generate import DEFERRED_GENERATORS, GENERATORS, GeneratorRunner, make_generator_context
from docbuild.engine.stages.index import all_loaded, index_site
from docbuild.index.model import IndexResult, LastBuild, LoadResult, PreviewSnapshot
from docbuild.links.bookmarks import check_bookmarks
from docbuild.output.ownership import user_files_in_output
from docbuild.output.writer import SiteWriter
from docbuild.pages.model import TOC
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source
from docbuild.project.files import FILE
from docbuild.project.job_result import JobResult
from docbuild.render.site_renderer import RenderResult
from docbuild.system.serialization import digest
from docbuild.system.walk import files_below
from docbuild.templates.assets import template_assets
from docbuild.toc.model import is_toc


class Pipeline:
    def __init__(
        self,
        workers: Workers,
        report: FindingSink,
        progress: Progress,
        preview: Callable[[PreviewSnapshot], None] | None = None,
    ) -> None:
        self._context = context = workers.context
        self._project = context.project
        self._store = context.store
        self._workers = workers
        self._report = report
        self._progress = progress
        self._preview = preview
        self._variant = "-preview" if preview else ""
        self._writer = SiteWriter(context.output, StatCache(context.store, f"output{self._variant}"))
        self._sizes: Mapping[str, int] = {}
        self.pages = 0
        self.resources = 0
        # Why each page was rendered, by source path. The other pages came from the cache.
        self.rendered: dict[str, str] = {}

    def run(self) -> None:
        store, writer = self._store, self._writer
        check_templates(self._context, self._report)
        sources = discover(self._project, writer.written_before, self._report)
        survey = SourceStats(self._context, sources.pages)
        self._sizes = survey.sizes
        sections, overwrite_reads = self._read_overwrites(sources.overwrites)
        shared_sections = store.put(sections)
        loading = StageRun(LOAD, sources.pages, shared_sections, self._workers)
        reloaded = loading.stale()
        self._run(loading, reloaded)
        self._workers.get_ready_to_render()
        self._report_all(loading.outcomes.values())
        survey.record_digests(loading.reads, {key for key, each in loading.outcomes.items() if each.value is None})

        user_files = user_files_in_output(self._project, sources.all, writer.written_before)
        indexed, key = index_site(self._context, sources, user_files, loading.outcomes, sections, self._report)
        loaded = dict(all_loaded(loading.outcomes.values())) | dict(indexed.tocs)
        taken = indexed.owners.keys() | user_files.keys()
        copies = self._copies(indexed, loaded, taken, user_files)
        writer.remove_conflicting(indexed.owners.keys() | copies.keys(), user_files)

        page_names = {source.key: loaded[source].page or "" for source in indexed.to_render}
        shared_pages = store.put((indexed.index, page_names))
        rendering = StageRun(RENDER, indexed.to_render, shared_pages, self._workers, self._variant)
        self._render(rendering, indexed, page_names, loading, reloaded)
        self._workers.close()
        self._check_bookmarks(indexed, rendering.outcomes)
        failed = self._keep_failed(indexed, (*loading.outcomes.values(), *rendering.outcomes.values()))
        for done, (path, file) in enumerate(copies.items(), 1):
            if path not in self._project.hosting.rule_files:
                writer.copy(path, file, indexed.owners.get(path), self._report)
            self._progress("copy", done, len(copies))
        state = LastBuild(indexed.index, shared_sections, {path: str(file) for path, file in copies.items()})
        store.save_records("site", state)
        store.keep_only({shared_sections, shared_pages, indexed.index, *page_names.values()})

        files = {each.source: each.value.files for each in rendering.outcomes.values() if each.value}
        built = {
            source: each.summary for source, each in loaded.items() if each.summary.kind == TOC or files.get(source)
        }
        self.pages, self.resources = sum(summary.kind != TOC for summary in built.values()), len(indexed.to_copy)
        page_files = {path: name for own in files.values() for path, name in own.items()}
        site = make_generator_context(self._context, writer.written, indexed, built, page_files, copies, taken)
        generators = GeneratorRunner(self._context, writer, site, digest([key, list(built)]), self._variant)
        if self._preview:
            generators.run(
                (generator for generator in GENERATORS if generator not in DEFERRED_GENERATORS), self._report
            )
            pending = generators.last_files(DEFERRED_GENERATORS)
            writer.remove_stale(pending)
            writer.finish(also=pending)
            read = self._files_read([overwrite_reads, loading.reads, rendering.reads])
            self._preview(PreviewSnapshot(state, read, writer.written, failed, self.pages, len(self.rendered)))
        generators.run(DEFERRED_GENERATORS if self._preview else GENERATORS, self._report)
        writer.remove_stale(user_files)
        writer.finish()

    def _files_read(self, tables: list[DependencyTable]) -> list[str]:
        paths = {parts_of(read)[2] for table in tables for read in table.reads if read.startswith(start_of(FILE))}
        return sorted(paths.union(self._context.inputs.files.bytes.keys))

    def _read_overwrites(self, files: list[Source]) -> tuple[dict[str, list[OverwriteSection]], DependencyTable]:
        sources = [Source(path, "") for path in sorted({source.path for source in files})]
        stage = StageRun(READ_OVERWRITES, sources, "", self._workers)
        self._run(stage, stage.stale())
        self._report_all(stage.outcomes.values())
        sections = defaultdict(list)
        for section in (section for outcome in stage.outcomes.values() for section in outcome.value or ()):
            sections[section.uid].append(section)
        return dict(sections), stage.reads

    def _copies(
        self,
        indexed: IndexResult,
        loaded: Mapping[Source, LoadResult],
        taken: set[str],
        user_files: Mapping[str, str],
    ) -> dict[str, Path]:
        """Resources beat the files of the template folders, and `theme` folders beat both."""
        project, folders = self._project, self._context.inputs.folders
        uses_theme = folders.has_theme() or any(each.summary.uses_theme for each in loaded.values())
        assets = template_assets(folders, uses_theme, self._report)
        copies = {path: file for path, file in assets.items() if path not in taken}
        copies |= {source.dest: project.root / source.path for source in indexed.to_copy}
        for folder in ((project.root / each.value).resolve() for each in project.themes):
            paths = (path for path in files_below(folder, project.output) if path not in user_files)
            copies |= {path: folder / path for path in paths}
        return copies

    def _render(
        self,
        stage: StageRun[RenderResult],
        indexed: IndexResult,
        page_names: Mapping[str, str],
        loading: StageRun[LoadResult],
        reloaded: Mapping[Source, str],
    ) -> None:
        export, writer = self._project.export, self._writer
        exports_elsewhere = any(folder not in (None, self._project.output) for folder in (export.raw, export.view))

        def extra_stale_reason(last: RenderResult) -> str | None:
            if exports_elsewhere:
                return "its model is exported"
            return None if writer.is_intact(last.files) else "its output is not as written"

        stale = stage.stale(extra_stale_reason)
        if cached := [source for source in stale if source not in reloaded and not is_toc(source.path)]:
            plans = self._context.renderer_for(indexed.index).index.pages
            origins = ((plans[source.key].origin, page_names[source.key]) for source in cached)
            lost = [origin for origin, name in origins if origin not in reloaded and not self._store.has(name)]
            self._run(loading, dict.fromkeys(lost))
        self._run(stage, stale)
        self._report_all(stage.outcomes.values())
        self.rendered = {
            source.path: reloaded.get(source, why) for source, why in stale.items() if not is_toc(source.path)
        }
        for outcome in stage.outcomes.values():
            if outcome.value:
                writer.written.update(outcome.value.files)
                if outcome.source in stale:
                    writer.note_written(outcome.value.files)

    def _check_bookmarks(self, indexed: IndexResult, rendered: Mapping[str, JobResult[RenderResult]]) -> None:
        plans = self._context.renderer_for(indexed.index).index.pages
        anchors, links = {}, defaultdict(list, {"": indexed.toc_bookmarks})
        for key, outcome in rendered.items():
            if outcome.value:
                links[outcome.source.path] += outcome.value.bookmarks
                address = plans[key].outputs[0]
                if outcome.value.anchors is not None and address in outcome.value.files:
                    anchors[address] = outcome.value.anchors

        def job(report: FindingSink) -> None:
            for finding in check_bookmarks(links, {address: set(own) for address, own in anchors.items()}):
                report(finding)

        run_step(self._context, "bookmarks", digest([dict(links), anchors]), job, None, self._report)

    def _keep_failed(self, indexed: IndexResult, outcomes: Iterable[JobResult[Any]]) -> set[str]:
        """A page stays as it was if the disk failed it; in a preview, after any error. Gives their addresses."""
        groups = self._context.renderer_for(indexed.index).index.groups
        addresses = set()
        for outcome in (outcome for outcome in outcomes if outcome.findings):
            is_unwritten = any(each.code == codes.CANNOT_WRITE.name for each in outcome.findings)
            if self._preview or (is_unwritten and outcome.value is None):
                addresses.add(groups[outcome.source.group].outputs.get(outcome.source.path, ""))
        failed = addresses - self._writer.written - {""}
        self._writer.keep(failed)
        return failed

    def _run(self, stage: StageRun[Any], sources: Iterable[Source]) -> None:
        stage.run(list(sources), self._sizes, self._progress)

    def _report_all(self, outcomes: Iterable[JobResult[Any]]) -> None:
        for finding in (finding for outcome in outcomes for finding in outcome.findings):
            self._report(finding)
