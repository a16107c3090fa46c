"""Replace a file so that no reader sees it half written."""

import errno
import os
from contextlib import suppress
from pathlib import Path

_PREFIX, _SUFFIX = ".docbuild-", ".tmp"


def atomic_write(file: Path | str, content: bytes | Path, drafts: Path | str | None = None) -> None:
    """Give `file` these bytes, or those of another file. They are drafted in `drafts`, or else beside it."""
    draft = os.path.join(drafts or os.path.dirname(file), f"{_PREFIX}{os.getpid()}{_SUFFIX}")
    try:
        if isinstance(content, bytes):
            create_file(draft, content)
        else:
            import shutil

            create_file(draft, b"")
            shutil.copyfile(content, draft)
        os.replace(draft, file)
    except BaseException as error:
        with suppress(OSError):
            os.unlink(draft)
        code = getattr(error, "errno", None)
        if code == errno.EEXIST and not os.path.lexists(draft) and getattr(error, "filename2", None) is None:
            return atomic_write(file, content, drafts)
        if code == errno.EXDEV and drafts:
            return atomic_write(file, content)
        raise


def create_file(file: str, content: bytes) -> None:
    """Raises FileExistsError if anything has the name, so that no link is ever written through."""
    descriptor = os.open(file, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), 0o666)
    try:
        rest = memoryview(content)
        while rest:
            rest = rest[os.write(descriptor, rest) :]
    finally:
        os.close(descriptor)


def remove_temporary_files(folder: Path) -> None:
    """Those that a killed build left."""
    with suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(_PREFIX) and name.endswith(_SUFFIX) and name[len(_PREFIX) : -len(_SUFFIX)].isdigit():
                os.unlink(folder / name)


def read_file(file: Path | str) -> bytes:
    with open(file, "rb", buffering=0) as stream:
        return stream.read()
