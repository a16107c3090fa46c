"""Replace and remove files that another program has open, which Windows refuses at first.

A virus scanner or a search indexer lets go within moments. A web server may hold a file for much longer.
"""

import os
import stat
import time
from collections.abc import Callable
from pathlib import Path

PAUSES_SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4)
# Windows' ERROR_ACCESS_DENIED and ERROR_SHARING_VIOLATION.
_BUSY_ERRORS = (5, 32)
BUSY_ADVICE = "if another program has the file open, close it there"


def is_busy(error: OSError) -> bool:
    """Whether an error is one that Windows gives for a file that is open."""
    return getattr(error, "winerror", None) in _BUSY_ERRORS


def retry_while_busy(action: Callable[[], None]) -> None:
    """Do something to a file, and try again for a moment if the file is open. Raises OSError."""
    for seconds in PAUSES_SECONDS:
        try:
            action()
            return
        except OSError as error:
            if not is_busy(error):
                raise
        time.sleep(seconds)
    action()


def move_over(temporary: str | Path, file: str | Path) -> None:
    """Rename `temporary` to `file`. If `file` stays open elsewhere, it is written in place. Raises OSError."""
    try:
        retry_while_busy(lambda: os.replace(temporary, file))
    except OSError as error:
        if not (is_busy(error) and _is_file_of_its_own(file)):
            raise
        import shutil

        # Most programs that read a file let others write it, though not rename it.
        with open(temporary, "rb") as content, open(file, "r+b") as stream:
            shutil.copyfileobj(content, stream)
            stream.truncate()
        retry_while_busy(lambda: os.unlink(temporary))


def _is_file_of_its_own(file: str | Path) -> bool:
    """Whether writing into this file changes no other, as it would through a link."""
    try:
        status = os.lstat(file)
    except OSError:
        return False
    return stat.S_ISREG(status.st_mode) and status.st_nlink == 1
