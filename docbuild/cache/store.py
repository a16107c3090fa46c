"""The cache folder. Everything in it is checked by its digest, so damage costs time and nothing else."""

import os
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import GenericAlias
from typing import Any, TypeVar

from docbuild.cache.code_version import code_version
from docbuild.diagnostics import codes
from docbuild.system.atomic_write import atomic_write, create_file, read_file, remove_temporary_files
from docbuild.system.file_lock import locked
from docbuild.system.serialization import digest, pack, unpack

T = TypeVar("T")

_DIGEST = re.compile(r"[0-9a-f]{32}")


class Store:
    """The cache folder. It holds blobs, such as pages, under their digests, and records under a name."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._blobs = os.path.join(folder, "models", "")
        self.xref_folder = folder / "xref"
        # When this build began, by the clock of the file system.
        self.opened_at = 0

    def prepare(self) -> None:
        """Create the folders. Raises OSError if they cannot be used."""
        for folder in (self.folder, Path(self._blobs), self.xref_folder):
            # A link committed in this place must not make a build write, or prune, somewhere else.
            if folder.is_symlink():
                raise OSError("the cache folder is a link")
            folder.mkdir(exist_ok=True)
        if not os.access(self.folder, os.W_OK):
            raise PermissionError

    def begin(self) -> None:
        """Clear up after a killed build and note the time. Call this after taking the lock."""
        remove_temporary_files(self.folder)
        with suppress(OSError):
            atomic_write(self.folder / ".gitignore", b"*\n")
            self.opened_at = os.stat(self.folder / ".gitignore").st_ctime_ns

    def put(self, value: object) -> str:
        """Store a value as a blob, and return the name to get it by."""
        return self.put_packed(pack(value))

    def put_packed(self, data: bytes) -> str:
        name = digest(data)
        try:
            try:
                create_file(self._blobs + name, data)
            except FileExistsError:
                if self._read(name) is None:
                    atomic_write(self._blobs + name, data)
        except OSError as error:
            raise codes.CANNOT_WRITE.exception(None, f"cannot write to the cache: {error.strerror}") from None
        return name

    def has(self, name: str) -> bool:
        return self._read(name) is not None

    def get(self, name: str, shape: Any) -> Any:
        return unpack(self.data(name), shape)

    def data(self, name: str) -> bytes:
        data = self._read(name)
        if data is None:
            raise codes.UNREADABLE_FILE.exception(None, "the cache changed during the build", "build again")
        return data

    def _read(self, name: str) -> bytes | None:
        data = _read_plain_file(self._blobs + name) if _DIGEST.fullmatch(name) else None
        return data if data is not None and digest(data) == name else None

    def keep_only(self, names: Collection[str]) -> None:
        """Delete every other blob."""
        with suppress(OSError):
            for name in os.listdir(self._blobs):
                if name not in names:
                    os.unlink(self._blobs + name)

    def load_records(self, name: str, shape: Any) -> Any:
        """Return what the last build saved under this name, or None if that is missing, damaged or foreign."""
        content = _read_plain_file(self.folder / f"{name}.records") or b""
        checksum, _, data = content.partition(b"\n")
        # Records may be large, and this is a copy of them.
        del content
        with suppress(ValueError):
            if checksum and checksum == self._checksum(data):
                return unpack(data, shape)
        return None

    def save_records(self, name: str, records: object) -> None:
        data = pack(records)
        with suppress(OSError):
            atomic_write(self.folder / f"{name}.records", self._checksum(data) + b"\n" + data)

    def memo(self, name: str, key: str, make: Callable[[], T], shape: type[T]) -> T:
        """Return what `make` gives, and keep it under `name` for as long as `key` stays the same."""
        kept: tuple[str, T] | None = self.load_records(name, GenericAlias(tuple, (str, shape)))
        if kept is None or kept[0] != key:
            kept = key, make()
            self.save_records(name, kept)
        return kept[1]

    def _checksum(self, data: bytes) -> bytes:
        """Digest records together with the code that made them, so that those of other code count as damaged."""
        return digest([code_version(self.folder), digest(data)]).encode()


@contextmanager
def open_store(folder: Path | None, waiting: Callable[[], None]) -> Iterator[Store]:
    """Open and lock the cache in `folder`, or a temporary one if that is None or cannot be written."""
    store = Store(folder) if folder else None
    try:
        if store:
            store.prepare()
    except OSError:
        store = None
    if store:
        with locked(store.folder, waiting):
            store.begin()
            yield store
        return
    from tempfile import TemporaryDirectory

    try:
        temporary = TemporaryDirectory(prefix="docbuild-", ignore_cleanup_errors=True)
        store = Store(Path(temporary.name))
        store.prepare()
    except OSError as error:
        raise codes.CANNOT_WRITE.exception(None, f"cannot make a temporary folder: {error.strerror}") from None
    with temporary:
        yield store


def _read_plain_file(file: Path | str) -> bytes | None:
    # A link to a pipe or a device could block for ever.
    with suppress(OSError):
        return read_file(file) if os.path.isfile(file) else None
    return None
