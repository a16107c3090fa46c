"""Run a stage on the sources whose last outcome no longer holds."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from docbuild.build.workers import Workers
from docbuild.build.workshop import Outcome, Stage, Workshop
from docbuild.diagnostics import codes
from docbuild.project.discovery import Source

T = TypeVar("T")

# Called with a stage's name, and the number of its sources that are done and that are to do.
Progress = Callable[[str, int, int], None]

# These may not happen again with the same input.
_PASSING_FAULTS = {
    code.name for code in (codes.INTERNAL_ERROR, codes.CANNOT_WRITE, codes.UNREADABLE_FILE, codes.SCRIPT_ERROR)
}


class StageRun(Generic[T]):
    def __init__(
        self, stage: Stage[T], sources: Sequence[Source], shared: str, workshop: Workshop, workers: Workers
    ) -> None:
        self._stage = stage
        self._sources = sources
        self._shared = shared
        self._workshop = workshop
        self._workers = workers
        generic: Any = Outcome
        self.outcomes: dict[str, Outcome[T]] = (
            workshop.store.load_records(stage.name, dict[str, generic[stage.shape]]) or {}
        )
        workshop.prepare(stage, shared)

    def stale(self, objection: Callable[[T], str | None] = lambda value: None) -> dict[Source, str]:
        """The sources to run again, each with the reason. `objection` may give one more."""
        reasons = ((source, self._reason(source, objection)) for source in self._sources)
        return {source: reason for source, reason in reasons if reason}

    def _reason(self, source: Source, objection: Callable[[T], str | None]) -> str | None:
        last = self.outcomes.get(source.key)
        if last is None or last.source != source:
            return "it is new"
        if any(finding.code in _PASSING_FAULTS for finding in last.findings):
            return "it failed last time"
        if change := self._workshop.recorder.first_change(last.reads):
            return f"{change} changed"
        return None if last.value is None else objection(last.value)

    def run(self, sources: Sequence[Source], progress: Progress) -> None:
        """After this, `outcomes` has exactly the stage's sources, in their order."""
        for done, outcome in enumerate(self._workers.run(self._stage, self._shared, sources), 1):
            self.outcomes[outcome.source.key] = outcome
            progress(self._stage.name, done, len(sources))
        changed = bool(sources) or len(self.outcomes) != len(self._sources)
        self.outcomes = {source.key: self.outcomes[source.key] for source in self._sources}
        if changed:
            self._workshop.store.save_records(self._stage.name, self.outcomes)
