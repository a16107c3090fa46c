"""Decide where a stage's jobs run. A small build starts no process."""

import os
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, TypeVar

from docbuild.engine.context import BuildContext, Stage, TrackedResult
from docbuild.project.discovery import Source

if TYPE_CHECKING:
    from docbuild.engine.worker_pool import Pool

T = TypeVar("T")

# Work is weighed in bytes of source, and a page costs this much beyond its own.
_PAGE_WEIGHT = 4_000
_BATCH_WEIGHT = 400_000
SMALL_BUILD_WEIGHT = 700_000


class Workers:
    """Runs jobs in this process, or in a pool that is started when there is enough work."""

    def __init__(self, context: BuildContext) -> None:
        self.context = context
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        # Windows cannot wait on more than 61 processes.
        self.count = min(context.project.jobs or cores or 1, 61)
        self._pool: Pool | None = None
        # Further processes, which end with the pool.
        self.side_processes = ExitStack()

    def run(
        self, stage: Stage[T], stage_input: str, sources: Sequence[Source], sizes: Mapping[str, int]
    ) -> Iterator[TrackedResult[T]]:
        """Run the stage's job for each source, and yield the results in any order."""
        if not sources:
            return iter(())
        weights = {source: _PAGE_WEIGHT + sizes.get(source.path, 0) for source in sources}
        is_small = len(sources) < 2 or sum(weights.values()) < SMALL_BUILD_WEIGHT
        if not is_small:
            weights = _heaviest_first(weights)
        if is_small or self.count == 1:
            job = self.context.job_of(stage, stage_input)
            return (self.context.run_job(job, source) for source in weights)
        batches = list(_batches(weights, self.count))
        if self._pool is None:
            from docbuild.engine.worker_pool import Pool

            self._pool = Pool(self.context, min(self.count, len(batches)))
        return self._pool.run(stage, stage_input, batches)

    def get_ready_to_render(self) -> None:
        """Give the workers something useful to do while this process makes the index."""
        if self._pool:
            self._pool.compile_templates()

    def close(self) -> None:
        self.side_processes.close()
        if self._pool:
            self._pool.close()
            self._pool = None


def _heaviest_first(weights: dict[Source, int]) -> dict[Source, int]:
    """Order the sources so that the workers end together. The versions of a file share much, and come in a row."""
    by_name: dict[str, list[Source]] = defaultdict(list)
    for source in sorted(weights, key=lambda source: -weights[source]):
        # Only a file in a group can have versions.
        by_name[source.path.rpartition("/")[2] if source.group else source.path].append(source)
    return {source: weights[source] for namesakes in by_name.values() for source in namesakes}


def _batches(weights: dict[Source, int], workers: int) -> Iterator[list[Source]]:
    """Split the sources into ever smaller batches, so that the workers end together."""
    batch = []
    batch_weight = 0
    remaining = sum(weights.values())
    for source in weights:
        batch.append(source)
        batch_weight += weights[source]
        if batch_weight >= min(_BATCH_WEIGHT, max(remaining // (4 * workers), _BATCH_WEIGHT // 16)):
            yield batch
            remaining -= batch_weight
            batch = []
            batch_weight = 0
    if batch:
        yield batch
