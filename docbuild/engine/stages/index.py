"""Join the pages' summaries into the index, unless the last build's index is still current."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from docbuild.diagnostics.finding import FindingSink, Severity
from docbuild.engine.build import Build
from docbuild.engine.gc_pause import making_tables
from docbuild.engine.incremental import run_step
from docbuild.engine.stages.load import LoadedSite
from docbuild.index.model import IndexResult, LoadResult, Sources
from docbuild.output.ownership import OutputOwners, user_files_in_output
from docbuild.project.discovery import Source
from docbuild.project.git import read_checkout
from docbuild.project.job_result import JobResult
from docbuild.project.model import Project
from docbuild.system.serialization import digest

if TYPE_CHECKING:
    from docbuild.index.builder import Indexer


class IndexedSite(Struct, frozen=True):
    """What the index stage hands on."""

    result: IndexResult
    # A digest of the index and all that went into it. The bodies of pages are no part of that.
    key: str
    # Every page, every part that was split off a page, and every TOC.
    pages: dict[Source, LoadResult]
    # The user's own files that lie in the output folder, which must not be replaced or removed.
    user_files: dict[str, str]


@making_tables()
def index_site(build: Build, sources: Sources, loaded: LoadedSite) -> IndexedSite:
    project = build.project
    context = build.context
    results = loaded.pages.results
    maps, map_findings = context.xref_maps
    for finding in map_findings:
        build.report(finding)
    checkout = read_checkout(project)
    user_files = user_files_in_output(project, sources.all, build.writer.written_before)
    pages = _pages_and_parts(results)

    summaries = [(source, replace(page, page=page.page and "", parts=[])) for source, page in pages.items()]
    failed = [key for key, result in results.items() if _has_failed(result)]
    overwritten = {uid: sections[0].location for uid, sections in loaded.sections.items()}
    key = digest([_settings(project), sources, summaries, failed, overwritten, checkout, sorted(user_files)])

    def job(report: FindingSink) -> IndexResult:
        owners = OutputOwners(project, user_files, report)
        indexer = _indexer_class(project)(project, build.store, context.inputs_of, sources, owners, report)
        return indexer.index(results, loaded.sections, maps, checkout)

    def is_intact(last: IndexResult) -> bool:
        made_pages = [made.page for _, made in last.made_pages if made.page]
        return all(build.store.has(name) for name in [last.index, *made_pages])

    result = run_step(context, "index", digest([key, maps]), job, IndexResult, build.report, is_intact)
    return IndexedSite(result, digest([key, result.index]), _final_pages(pages, result), user_files)


def _indexer_class(project: Project) -> "type[Indexer]":
    # Most rebuilds keep the last index, and need not import what makes one.
    from docbuild.index.builder import Indexer

    if project.learn:
        from docbuild.learn.indexer import LearnIndexer

        return LearnIndexer
    return Indexer


def _final_pages(loaded: dict[Source, LoadResult], result: IndexResult) -> dict[Source, LoadResult]:
    """Return the loaded pages where the index has put them, and the pages that it made."""
    pages = {}
    for source, page in loaded.items():
        if source.key not in result.moved:
            pages[source] = page
        elif move := result.moved[source.key]:
            summary = replace(page.summary, outputs=move.outputs, noindex=move.noindex)
            pages[move.source] = replace(page, summary=summary)
    return pages | dict(result.made_pages)


def _pages_and_parts(results: dict[str, JobResult[LoadResult]]) -> dict[Source, LoadResult]:
    pages = {}
    for result in results.values():
        if result.value:
            pages[result.source] = result.value
            pages.update(result.value.parts)
    return pages


def _has_failed(result: JobResult[Any]) -> bool:
    return result.value is None and any(finding.severity is Severity.ERROR for finding in result.findings)


def _settings(project: Project) -> str:
    """Describe all that shapes the site. Its place on the disk and the number of workers do not."""
    here = Path()
    export = dataclasses.replace(project.export, raw=None, view=None, on_failure=None)
    placeless = dataclasses.replace(
        project,
        root=here,
        repository=None,
        output=here,
        configured_output=here,
        cache_folder=here,
        jobs=0,
        export=export,
    )
    return repr(placeless)
