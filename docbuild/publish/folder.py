"""A folder as a target."""

import filecmp
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from docbuild.publish.record import RECORD, FileRecord
from docbuild.publish.target import ConcurrentUpdate, PublishTarget
from docbuild.system.busy_files import move_over, retry_while_busy
from docbuild.system.paths import folder_without_length_limit, is_link
from docbuild.system.serialization import digest


class Folder(PublishTarget):
    """A folder on this machine, such as a web server's. Each file in it is replaced by a rename."""

    def __init__(self, folder: Path) -> None:
        self.name = str(folder)
        self._folder = folder_without_length_limit(folder)
        self._record: bytes | None = None

    def load(self) -> bytes | None:
        filecmp.clear_cache()
        self._record = self._read_record()
        self.sizes = dict(self._walk("")) if os.path.lexists(self._folder) else {}
        return self._record

    def _walk(self, prefix: str) -> Iterator[tuple[str, int]]:
        """Yield each path with its size. A symbolic link counts as a file, so that nothing goes through one."""
        for entry in list(os.scandir(self._folder / prefix)):
            if not entry.is_dir(follow_symlinks=False) or is_link(entry.path):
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

    def holds(self, path: str, file: Path, new: FileRecord, old: FileRecord | None) -> bool:
        existing = self._folder / path
        return not existing.is_symlink() and filecmp.cmp(file, existing, shallow=False)

    def put(self, path: str, file: Path, entry: FileRecord) -> FileRecord:
        self._write(path, file)
        return entry

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        kept = {}
        for path in paths:
            try:
                retry_while_busy(partial((self._folder / path).unlink, missing_ok=True))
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
        # The name is the same in every run, so the next run uses up a temporary file that a killed one left.
        temporary = file.with_name(f".docbuild-{digest(path)[:12]}.tmp")
        temporary.unlink(missing_ok=True)
        try:
            if isinstance(content, Path):
                shutil.copyfile(content, temporary)
            else:
                temporary.write_bytes(content)
            move_over(temporary, file)
        finally:
            temporary.unlink(missing_ok=True)
