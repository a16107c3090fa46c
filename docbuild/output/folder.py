"""The output folder. A file is replaced whole and only if it changed; only what a build wrote is ever removed."""

import json
import os
import stat
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.system.atomic_write import atomic_write, read_file

MANIFEST = ".docbuild-manifest.json"
_MANIFEST_FORMAT = 1
# The new paths of a build that has not ended, as one JSON list a line.
_JOURNAL = ".docbuild-journal"
_UNUSABLE_SEGMENTS = frozenset(("", ".", "..", ".git"))


class OutputFolder:
    """Writes and removes the files of a site, and keeps the manifest that lists them.

    When not `enabled`, as in `docbuild check`, it takes the same calls and touches nothing.
    """

    def __init__(self, folder: Path, enabled: bool) -> None:
        self.folder = folder
        self.enabled = enabled
        self.prefix = os.path.join(folder, "")
        self._safe_folders = {""}

    def write(self, path: str, content: bytes | Path, source: str | None = None) -> None:
        """Give an output path these bytes or a copy of this file, unless it has them. Raises FindingError."""

        def put(file: str) -> None:
            if not _has_content(file, content):
                parent = os.path.dirname(file)
                if not os.path.isdir(parent):
                    os.makedirs(parent, exist_ok=True)
                atomic_write(file, content, self.prefix)

        self._change(path, put, source)

    def exists(self, path: str) -> bool:
        return os.path.lexists(self.prefix + path)

    def remove(self, path: str) -> None:
        """Remove a file, and the folders that this leaves empty. Raises FindingError."""

        def unlink(file: str) -> None:
            with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError):
                os.unlink(file)
            with suppress(OSError):
                for parent in Path(path).parents[:-1]:
                    (self.folder / parent).rmdir()

        self._change(path, unlink, None)

    def written_before(self) -> set[str]:
        """Return the paths that earlier builds wrote, from the manifest and the journal."""
        paths: list[object] = []
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            paths += json.loads(read_file(self.prefix + MANIFEST))["files"]
        with suppress(OSError):
            for line in read_file(self.prefix + _JOURNAL).splitlines():
                with suppress(ValueError, TypeError, RecursionError):
                    paths += json.loads(line)
        return {path for path in paths if isinstance(path, str) and self._is_inside(path)}

    def append_journal(self, paths: Collection[str]) -> None:
        """Note paths before they are first written, so that the next build knows them if this one is killed."""

        def append(file: str) -> None:
            flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_NOFOLLOW", 0)
            with open(os.open(file, flags, 0o666), "w", encoding="ascii") as journal:
                journal.write(f"\n{json.dumps(list(paths))}")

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
            change(self.prefix + path)
        except OSError as error:
            raise _cannot_write(path, source, error.strerror) from None

    def _is_inside(self, path: str) -> bool:
        """Whether a path stays within the output folder, with symbolic links resolved."""
        if "\0" in path or not _UNUSABLE_SEGMENTS.isdisjoint(path.lower().split("/")):
            return False
        if os.name == "nt" and ("\\" in path or ":" in path):
            return False
        parent = path.rpartition("/")[0]
        if parent not in self._safe_folders:
            real_parent = os.path.join(os.path.realpath(self.prefix + parent), "")
            if not real_parent.startswith(self.prefix):
                return False
            self._safe_folders.add(parent)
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
