"""Make the index, unless the last build's still holds."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from docbuild.diagnostics.finding import FindingSink, Severity
from docbuild.engine.context import BuildContext
from docbuild.engine.incremental import run_step
from docbuild.index.builder import Indexer, Sources
from docbuild.index.model import IndexResult, LoadResult
from docbuild.links.xref_maps import index_maps
from docbuild.output.ownership import OutputOwners
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source
from docbuild.project.git import read_checkout
from docbuild.project.job_result import JobResult
from docbuild.project.model import Project
from docbuild.system.serialization import digest


def index_site(
    context: BuildContext,
    sources: Sources,
    user_files: Mapping[str, str],
    outcomes: Mapping[str, JobResult[LoadResult]],
    sections: Mapping[str, list[OverwriteSection]],
    report: FindingSink,
) -> tuple[IndexResult, str]:
    """With a name for all that went into it. A page's body is no part of that."""
    project, store = context.project, context.store
    maps = index_maps(project, store.xref_folder, report)
    checkout = read_checkout(project)
    summaries = [(source, each.summary, bool(each.page)) for source, each in all_loaded(outcomes.values())]
    failed = [key for key, each in outcomes.items() if each.value is None and _has_error(each)]
    overwritten = {uid: each[0].location for uid, each in sections.items()}
    key = digest([_settings(project), sources.all, summaries, failed, overwritten, checkout, sorted(user_files)])

    def job(report: FindingSink) -> IndexResult:
        owners = OutputOwners(user_files, report)
        return Indexer(project, store, context.inputs, sources, owners, report).index(
            outcomes, sections, maps, checkout
        )

    def is_intact(last: IndexResult) -> bool:
        return all(map(store.has, [last.index, *(each.page for _, each in last.tocs if each.page)]))

    indexed = run_step(context, "index", digest([key, maps]), job, IndexResult, report, is_intact)
    return indexed, digest([key, indexed.index])


def all_loaded(outcomes: Iterable[JobResult[LoadResult]]) -> list[tuple[Source, LoadResult]]:
    return [pair for each in outcomes if each.value for pair in ((each.source, each.value), *each.value.parts)]


def _has_error(outcome: JobResult[LoadResult]) -> bool:
    return any(finding.severity is Severity.ERROR for finding in outcome.findings)


def _settings(project: Project) -> str:
    """All that shapes the site, which its place on the disk and the number of workers do not."""
    here = Path()
    export = replace(project.export, raw=None, view=None, on_failure=None)
    placeless = replace(project, root=here, repository=None, output=here, configured_output=here, cache_folder=here)
    return repr(replace(placeless, jobs=0, export=export))
