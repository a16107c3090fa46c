"""Replace a file so that no reader sees it half written."""

import errno
import os
from contextlib import suppress
from pathlib import Path

from docbuild.system.busy_files import move_over

_PREFIX = ".docbuild-"
_SUFFIX = ".tmp"


def atomic_write(file: Path | str, content: bytes | Path, temporary_folder: Path | str | None = None) -> None:
    """Give `file` these bytes, or those of another file.

    They go to a temporary file in `temporary_folder`, or else beside `file`, which is then renamed.
    """
    temporary = os.path.join(temporary_folder or os.path.dirname(file), f"{_PREFIX}{os.getpid()}{_SUFFIX}")
    try:
        if isinstance(content, bytes):
            create_file(temporary, content)
        else:
            import shutil

            create_file(temporary, b"")
            shutil.copyfile(content, temporary)
        move_over(temporary, file)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(temporary)
        code = getattr(error, "errno", None)
        if code == errno.EEXIST and not os.path.lexists(temporary) and getattr(error, "filename2", None) is None:
            # A killed process with the same id had left the temporary file, and it is gone now.
            return atomic_write(file, content, temporary_folder)
        if code == errno.EXDEV and temporary_folder:
            # A rename cannot cross file systems.
            return atomic_write(file, content)
        raise


def create_file(file: str, content: bytes) -> None:
    """Write a new file. Raises FileExistsError if the name is taken, so that no symbolic link is followed."""
    write_with_flags(file, os.O_WRONLY | os.O_CREAT | os.O_EXCL, content)


def write_with_flags(file: str, flags: int, content: bytes) -> None:
    """Open a file with the flags of `os.open`, and write to it. This takes far less time than `open`."""
    descriptor = os.open(file, flags | getattr(os, "O_BINARY", 0), 0o666)
    try:
        rest = memoryview(content)
        while rest:
            rest = rest[os.write(descriptor, rest) :]
    finally:
        os.close(descriptor)


def remove_temporary_files(folder: Path) -> None:
    """Delete the temporary files that a killed build left in a folder."""
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(_PREFIX) and name.endswith(_SUFFIX) and name[len(_PREFIX) : -len(_SUFFIX)].isdigit():
                os.unlink(folder / name)


def read_file(file: Path | str) -> bytes:
    with open(file, "rb", buffering=0) as stream:
        return stream.read()
