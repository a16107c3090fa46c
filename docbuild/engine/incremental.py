"""Run a job only if its last outcome no longer holds."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, TypeVar

from msgspec import Struct

from docbuild.cache.dependencies import Dependency, describe
from docbuild.cache.dependency_table import DependencyTable
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.engine.context import BuildContext, Stage
from docbuild.engine.scheduler import Workers
from docbuild.project.discovery import Source
from docbuild.project.job_result import JobResult

T = TypeVar("T")

# Called with a stage's name, and the number of its sources that are done and that are to do.
Progress = Callable[[str, int, int], None]

# These may not happen again with the same input.
TRANSIENT_CODES = {
    code.name
    for code in (
        codes.INTERNAL_ERROR,
        codes.CANNOT_WRITE,
        codes.UNREADABLE_FILE,
        codes.SCRIPT_ERROR,
        codes.SEARCH_INDEX_FAILED,
    )
}


def has_transient_error(findings: list[Finding]) -> bool:
    return not TRANSIENT_CODES.isdisjoint([finding.code for finding in findings])


class StageRun(Generic[T]):
    """A stage's job, for each of its sources. `variant` keeps the records of another output folder apart."""

    def __init__(
        self, stage: Stage[T], sources: Sequence[Source], shared: str, workers: Workers, variant: str = ""
    ) -> None:
        self._stage = stage
        self._sources = {source.key: source for source in sources}
        self._shared = shared
        self._context = workers.context
        self._workers = workers
        self._name = stage.name + variant
        generic: Any = JobResult
        self.outcomes: dict[str, JobResult[T]]
        self.reads: DependencyTable
        kept = self._context.store.load_records(self._name, tuple[dict[str, generic[stage.shape]], DependencyTable])
        self.outcomes, self.reads = kept or ({}, DependencyTable())

    def stale(self, extra_stale_reason: Callable[[T], str | None] = lambda value: None) -> dict[Source, str]:
        """The sources to run again, each with the reason. `objection` may give one more."""
        changes = {}
        if self.outcomes:
            self._context.prepare(self._stage, self._shared)
            changes = self.reads.changes(self._context.tracker, self._sources)
        reasons = {}
        for key, source in self._sources.items():
            last = self.outcomes.get(key)
            if last is None or last.source != source:
                reasons[source] = "it is new"
            elif last.findings and has_transient_error(last.findings):
                reasons[source] = "it failed last time"
            elif key in changes:
                reasons[source] = f"{describe(changes[key])} changed"
            elif last.value is not None and (reason := extra_stale_reason(last.value)):
                reasons[source] = reason
        return reasons

    def run(self, sources: Sequence[Source], sizes: Mapping[str, int], progress: Progress) -> None:
        """After this, `outcomes` has exactly the stage's sources, in their order."""
        fresh: dict[str, list[Dependency]] = {}
        for done, (outcome, reads) in enumerate(self._workers.run(self._stage, self._shared, sources, sizes), 1):
            key = outcome.source.key
            self.outcomes[key], fresh[key] = outcome, reads
            progress(self._stage.name, done, len(sources))
        tracker = self._context.tracker
        if self._sources:
            self._context.prepare(self._stage, self._shared)
        changed = (
            fresh or len(self.outcomes) != len(self._sources) or self.reads.scope_versions != tracker.scope_versions
        )
        self.outcomes = {key: self.outcomes[key] for key in self._sources}
        if changed:
            self.reads = self.reads.updated(tracker, self._sources, fresh)
            self._context.store.save_records(self._name, (self.outcomes, self.reads))


class Step(Struct, Generic[T]):
    key: str
    value: T
    findings: list[Finding]
    reads: list[Dependency]


def last_step(context: BuildContext, name: str, shape: Any) -> Step[Any] | None:
    generic: Any = Step
    step: Step[Any] | None = context.store.load_records(name, generic[shape])
    return step


def run_step(
    context: BuildContext,
    name: str,
    key: str,
    job: Callable[[FindingSink], T],
    shape: Any,
    report: FindingSink,
    is_intact: Callable[[T], bool] = lambda value: True,
) -> T:
    """A job for the whole site. `key` names all that it uses beside its recorded reads."""
    last: Step[T] | None = last_step(context, name, shape)
    may_hold = last and last.key == key and not has_transient_error(last.findings)
    if last and may_hold and all(map(context.tracker.is_current, last.reads)) and is_intact(last.value):
        for finding in last.findings:
            report(finding)
        return last.value
    findings: list[Finding] = []
    try:
        with context.tracker.recording() as reads:
            value = job(findings.append)
            findings = context.resolve_positions(findings)
    finally:
        for finding in findings:
            report(finding)
    context.store.save_records(name, Step(key, value, findings, list(reads)))
    return value
