"""A folder as a target."""

import filecmp
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from docbuild.publish.record import RECORD, Entry
from docbuild.publish.target import ConcurrentUpdate, Target
from docbuild.system.serialization import digest


class Folder(Target):
    def __init__(self, folder: Path) -> None:
        self.name = str(folder)
        self._folder = folder
        self._record: bytes | None = None

    def load(self) -> bytes | None:
        filecmp.clear_cache()
        self._record = self._read_record()
        self.sizes = dict(self._walk("")) if os.path.lexists(self._folder) else {}
        return self._record

    def _walk(self, prefix: str) -> Iterator[tuple[str, int]]:
        """A link counts as a file, so that nothing is written or removed through one."""
        for entry in list(os.scandir(self._folder / prefix)):
            if not entry.is_dir(follow_symlinks=False):
                with suppress(FileNotFoundError):
                    yield prefix + entry.name, entry.stat(follow_symlinks=False).st_size
            elif entry.name != ".git":
                # Such as `lost+found`. If the site has files there, writing them fails.
                with suppress(PermissionError, FileNotFoundError):
                    yield from self._walk(f"{prefix}{entry.name}/")

    def _read_record(self) -> bytes | None:
        with suppress(FileNotFoundError):
            return self.read(RECORD)
        return None

    def read(self, path: str) -> bytes:
        return (self._folder / path).read_bytes()

    def holds(self, path: str, file: Path, new: Entry, old: Entry | None) -> bool:
        there = self._folder / path
        return not there.is_symlink() and filecmp.cmp(file, there, shallow=False)

    def put(self, path: str, file: Path, entry: Entry) -> Entry:
        self._write(path, file)
        return entry

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        kept = {}
        for path in paths:
            try:
                (self._folder / path).unlink(missing_ok=True)
            except OSError as error:
                kept[path] = str(error.strerror)
            with suppress(OSError):
                for parent in Path(path).parents[:-1]:
                    (self._folder / parent).rmdir()
        return kept

    def save_record(self, data: bytes | None) -> None:
        if self._read_record() != self._record:
            raise ConcurrentUpdate
        if data is None:
            (self._folder / RECORD).unlink(missing_ok=True)
        else:
            self._write(RECORD, data)
        self._record = data

    def _write(self, path: str, content: bytes | Path) -> None:
        file = self._folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        # With the same name in every run, the draft that a killed one leaves is used up by the next.
        draft = file.with_name(f".docbuild-{digest(path)[:12]}.tmp")
        draft.unlink(missing_ok=True)
        try:
            if isinstance(content, Path):
                shutil.copyfile(content, draft)
            else:
                draft.write_bytes(content)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
