"""Decide what each output path is written from."""

import json
import os
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.output.folder import MANIFEST
from docbuild.project.discovery import Source
from docbuild.project.model import Project
from docbuild.system.atomic_write import read_file
from docbuild.system.walk import files_below


class OutputOwners:
    """Gives each output path to one source, and reports a second source that wants it."""

    def __init__(self, user_files: Mapping[str, str], report: FindingSink) -> None:
        """`user_files` is from `user_files_in_output`."""
        self._user_files = user_files
        self._report = report
        self.owners: dict[str, str] = {}

    def reserve(self, output: str, source: str) -> bool:
        """Reserve an output path for a source, and return whether it got it. The first to ask does."""
        if output in self.owners and self.owners[output] != source:
            message = f"`{output}` is already written from `{self.owners[output]}`"
            self._report(codes.DUPLICATE_OUTPUT_FILES.at(Location(source), message))
        elif self._user_files.get(output, source) != source:
            other = "a source file" if self._user_files[output] else "a file that docbuild did not write"
            advice = "give the site a folder of its own, or move that file"
            self._report(codes.CANNOT_WRITE.at(Location(source), f"`{output}` would replace {other}", advice))
        elif output not in self.owners and output not in self._user_files:
            self.owners[output] = source
            return True
        return False


def user_files_in_output(
    project: Project, sources: Iterable[list[Source]], written_before: Set[str]
) -> dict[str, str]:
    """Find the user's own files in the output folder, which a build must not replace.

    The result maps the path of each within that folder to its source path, or to "" if it is no source.
    """
    folders = {(project.root / mapping.src).resolve() for mapping in (*project.content, *project.resource)}
    if not any(folder.is_relative_to(project.output) for folder in (project.root, *folders)):
        return {}
    paths = {source.path for kind in sources for source in kind} | {project.config_file or ""}
    user_files = dict.fromkeys(_foreign_files(project.output, written_before), "")
    for path in paths:
        if output_path := path_in_site(project, path):
            user_files[output_path] = path
    return user_files


def _foreign_files(folder: Path, written: Set[str]) -> list[str]:
    """List the files that docbuild did not write.

    The list is empty if DocFX last built the folder, since its output is there to be replaced.
    """
    if not os.path.lexists(folder / MANIFEST):
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            if json.loads(read_file(folder / "manifest.json"))["files"][0]["source_relative_path"]:
                return []
    return [
        path for path in files_below(folder, folder) if path not in written and not path.startswith(".docbuild")
    ]


def path_in_site(project: Project, source: str) -> str | None:
    """Return the path of a source within the output folder, or None if it lies outside."""
    file = Path(project.root, source).resolve()
    return file.relative_to(project.output).as_posix() if file.is_relative_to(project.output) else None
