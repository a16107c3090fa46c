"""A zip or tar archive as a target. The same files always give the same bytes."""

import bz2
import filecmp
import gzip
import lzma
import os
import shutil
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

from docbuild.publish.failure import failure
from docbuild.publish.record import RECORD, FileRecord
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import ConcurrentUpdate, PublishTarget
from docbuild.system.busy_files import retry_while_busy

# The earliest day that a zip file can hold: 1 January 1980.
_MEMBER_TIME = 315_532_800
_DEFAULT_MODE = 0o644
# The `create_system` of a zip member whose attributes hold a Unix mode.
_ZIP_UNIX = 3


def _gzip(stream: IO[bytes]) -> gzip.GzipFile:
    return gzip.GzipFile("", "wb", 6, stream, mtime=0)


_TAR_COMPRESSORS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".tar": nullcontext,
    ".tar.gz": _gzip,
    ".tgz": _gzip,
    ".tar.xz": partial(lzma.LZMAFile, mode="wb"),
    ".tar.bz2": partial(bz2.BZ2File, mode="wb"),
}
SUFFIXES = (".zip", *_TAR_COMPRESSORS)


class _Member(NamedTuple):
    file: Path
    mode: int = _DEFAULT_MODE


class Archive(PublishTarget):
    """An archive file. It is unpacked into scratch files when loaded, and written anew by `finish`."""

    is_atomic = True

    def __init__(self, file: Path, scratch: Scratch) -> None:
        self.name = str(file)
        self._file = file
        self._scratch = scratch
        self._suffix = next(suffix for suffix in SUFFIXES if file.name.lower().endswith(suffix))
        self._members: dict[str, _Member] = {}
        self._stat_when_loaded: tuple[int, ...] = ()

    def load(self) -> bytes | None:
        self._members = {}
        self._stat_when_loaded = self._stat()
        try:
            # An empty file is what `mktemp` leaves.
            if self._stat_when_loaded and self._file.stat().st_size:
                self._unpack()
        except (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, RuntimeError) as error:
            why = str(error).partition(":")[0]
            raise failure(f"`{self.name}` is not an archive that can be read: {why}", "delete it first") from None
        self.sizes = {path: member.file.stat().st_size for path, member in self._members.items()}
        return self.read(RECORD) if RECORD in self._members else None

    def _stat(self) -> tuple[int, ...]:
        """Return numbers that change when someone replaces the archive. They are empty if there is none."""
        if not self._file.exists():
            return ()
        status = self._file.stat()
        return status.st_ino, status.st_mtime_ns, status.st_size

    def _unpack(self) -> None:
        if self._suffix == ".zip":
            self._read_zip()
        else:
            self._read_tar()

    def _read_zip(self) -> None:
        with zipfile.ZipFile(self._file) as archive:
            for member in archive.infolist():
                if not member.is_dir():
                    mode = member.external_attr >> 16
                    stream = None if stat.S_ISLNK(mode) else archive.open(member)
                    self._keep(member.filename, stream, mode)

    def _read_tar(self) -> None:
        with tarfile.open(self._file) as archive:
            for member in archive:
                if not member.isdir():
                    stream = archive.extractfile(member) if member.isfile() else None
                    self._keep(member.name, stream, member.mode)

    def _keep(self, name: str, stream: IO[bytes] | None, mode: int) -> None:
        """Copy a member to a numbered scratch file, so that its name never becomes a path on this machine."""
        if stream is None:
            raise failure(
                f"`{self.name}` holds `{name}`, which is no plain file and would be lost", "use a new name"
            )
        file = self._scratch.new_file()
        with stream, file.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        self._members[name.removeprefix("./")] = _Member(file, mode & 0o777 or _DEFAULT_MODE)

    def read(self, path: str) -> bytes:
        return self._members[path].file.read_bytes()

    def holds(self, path: str, file: Path, new: FileRecord, old: FileRecord | None) -> bool:
        return filecmp.cmp(file, self._members[path].file, shallow=False)

    def put(self, path: str, file: Path, entry: FileRecord) -> FileRecord:
        self._members[path] = _Member(file)
        return entry

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        for path in paths:
            del self._members[path]
        return {}

    def save_record(self, data: bytes | None) -> None:
        if data is None:
            self._members.pop(RECORD, None)
        else:
            self._members[RECORD] = _Member(self._scratch.file_with(data))

    def finish(self, summary: str) -> None:
        self._file.parent.mkdir(parents=True, exist_ok=True)
        temporary = self._file.with_name(f".docbuild-{os.getpid()}.tmp")
        try:
            with temporary.open("wb") as stream:
                if self._suffix == ".zip":
                    self._write_zip(stream)
                else:
                    self._write_tar(stream)
            if self._stat() != self._stat_when_loaded:
                raise ConcurrentUpdate
            # It is never written in place, since an archive that is cut short would lose all its members.
            retry_while_busy(lambda: os.replace(temporary, self._file))
        finally:
            temporary.unlink(missing_ok=True)

    def _write_zip(self, stream: IO[bytes]) -> None:
        with zipfile.ZipFile(stream, "w") as archive:
            for path, member in sorted(self._members.items()):
                header = zipfile.ZipInfo(path)
                header.compress_type = zipfile.ZIP_DEFLATED
                header.file_size = member.file.stat().st_size
                header.create_system = _ZIP_UNIX
                header.external_attr = (stat.S_IFREG | member.mode) << 16
                with member.file.open("rb") as source, archive.open(header, "w") as copy:
                    shutil.copyfileobj(source, copy)

    def _write_tar(self, stream: IO[bytes]) -> None:
        with _TAR_COMPRESSORS[self._suffix](stream) as packed, tarfile.open(fileobj=packed, mode="w") as archive:
            for path, member in sorted(self._members.items()):
                header = tarfile.TarInfo(path)
                header.size = member.file.stat().st_size
                header.mode = member.mode
                header.mtime = _MEMBER_TIME
                with member.file.open("rb") as source:
                    archive.addfile(header, source)
