"""Run a job only if its cached result is no longer current."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import GenericAlias
from typing import Any, Generic, TypeVar

from msgspec import Struct

from docbuild.cache.dependencies import Dependency, describe, kind_of
from docbuild.cache.dependency_table import DependencyTable
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.engine.context import BuildContext, Stage
from docbuild.engine.gc_pause import making_tables
from docbuild.engine.scheduler import Workers
from docbuild.project.discovery import Source
from docbuild.project.job_result import JobResult, job_result_type

T = TypeVar("T")

# Called with a stage's name, the number of its sources that are done, and the number that it has to do.
Progress = Callable[[str, int, int], None]

# These faults may not happen again with the same input, so a result that has one is never reused.
TRANSIENT_CODES = {
    codes.INTERNAL_ERROR.name,
    codes.PLUGIN_ERROR.name,
    codes.CANNOT_WRITE.name,
    codes.UNREADABLE_FILE.name,
    codes.SCRIPT_ERROR.name,
    codes.SEARCH_INDEX_FAILED.name,
}


def has_transient_error(findings: list[Finding]) -> bool:
    return not TRANSIENT_CODES.isdisjoint([finding.code for finding in findings])


class StageRun(Generic[T]):
    """The results of one stage for all its sources: those of the last build, until `run` renews the stale ones.

    `variant` keeps apart the cached results for another output folder, such as the preview's.
    """

    @making_tables()
    def __init__(
        self, stage: Stage[T], sources: Sequence[Source], stage_input: str, workers: Workers, variant: str = ""
    ) -> None:
        self._stage = stage
        self._sources = {source.key: source for source in sources}
        self._stage_input = stage_input
        self._context = workers.context
        self._workers = workers
        self._records_name = stage.name + variant
        results_type = GenericAlias(dict, (str, job_result_type(stage.result_type)))
        records_type = GenericAlias(tuple, (results_type, DependencyTable))
        cached = self._context.store.load_records(self._records_name, records_type)
        # By the key of each source.
        self.results: dict[str, JobResult[T]] = cached[0] if cached else {}
        self.dependencies: DependencyTable = cached[1] if cached else DependencyTable()

    @making_tables()
    def stale(self, extra_stale_reason: Callable[[T], str | None] = lambda value: None) -> dict[Source, str]:
        """Find the sources whose job must run again, each with the reason."""
        changes = {}
        if self.results:
            self._define_inputs()
            changes = self.dependencies.changes(self._context.tracker, self._sources)
        reasons = {}
        for key, source in self._sources.items():
            last = self.results.get(key)
            if last is None or last.source != source:
                reasons[source] = "it is new"
            elif last.findings and has_transient_error(last.findings):
                reasons[source] = "it failed last time"
            elif key in changes:
                reasons[source] = f"{describe(changes[key])} changed"
            elif last.value is not None and (reason := extra_stale_reason(last.value)):
                reasons[source] = reason
        return reasons

    def run(self, sources: Iterable[Source], sizes: Mapping[str, int], progress: Progress) -> None:
        """Run the job for these sources. Afterwards `results` has exactly the stage's sources, in their order."""
        to_run = list(sources)
        fresh: dict[str, list[Dependency]] = {}
        for result, dependencies in self._workers.run(self._stage, self._stage_input, to_run, sizes):
            self.results[result.source.key] = result
            fresh[result.source.key] = dependencies
            progress(self._stage.name, len(fresh), len(to_run))
        if self._sources:
            self._define_inputs()
        tracker = self._context.tracker
        has_lost_sources = len(self.results) != len(self._sources)
        self.results = {key: self.results[key] for key in self._sources}
        if fresh or has_lost_sources or self.dependencies.scope_versions != tracker.scope_versions:
            self.dependencies = self.dependencies.updated(tracker, self._sources, fresh)
            self._context.store.save_records(self._records_name, (self.results, self.dependencies))

    def report_findings(self, report: FindingSink) -> None:
        for result in self.results.values():
            for finding in result.findings:
                report(finding)

    def _define_inputs(self) -> None:
        self._context.job_of(self._stage, self._stage_input)


class StepRecord(Struct, Generic[T]):
    """The cached result of a step, which is a job that runs once for the whole site."""

    key: str
    value: T
    findings: list[Finding]
    dependencies: list[Dependency]
    scope_versions: dict[str, str]


def last_step(context: BuildContext, name: str, result_type: Any) -> StepRecord[Any] | None:
    record_type: Any = StepRecord
    record: StepRecord[Any] | None = context.store.load_records(name, record_type[result_type])
    return record


def run_step(
    context: BuildContext,
    name: str,
    key: str,
    job: Callable[[FindingSink], T],
    result_type: Any,
    report: FindingSink,
    is_intact: Callable[[T], bool] = lambda value: True,
    run_elsewhere: Callable[[], None] | None = None,
) -> T:
    """Run a job for the whole site, or reuse its last result and report that one's findings again.

    `key` is a digest of all that the job uses without tracking. `is_intact` checks what it left on disk.
    `run_elsewhere` gets the first chance to put a current result into the cache.
    """

    def current_record() -> StepRecord[T] | None:
        last = last_step(context, name, result_type)
        return last if last and last.key == key and _is_current(last, context) and is_intact(last.value) else None

    last = current_record()
    if last is None and run_elsewhere:
        run_elsewhere()
        last = current_record()
    if last:
        for finding in last.findings:
            report(finding)
        return last.value
    findings: list[Finding] = []
    try:
        with context.tracker.recording() as dependencies:
            value = job(findings.append)
            findings = context.resolve_positions(findings)
    finally:
        for finding in findings:
            report(finding)
    context.store.save_records(
        name, StepRecord(key, value, findings, list(dependencies), context.tracker.scope_versions)
    )
    return value


def _is_current(record: StepRecord[Any], context: BuildContext) -> bool:
    unchanged = context.tracker.unchanged_kinds(record.scope_versions)
    to_check = (dependency for dependency in record.dependencies if kind_of(dependency) not in unchanged)
    return not has_transient_error(record.findings) and all(map(context.tracker.is_current, to_check))
