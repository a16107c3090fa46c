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
from docbuild.publish.record import RECORD, Entry
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import ConcurrentUpdate, Target

# The earliest day that a zip file can hold: 1 January 1980.
_TIME = 315_532_800
_USUAL_MODE = 0o644


def _gzip(stream: IO[bytes]) -> gzip.GzipFile:
    return gzip.GzipFile("", "wb", 6, stream, mtime=0)


_TAR_PACKERS: dict[str, Callable[[IO[bytes]], Any]] = {
    ".tar": nullcontext,
    ".tar.gz": _gzip,
    ".tgz": _gzip,
    ".tar.xz": partial(lzma.LZMAFile, mode="wb"),
    ".tar.bz2": partial(bz2.BZ2File, mode="wb"),
}
SUFFIXES = (".zip", *_TAR_PACKERS)


class _Member(NamedTuple):
    file: Path
    mode: int = _USUAL_MODE


class Archive(Target):
    is_atomic = True

    def __init__(self, file: Path, scratch: Scratch) -> None:
        self.name = str(file)
        self._file = file
        self._scratch = scratch
        self._suffix = next(suffix for suffix in SUFFIXES if file.name.lower().endswith(suffix))
        self._members: dict[str, _Member] = {}
        self._loaded: tuple[int, ...] = ()

    def load(self) -> bytes | None:
        self._members, self._loaded = {}, self._state()
        try:
            # An empty file is what `mktemp` leaves.
            if self._loaded and self._file.stat().st_size:
                self._read_zip() if self._suffix == ".zip" else self._read_tar()
        except (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, RuntimeError) as error:
            why = str(error).partition(":")[0]
            raise failure(f"`{self.name}` is not an archive that can be read: {why}", "delete it first") from None
        self.sizes = {path: member.file.stat().st_size for path, member in self._members.items()}
        return self.read(RECORD) if RECORD in self._members else None

    def _state(self) -> tuple[int, ...]:
        facts = self._file.stat() if self._file.exists() else None
        return (facts.st_ino, facts.st_mtime_ns, facts.st_size) if facts else ()

    def _read_zip(self) -> None:
        with zipfile.ZipFile(self._file) as archive:
            for member in (each for each in archive.infolist() if not each.is_dir()):
                mode = member.external_attr >> 16
                self._keep(member.filename, None if stat.S_ISLNK(mode) else archive.open(member), mode)

    def _read_tar(self) -> None:
        with tarfile.open(self._file) as archive:
            for member in (each for each in archive if not each.isdir()):
                self._keep(member.name, archive.extractfile(member) if member.isfile() else None, member.mode)

    def _keep(self, name: str, stream: IO[bytes] | None, mode: int) -> None:
        """The copy has a number for a name, so a member's name decides nothing on this machine."""
        if stream is None:
            raise failure(
                f"`{self.name}` holds `{name}`, which is no plain file and would be lost", "use a new name"
            )
        with stream, (file := self._scratch.new_file()).open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        self._members[name.removeprefix("./")] = _Member(file, mode & 0o777 or _USUAL_MODE)

    def read(self, path: str) -> bytes:
        return self._members[path].file.read_bytes()

    def holds(self, path: str, file: Path, new: Entry, old: Entry | None) -> bool:
        return filecmp.cmp(file, self._members[path].file, shallow=False)

    def put(self, path: str, file: Path, entry: Entry) -> Entry:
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
        draft = self._file.with_name(f".docbuild-{os.getpid()}.tmp")
        try:
            with draft.open("wb") as stream:
                self._write_zip(stream) if self._suffix == ".zip" else self._write_tar(stream)
            if self._state() != self._loaded:
                raise ConcurrentUpdate
            draft.replace(self._file)
        finally:
            draft.unlink(missing_ok=True)

    def _write_zip(self, stream: IO[bytes]) -> None:
        with zipfile.ZipFile(stream, "w") as archive:
            for path, member in sorted(self._members.items()):
                facts = zipfile.ZipInfo(path)
                facts.compress_type, facts.file_size = zipfile.ZIP_DEFLATED, member.file.stat().st_size
                facts.create_system, facts.external_attr = 3, (stat.S_IFREG | member.mode) << 16
                with member.file.open("rb") as source, archive.open(facts, "w") as copy:
                    shutil.copyfileobj(source, copy)

    def _write_tar(self, stream: IO[bytes]) -> None:
        with _TAR_PACKERS[self._suffix](stream) as packed, tarfile.open(fileobj=packed, mode="w") as archive:
            for path, member in sorted(self._members.items()):
                facts = tarfile.TarInfo(path)
                facts.size, facts.mode, facts.mtime = member.file.stat().st_size, member.mode, _TIME
                with member.file.open("rb") as source:
                    archive.addfile(facts, source)
