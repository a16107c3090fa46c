"""The worker processes. Only outcomes come back from them, never a page."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from types import GenericAlias
from typing import Any, TypeVar

from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.engine.context import BuildContext, Stage, TrackedResult
from docbuild.output.folder import OutputFolder
from docbuild.project.discovery import Source
from docbuild.project.job_result import JobResult
from docbuild.project.model import Project
from docbuild.system.gc_tuning import collect_rarely
from docbuild.system.serialization import pack, unpack

T = TypeVar("T")

_context: BuildContext


class Pool:
    def __init__(self, context: BuildContext, count: int) -> None:
        arguments = context.project, context.store, context.output.enabled
        self._count = count
        self._executor: Executor = ProcessPoolExecutor(count, initializer=_start, initargs=arguments)

    def run(self, stage: Stage[T], shared: str, batches: list[list[Source]]) -> Iterator[TrackedResult[T]]:
        generic: Any = JobResult
        shape = GenericAlias(list, GenericAlias(tuple, (generic[stage.shape], list[str])))
        # A read that many pages made is held once.
        reads: dict[str, str] = {}
        try:
            for future in as_completed(
                self._executor.submit(_run_batch, stage, shared, pack(batch)) for batch in batches
            ):
                for outcome, own in unpack(future.result(), shape):
                    yield outcome, list(map(reads.setdefault, own, own))
        except BrokenProcessPool:
            message = "a worker process ended before its work was done"
            raise codes.INTERNAL_ERROR.exception(
                None, message, "if memory ran out, use fewer workers with `-j`"
            ) from None

    def compile_templates(self) -> None:
        with suppress(BrokenProcessPool):
            for _ in range(self._count):
                self._executor.submit(_compile_templates)

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)


def _start(project: Project, store: Store, writes: bool) -> None:
    global _context
    # Ctrl-C reaches the whole process group, and is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    collect_rarely()
    _context = BuildContext(project, store, OutputFolder(project.output, writes))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_batch(stage: Stage[T], shared: str, sources: bytes) -> bytes:
    return pack([_context.run(stage, shared, source) for source in unpack(sources, list[Source])])


def _compile_templates() -> None:
    from docbuild.templates.jinja_engine import Jinja

    Jinja(_context.inputs.folders).compile_layout()
