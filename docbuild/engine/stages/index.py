"""Make the index, unless the last build's still holds."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from docbuild.diagnostics.finding import Report, Severity
from docbuild.engine.context import Workshop
from docbuild.engine.incremental import run_step
from docbuild.index.builder import Indexer, Sources
from docbuild.index.model import Indexed, Loaded
from docbuild.links.xref_maps import index_maps
from docbuild.output.ownership import Claims
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source
from docbuild.project.git import read_checkout
from docbuild.project.job_result import Outcome
from docbuild.project.model import Project
from docbuild.system.serialization import digest


def index_site(
    workshop: Workshop,
    sources: Sources,
    in_site: Mapping[str, str],
    outcomes: Mapping[str, Outcome[Loaded]],
    sections: Mapping[str, list[OverwriteSection]],
    report: Report,
) -> tuple[Indexed, str]:
    """With a name for all that went into it. A page's body is no part of that."""
    project, store = workshop.project, workshop.store
    maps = index_maps(project, store.xref_folder, report)
    checkout = read_checkout(project)
    summaries = [(source, each.summary, bool(each.page)) for source, each in all_loaded(outcomes.values())]
    failed = [key for key, each in outcomes.items() if each.value is None and _has_error(each)]
    overwritten = {uid: each[0].location for uid, each in sections.items()}
    key = digest([_settings(project), sources.all, summaries, failed, overwritten, checkout, sorted(in_site)])

    def job(report: Report) -> Indexed:
        claims = Claims(in_site, report)
        return Indexer(project, store, workshop.inputs, sources, claims, report).index(
            outcomes, sections, maps, checkout
        )

    def is_intact(last: Indexed) -> bool:
        return all(map(store.has, [last.index, *(each.page for _, each in last.tocs if each.page)]))

    indexed = run_step(workshop, "index", digest([key, maps]), job, Indexed, report, is_intact)
    return indexed, digest([key, indexed.index])


def all_loaded(outcomes: Iterable[Outcome[Loaded]]) -> list[tuple[Source, Loaded]]:
    return [pair for each in outcomes if each.value for pair in ((each.source, each.value), *each.value.parts)]


def _has_error(outcome: Outcome[Loaded]) -> bool:
    return any(finding.severity is Severity.ERROR for finding in outcome.findings)


def _settings(project: Project) -> str:
    """All that shapes the site, which its place on the disk and the number of workers do not."""
    here = Path()
    export = replace(project.export, raw=None, view=None, on_failure=None)
    placeless = replace(project, root=here, repository=None, output=here, usual_output=here, cache_folder=here)
    return repr(replace(placeless, jobs=0, export=export))
