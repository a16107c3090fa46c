"""The worker processes. Only the small results of jobs come back from them, never a page."""

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from types import GenericAlias
from typing import TypeVar

from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.engine.context import BuildContext, Stage, TrackedResult
from docbuild.engine.gc_pause import making_tables
from docbuild.engine.virtual_files import VirtualFile
from docbuild.engine.warm_up import steps_for_templates, take_step
from docbuild.output.folder import OutputFolder
from docbuild.project.discovery import Source
from docbuild.project.job_result import job_result_type
from docbuild.project.model import Project
from docbuild.system.serialization import pack, unpack

T = TypeVar("T")

_context: BuildContext


class Pool:
    """Worker processes, each with a BuildContext of its own."""

    def __init__(self, context: BuildContext, count: int) -> None:
        arguments = context.project, context.store, context.output.enabled, context.virtual_files.by_path
        self._count = count
        self._executor: Executor = ProcessPoolExecutor(count, initializer=_start, initargs=arguments)

    def run(self, stage: Stage[T], stage_input: str, batches: list[list[Source]]) -> Iterator[TrackedResult[T]]:
        """Run the stage's job for every source of every batch, and yield the results as they come."""
        batch_type = GenericAlias(list, GenericAlias(tuple, (job_result_type(stage.result_type), list[str])))
        # Many pages have the same dependency, and this keeps one copy of its string.
        interned: dict[str, str] = {}
        try:
            # A generator, so that no list keeps the results of finished batches alive.
            futures = (self._executor.submit(_run_batch, stage, stage_input, pack(batch)) for batch in batches)
            for future in as_completed(futures):
                with making_tables():
                    results = unpack(future.result(), batch_type)
                for result, dependencies in results:
                    yield result, list(map(interned.setdefault, dependencies, dependencies))
        except BrokenProcessPool:
            message = "a worker process ended before its work was done"
            raise codes.INTERNAL_ERROR.exception(
                None, message, "if memory ran out, use fewer workers with `-j`"
            ) from None

    def compile_templates(self) -> None:
        """Have each worker compile its share of the templates."""
        with suppress(BrokenProcessPool):
            for number in range(self._count):
                self._executor.submit(_compile_templates, number, self._count)

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)


def _start(project: Project, store: Store, writes: bool, virtual_files: dict[str, VirtualFile]) -> None:
    global _context
    # Ctrl-C reaches the whole process group, and is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Each page leaves cyclic garbage, which is cheapest to free while it is young.
    gc.set_threshold(10_000, 10, 1_000)
    _context = BuildContext(project, store, OutputFolder(project.output, writes))
    _context.virtual_files.by_path = virtual_files


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_batch(stage: Stage[T], stage_input: str, sources: bytes) -> bytes:
    job = _context.job_of(stage, stage_input)
    return pack([_context.run_job(job, source) for source in unpack(sources, list[Source])])


def _compile_templates(worker: int, worker_count: int) -> None:
    for step in list(steps_for_templates(_context))[worker::worker_count]:
        take_step(step)
