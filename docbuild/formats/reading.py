"""Read a whole file, unless it is too large to build from."""

import errno
import os
import stat
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.system.limits import MAX_FILE_BYTES


def read_bounded(
    file: str | Path, shown: str, named_at: Location | None = None, most: int = MAX_FILE_BYTES
) -> bytes:
    """Read a file of up to `most` bytes.

    Raises FindingError for a larger one, which the message calls `shown`, and OSError as `open` does.
    """
    status = os.stat(file)
    # A pipe or a device may block for ever, or never end.
    if not stat.S_ISREG(status.st_mode) and not stat.S_ISDIR(status.st_mode):
        raise OSError(errno.EINVAL, "it is not a regular file")
    if status.st_size > most:
        message = f"`{shown}` is larger than {most >> 20} MB"
        raise codes.TOO_LARGE.exception(
            named_at, message, "only a resource, which is copied as it is, may be larger"
        )
    with open(file, "rb", buffering=0) as stream:
        return stream.readall()
