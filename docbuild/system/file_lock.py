"""Let one build at a time use a folder. The system lifts the lock when the process ends, however it ends."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from docbuild.diagnostics import codes

MAX_SECONDS = 600


@contextmanager
def locked(folder: Path, waiting: Callable[[], None]) -> Iterator[None]:
    """Lock a folder for the `with` block, and call `waiting` for as long as another build has it.

    Where the folder cannot be locked at all, as on some network drives, the build goes on without a lock.
    """
    try:
        descriptor = _open(folder)
    except OSError:
        descriptor = None
    try:
        deadline = time.monotonic() + MAX_SECONDS
        while descriptor is not None and _is_held_by_another(descriptor):
            if time.monotonic() > deadline:
                message = f"another build has used `{folder.name}` for over {MAX_SECONDS} seconds"
                raise codes.SITE_LOCKED.exception(None, message, "wait for it to end, or stop it")
            waiting()
            time.sleep(0.05)
        yield
    finally:
        if descriptor is not None:
            os.close(descriptor)


if sys.platform == "win32":
    import errno
    import msvcrt

    def _open(folder: Path) -> int:
        # Windows locks only files. This one goes away when the last build closes it.
        return os.open(folder / ".docbuild-lock", os.O_CREAT | os.O_RDWR | os.O_TEMPORARY)

    def _is_held_by_another(descriptor: int) -> bool:
        """Take the lock if it is free."""
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except OSError as error:
            # A drive that has no locks gives EINVAL. A held lock gives EACCES, or under Wine no number at all.
            return error.errno != errno.EINVAL
        return False

else:
    import fcntl

    def _open(folder: Path) -> int:
        return os.open(folder, os.O_RDONLY | os.O_DIRECTORY)

    def _is_held_by_another(descriptor: int) -> bool:
        """Take the lock if it is free."""
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return isinstance(error, BlockingIOError)
        return False
