"""The output folder. A file is replaced whole and only if it changed; only what a build wrote is ever removed."""

import json
import os
import stat
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.system.atomic_write import atomic_write, read_file, write_with_flags
from docbuild.system.busy_files import BUSY_ADVICE, is_busy, retry_while_busy
from docbuild.system.paths import folders_of, is_link, without_length_limit

MANIFEST = ".docbuild-manifest.json"
_MANIFEST_FORMAT = 1
# The new paths of a build that has not ended, as one JSON list a line.
_JOURNAL = ".docbuild-journal"
_UNUSABLE_SEGMENTS = frozenset(("", ".", "..", ".git"))


class FileInUse(FindingError):
    """A file cannot be changed, because another program has it open."""


class OutputFolder:
    """Writes and removes the files of a site, and keeps the manifest that lists them.

    When not `enabled`, as in `docbuild check`, it takes the same calls and touches nothing.
    """

    def __init__(self, folder: Path, enabled: bool) -> None:
        self.folder = folder
        self.enabled = enabled
        self._prefix = os.path.join(folder, "")
        self._safe_folders = {""}

    def file_of(self, path: str) -> str:
        """Return the name by which the system knows the file at an output path."""
        return without_length_limit(self._prefix + path)

    def write(self, path: str, content: bytes | Path, source: str | None = None) -> None:
        """Give an output path these bytes or a copy of this file, unless it has them. Raises FindingError."""

        def put(file: str) -> None:
            if not _has_content(file, content):
                parent = os.path.dirname(file)
                if not os.path.isdir(parent):
                    os.makedirs(parent, exist_ok=True)
                atomic_write(file, content, self._prefix)

        self._change(path, put, source)

    def exists(self, path: str) -> bool:
        return os.path.lexists(self.file_of(path))

    def remove(self, path: str) -> None:
        """Remove a file, and the folders that this leaves empty. Raises FindingError."""

        def unlink(file: str) -> None:
            with suppress(FileNotFoundError, NotADirectoryError):
                if not stat.S_ISDIR(os.lstat(file).st_mode):
                    retry_while_busy(lambda: os.unlink(file))
            with suppress(OSError):
                for folder in reversed(folders_of(path)):
                    os.rmdir(self.file_of(folder))

        self._change(path, unlink, None)

    def written_before(self) -> set[str]:
        """Return the paths that earlier builds wrote, from the manifest and the journal."""
        paths: list[object] = []
        with suppress(OSError):
            for line in read_file(self.file_of(_JOURNAL)).splitlines():
                with suppress(ValueError, TypeError, RecursionError):
                    paths += json.loads(line)
        return self.files_of_last_build() | self._usable(paths)

    def files_of_last_build(self) -> set[str]:
        """Return the paths of the last build that ran to its end, from the manifest."""
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            return self._usable(json.loads(read_file(self.file_of(MANIFEST)))["files"])
        return set()

    def _usable(self, paths: Iterable[object]) -> set[str]:
        return {path for path in paths if isinstance(path, str) and self._is_inside(path)}

    def append_journal(self, paths: Collection[str]) -> None:
        """Note paths before they are first written, so that the next build knows them if this one is killed."""

        def append(file: str) -> None:
            flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_NOFOLLOW", 0)
            write_with_flags(file, flags, f"\n{json.dumps(list(paths))}".encode())

        if paths:
            self._change(_JOURNAL, append, None)

    def write_manifest(self, paths: Collection[str]) -> None:
        """List the site's files for the next build. The journal is then no longer needed."""
        manifest = {"format": _MANIFEST_FORMAT, "files": sorted(paths)}
        self.write(MANIFEST, json.dumps(manifest, separators=(",\n", ": ")).encode())
        self.remove(_JOURNAL)

    def _change(self, path: str, change: Callable[[str], None], source: str | None) -> None:
        """Call `change` with the file of an output path. A failure is reported at `source`."""
        if not self._is_inside(path):
            raise _cannot_write(path, source, "it lies outside the site")
        if not self.enabled:
            return
        try:
            change(self.file_of(path))
        except OSError as error:
            finding = _cannot_write(path, source, error.strerror).finding
            if is_busy(error):
                raise FileInUse(replace(finding, help=BUSY_ADVICE)) from None
            raise FindingError(finding) from None

    def _is_inside(self, path: str) -> bool:
        """Whether a path stays within the output folder, with symbolic links resolved."""
        if "\0" in path or not _UNUSABLE_SEGMENTS.isdisjoint(path.lower().split("/")):
            return False
        if os.name == "nt" and ("\\" in path or ":" in path):
            return False
        return self._is_safe_folder(path.rpartition("/")[0])

    def _is_safe_folder(self, folder: str) -> bool:
        if folder not in self._safe_folders:
            for place in map(self.file_of, [*folders_of(folder), folder]):
                if is_link(place) and not os.path.join(os.path.realpath(place), "").startswith(self._prefix):
                    return False
            self._safe_folders.add(folder)
        return True


def _cannot_write(path: str, source: str | None, reason: str | None) -> FindingError:
    location = Location(source) if source else None
    return codes.CANNOT_WRITE.exception(location, f"cannot write `{path}`: {reason}")


def _has_content(file: str, content: bytes | Path) -> bool:
    try:
        status = os.lstat(file)
        if not stat.S_ISREG(status.st_mode):
            return False
        if isinstance(content, bytes):
            return status.st_size == len(content) and read_file(file) == content
        import filecmp

        filecmp.clear_cache()
        return filecmp.cmp(content, file, shallow=False)
    except OSError:
        return False
