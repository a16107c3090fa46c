"""The cache folder. Everything in it is checked by its digest, so damage costs time and nothing else."""

import os
import re
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import jinja2
import markdown_it
import pygments
import yaml

from docbuild.build.output import replace_file
from docbuild.diagnostics import codes
from docbuild.formats.packing import digest, pack, unpack

T = TypeVar("T")

_DIGEST = re.compile(r"[0-9a-f]{32}")


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._blobs = folder / "models"
        self.xref_folder = folder / "xref"

    def prepare(self) -> None:
        for folder in (self._folder, self._blobs, self.xref_folder):
            # A link committed in this place must not make a build write, or prune, somewhere else.
            if folder.is_symlink():
                raise OSError("the cache folder is a link")
            folder.mkdir(exist_ok=True)
        replace_file(self._folder / ".gitignore", b"*\n")

    def put(self, value: object) -> str:
        """Keep a value, and give the name to get it by."""
        data = pack(value)
        name = digest(data)
        try:
            if self._read(name) is None:
                replace_file(self._blobs / name, data)
        except OSError as error:
            raise codes.CANNOT_WRITE.problem(None, f"cannot write to the cache: {error.strerror}") from None
        return name

    def has(self, name: str) -> bool:
        return self._read(name) is not None

    def get(self, name: str, shape: Any) -> Any:
        data = self._read(name)
        if data is None:
            raise codes.UNREADABLE_FILE.problem(None, "the cache changed during the build", "build again")
        return unpack(data, shape)

    def _read(self, name: str) -> bytes | None:
        with suppress(OSError):
            if _DIGEST.fullmatch(name) and digest(data := (self._blobs / name).read_bytes()) == name:
                return data
        return None

    def keep_only(self, names: Collection[str]) -> None:
        with suppress(OSError):
            for name in os.listdir(self._blobs):
                if name not in names:
                    (self._blobs / name).unlink()

    def load_records(self, stage: str, shape: Any) -> Any:
        """What the last build saved, or None."""
        with suppress(OSError, ValueError):
            seal, _, data = (self._folder / f"{stage}.records").read_bytes().partition(b"\n")
            if seal == _seal(data):
                return unpack(data, shape)
        return None

    def save_records(self, stage: str, records: object) -> None:
        data = pack(records)
        with suppress(OSError):
            replace_file(self._folder / f"{stage}.records", _seal(data) + b"\n" + data)

    def memo(self, name: str, key: str, make: Callable[[], T], shape: type[T]) -> T:
        """What `make` gives, kept under `name` for as long as `key` stays the same."""
        generic: Any = tuple
        kept: tuple[str, T] | None = self.load_records(name, generic[str, shape])
        if kept is None or kept[0] != key:
            kept = key, make()
            self.save_records(name, kept)
        return kept[1]


@contextmanager
def open_store(folder: Path | None) -> Iterator[Store]:
    """The cache in `folder`; or a temporary one, if that is None or cannot be written."""
    store = Store(folder) if folder else None
    try:
        if store:
            store.prepare()
    except OSError:
        store = None
    if store:
        yield store
        return
    with TemporaryDirectory(prefix="docbuild-") as temporary:
        store = Store(Path(temporary))
        store.prepare()
        yield store


def _seal(data: bytes) -> bytes:
    return digest([_code_stamp(), digest(data)]).encode()


@cache
def _code_stamp() -> str:
    """Results hold only for the code that made them."""
    package = Path(__file__).parent.parent
    code = [file.read_bytes() for pattern in ("*.py", "*.js") for file in sorted(package.rglob(pattern))]
    libraries = [library.__version__ for library in (jinja2, markdown_it, pygments, yaml)]
    return digest([code, libraries, sys.version_info[:2]])
