"""Spread a stage's sources over processes. A small build starts none."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import TypeVar

from docbuild.build.store import Store
from docbuild.build.workshop import Outcome, Stage, Workshop
from docbuild.diagnostics import codes
from docbuild.project.discovery import Source
from docbuild.project.model import Project

T = TypeVar("T")

# Work is weighed in bytes of source, and a page costs this much beyond its own.
_PAGE_WEIGHT = 4_000
_BATCH_WEIGHT = 150_000
SMALL_BUILD_WEIGHT = 500_000

_workshop: Workshop


class Workers:
    def __init__(self, workshop: Workshop) -> None:
        self._workshop = workshop
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        # Windows cannot wait on more than 61 processes.
        self._count = min(workshop.project.jobs or cores or 1, 61)
        self._pool: Executor | None = None

    def run(self, stage: Stage[T], shared: str, sources: Sequence[Source]) -> Iterator[Outcome[T]]:
        """The outcomes, in any order."""
        weights = {source: self._weight(source) for source in sources}
        if self._count == 1 or len(sources) < 2 or sum(weights.values()) < SMALL_BUILD_WEIGHT:
            yield from (self._workshop.run(stage, shared, source) for source in sources)
            return
        batches = list(_batches(weights))
        if self._pool is None:
            arguments = self._workshop.project, self._workshop.store, self._workshop.output.enabled
            self._pool = ProcessPoolExecutor(min(self._count, len(batches)), initializer=_start, initargs=arguments)
        try:
            for future in as_completed([self._pool.submit(_run_batch, stage, shared, batch) for batch in batches]):
                yield from future.result()
        except BrokenProcessPool:
            advice = "if memory ran out, use fewer workers with `-j`"
            raise codes.INTERNAL_ERROR.problem(
                None, "a worker process ended before its work was done", advice
            ) from None

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _weight(self, source: Source) -> int:
        with suppress(OSError):
            return _PAGE_WEIGHT + (self._workshop.project.root / source.path).stat().st_size
        return _PAGE_WEIGHT


def _batches(weights: dict[Source, int]) -> Iterator[list[Source]]:
    """The heaviest first, so that no worker is left alone with a large page at the end."""
    batch, total = [], 0
    for source in sorted(weights, key=lambda source: -weights[source]):
        batch.append(source)
        total += weights[source]
        if total >= _BATCH_WEIGHT:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _start(project: Project, store: Store, writes: bool) -> None:
    global _workshop
    # Ctrl-C reaches the whole process group, and is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _workshop = Workshop(project, store, writes)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_batch(stage: Stage[T], shared: str, sources: list[Source]) -> list[Outcome[T]]:
    return [_workshop.run(stage, shared, source) for source in sources]
