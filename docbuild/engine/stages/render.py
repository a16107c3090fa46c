"""Render each page that is stale, and write its files."""

import zlib
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.engine.build import Build
from docbuild.engine.context import BuildContext, Job, Stage
from docbuild.engine.incremental import StageRun
from docbuild.engine.stages.index import IndexedSite
from docbuild.engine.stages.load import LoadedSite
from docbuild.engine.twins import reporting_at
from docbuild.index.model import moved_to
from docbuild.links.bookmarks import Bookmark
from docbuild.output.folder import OutputFolder
from docbuild.pages.model import TOC, Page, Summary
from docbuild.project.discovery import Source
from docbuild.project.job_result import JobResult
from docbuild.render.search_entry import SearchEntry
from docbuild.render.site_renderer import Export, RenderError
from docbuild.system.serialization import digest, pack, unpack
from docbuild.toc.model import is_toc


class RenderResult(Struct, array_like=True):
    """What the cache keeps of a rendered page."""

    # The digest of each file that was written.
    files: dict[str, str]
    # None if fragments that lead here cannot be checked. They are packed, since most pages are never asked.
    packed_anchors: bytes | None
    # The page's links that have a fragment.
    bookmarks: list[Bookmark]
    search: SearchEntry | None = None

    def anchors(self) -> set[str]:
        anchors: set[str] = unpack(zlib.decompress(self.packed_anchors), set[str]) if self.packed_anchors else set()
        return anchors


class RenderedSite(Struct, frozen=True):
    """What the render stage hands on."""

    pages: StageRun[RenderResult]
    # Why each page was rendered in this build, by source path.
    reasons: dict[str, str]
    # The pages and TOCs that are in the site.
    built: dict[Source, Summary]
    # The output paths of the pages that failed. Their old files are left in place.
    failed: set[str]
    # The names of all that this stage reads from the store.
    blobs: set[str]

    @property
    def page_count(self) -> int:
        return sum(summary.kind != TOC for summary in self.built.values())


def render_pages(build: Build, loaded: LoadedSite, indexed: IndexedSite) -> RenderedSite:
    sources = indexed.result.to_render
    page_names = {source.key: indexed.pages[source].page or "" for source in sources}
    twins = {source.key: page.loaded_as for source, page in indexed.pages.items() if page.loaded_as}
    stage_input = build.store.put((indexed.result.index, page_names, twins))
    pages = StageRun(_RENDER, sources, stage_input, build.workers, build.variant)

    stale = _find_stale(build, pages)
    restore_lost_pages(build, loaded, indexed, stale)
    build.run_jobs(pages, stale)
    build.workers.close()
    pages.report_findings(build.report)

    written = set()
    for result in pages.results.values():
        if result.value and result.value.files:
            written.add(result.source)
            build.writer.written.update(result.value.files)
            if result.source in stale:
                build.writer.note_written(result.value.files)

    # For a page that was loaded again, the reason for that says more than "its model changed".
    reloaded = {source.path: reason for source, reason in loaded.reloaded.items()}
    reasons = {
        source.path: reloaded.get(source.path, reason)
        for source, reason in stale.items()
        if not is_toc(source.path)
    }
    built = {
        source: page.summary
        for source, page in indexed.pages.items()
        if page.summary.kind == TOC or source in written
    }
    failed = _keep_failed_pages(build, loaded, indexed, pages)
    blobs = {stage_input, indexed.result.index, *page_names.values()}
    blobs.update(entry.page for entry in search_entries(pages).values())
    return RenderedSite(pages, reasons, built, failed, blobs)


def search_entries(pages: StageRun[RenderResult]) -> dict[Source, SearchEntry]:
    """Return the pages that search is to find."""
    results = pages.results.values()
    return {result.source: result.value.search for result in results if result.value and result.value.search}


def _find_stale(build: Build, pages: StageRun[RenderResult]) -> dict[Source, str]:
    export = build.project.export
    exports_elsewhere = any(folder not in (None, build.project.output) for folder in (export.raw, export.view))

    def extra_stale_reason(last: RenderResult) -> str | None:
        if exports_elsewhere:
            return "its model is exported"
        return None if build.writer.is_intact(last.files) else "its output is not as written"

    return pages.stale(extra_stale_reason)


def restore_lost_pages(build: Build, loaded: LoadedSite, indexed: IndexedSite, needed: Iterable[Source]) -> None:
    """Load again the pages that are needed, but that a damaged cache no longer holds."""
    from_cache = [source for source in needed if source not in loaded.reloaded and not is_toc(source.path)]
    if not from_cache:
        return
    plans = build.context.renderer_for(indexed.result.index).index.pages
    lost: dict[Source, None] = {}
    for source in from_cache:
        origin = plans[source.key].origin
        if origin not in loaded.reloaded and not build.store.has(indexed.pages[source].page or ""):
            lost[origin] = None
    if lost:
        build.run_jobs(loaded.pages, lost)


def _keep_failed_pages(
    build: Build, loaded: LoadedSite, indexed: IndexedSite, pages: StageRun[RenderResult]
) -> set[str]:
    """Leave a page as it was if it could not be written; in a preview, after any error. Return their paths."""
    groups = build.context.renderer_for(indexed.result.index).index.groups
    moved = indexed.result.moved
    paths = set()
    results: list[JobResult[Any]] = [*loaded.pages.results.values(), *pages.results.values()]
    for result in results:
        if not result.findings:
            continue
        is_unwritten = any(finding.code == codes.CANNOT_WRITE.name for finding in result.findings)
        if build.is_preview or (is_unwritten and result.value is None):
            move = moved.get(result.source.key)
            group = move.source.group if move else result.source.group
            paths.add(groups[group].outputs.get(result.source.path, ""))
    failed = paths - build.writer.written - {""}
    build.writer.keep(failed)
    return failed


def _make_render_job(context: BuildContext, stage_input: str) -> Job[RenderResult]:
    index_name, page_names, twins = context.store.get(stage_input, tuple[str, dict[str, str], dict[str, str]])
    renderer = context.renderer_for(index_name)
    name_of_page = context.tracker.input("page", page_names.get, memoize=False)
    output = context.output

    # Twins come in a row, and share their page.
    @lru_cache(maxsize=1)
    def stored_page(name: str) -> Page:
        page: Page = context.store.get(name, Page)
        return page

    def write_exports(exports: list[Export]) -> dict[str, str]:
        """Write exported models, and return the digests of those that are part of the site."""
        for folder, path, data in exports:
            OutputFolder(folder, output.enabled).write(path, data)
        return {path: digest(data) for folder, path, data in exports if folder == output.folder}

    def render(source: Source, report: FindingSink) -> RenderResult:
        page = stored_page(name_of_page(source.key) or "")
        loaded_as = twins.get(source.key, "")
        try:
            rendered = renderer.render(source, page, reporting_at(source.path, loaded_as, report))
        except RenderError as error:
            write_exports(error.exports)
            raise
        digests = write_exports(rendered.exports)
        for path, data in rendered.files.items():
            output.write(path, data, source.path)
            digests[path] = digest(data)
        search = rendered.search
        if search:
            search = search.stored(rendered.files[search.output_path].decode(), context.store)
        anchors = None if rendered.anchors is None else _packed(rendered.anchors)
        bookmarks = [
            replace(link, location=moved_to(source.path, loaded_as, link.location)) for link in rendered.bookmarks
        ]
        return RenderResult(digests, anchors, bookmarks, search)

    return render


def _packed(anchors: list[str]) -> bytes:
    # With its usual memory level, zlib takes longer to set up than to compress a page's anchors.
    compressor = zlib.compressobj(level=1, memLevel=3)
    return compressor.compress(pack(anchors)) + compressor.flush()


_RENDER = Stage("render", RenderResult, _make_render_job)
