"""The output folder. A file is replaced whole and only if it changed; only what a build wrote is ever removed."""

import filecmp
import json
import os
import shutil
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location, Problem
from docbuild.formats.packing import digest

MANIFEST = ".docbuild-manifest.json"
_MANIFEST_FORMAT = 1


def replace_file(file: Path, content: bytes | Path) -> None:
    """Give `file` these bytes, or those of another file, so that no reader sees it half written."""
    draft = file.with_name(f".docbuild-{os.getpid()}.tmp")
    try:
        if isinstance(content, Path):
            shutil.copyfile(content, draft)
        else:
            draft.write_bytes(content)
        draft.replace(file)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise


class OutputFolder:
    """When not `enabled`, it takes the same calls and touches nothing."""

    def __init__(self, folder: Path, enabled: bool) -> None:
        self.folder = folder
        self.enabled = enabled
        self._safe_folders: set[Path] = {folder}

    def write(self, path: str, content: bytes | Path, source: str | None = None) -> None:
        """Raises a Problem."""

        def put(file: Path) -> None:
            if not _holds(file, content):
                file.parent.mkdir(parents=True, exist_ok=True)
                replace_file(file, content)

        self._change(path, put, source)

    def has(self, path: str, content_digest: str) -> bool:
        try:
            return not self.enabled or digest((self.folder / path).read_bytes()) == content_digest
        except (OSError, ValueError):
            return False

    def exists(self, path: str) -> bool:
        return os.path.lexists(self.folder / path)

    def remove(self, path: str) -> None:
        def unlink(file: Path) -> None:
            with suppress(FileNotFoundError, NotADirectoryError, IsADirectoryError):
                file.unlink()
            with suppress(OSError):
                for parent in file.relative_to(self.folder).parents[:-1]:
                    (self.folder / parent).rmdir()

        self._change(path, unlink, None)

    def written_before(self) -> set[str]:
        with suppress(OSError, ValueError, KeyError, TypeError):
            paths = json.loads((self.folder / MANIFEST).read_bytes())["files"]
            return {path for path in paths if isinstance(path, str) and self._is_inside(path)}
        return set()

    def remember(self, paths: Collection[str]) -> None:
        manifest = {"format": _MANIFEST_FORMAT, "files": sorted(paths)}
        self.write(MANIFEST, json.dumps(manifest, indent=0).encode())

    def _change(self, path: str, change: Callable[[Path], None], source: str | None) -> None:
        def problem(why: str | None) -> Problem:
            return codes.CANNOT_WRITE.problem(Location(source) if source else None, f"cannot write `{path}`: {why}")

        if not self._is_inside(path):
            raise problem("it lies outside the site")
        try:
            if self.enabled:
                change(self.folder / path)
        except OSError as error:
            raise problem(error.strerror) from None

    def _is_inside(self, path: str) -> bool:
        steps = path.split("/")
        if "\0" in path or {"", ".", "..", ".git"}.intersection(steps):
            return False
        parent = (self.folder / path).parent
        if parent not in self._safe_folders and Path(os.path.realpath(parent)).is_relative_to(self.folder):
            self._safe_folders.add(parent)
        return parent in self._safe_folders


def _holds(file: Path, content: bytes | Path) -> bool:
    try:
        if isinstance(content, Path):
            filecmp.clear_cache()
            return filecmp.cmp(content, file, shallow=False)
        return file.stat().st_size == len(content) and file.read_bytes() == content
    except OSError:
        return False
