"""Run a function in a copy of this process, for what it leaves on disk."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, Self


def can_fork() -> bool:
    """Tell whether a copy of this process is safe. Windows has none, and macOS's libraries may crash in one."""
    return sys.platform == "linux" and threading.active_count() == 1


class SideProcess:
    """A forked process that calls `work` and ends. Its failure is not reported: the caller must check its results.

    The end of the `with` block waits for it, or kills it after an exception.
    """

    def __init__(self, work: Callable[[], object]) -> None:
        self._work = work
        self._id: int | None = None

    def __enter__(self) -> Self:
        # What is still buffered would be printed by both processes.
        _flush_streams()
        # Nothing is written to this pipe. It closes when this process ends, even if it is killed.
        read_end, self._write_end = os.pipe()
        with suppress(OSError):
            self._id = os.fork()
        if self._id == 0:
            self._work_and_end(read_end)
        os.close(read_end)
        return self

    def __exit__(self, exception_type: type[BaseException] | None, *details: object) -> None:
        try:
            if exception_type is None:
                self._wait(0)
        finally:
            if self._id is not None:
                os.kill(self._id, signal.SIGKILL)
                self._wait(0)
            os.close(self._write_end)

    def is_running(self) -> bool:
        self._wait(os.WNOHANG)
        return self._id is not None

    def _wait(self, options: int) -> None:
        try:
            has_ended = self._id is None or os.waitpid(self._id, options)[0] != 0
        except ChildProcessError:
            # The program that embeds docbuild has the system dispose of its child processes.
            has_ended = True
        if has_ended:
            self._id = None

    def _work_and_end(self, read_end: int) -> NoReturn:
        try:
            os.close(self._write_end)
            threading.Thread(target=_end_when_closed, args=[read_end], daemon=True).start()
            self._work()
            _flush_streams()
        finally:
            # The callers' clean-up, such as that of locks and temporary folders, is the parent's.
            os._exit(0)


def _end_when_closed(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(1)


def _flush_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
