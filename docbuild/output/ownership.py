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
    def __init__(self, user_files: Mapping[str, str], report: FindingSink) -> None:
        """`user_files` is from `user_files_in_output`."""
        self._user_files = user_files
        self._report = report
        self.owners: dict[str, str] = {}

    def reserve(self, output: str, source: str) -> bool:
        """Whether `source` may write `output`. The first to ask may."""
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
    """The user's files that lie in the output folder, by their path there. One that is no source has no name."""
    folders = {(project.root / mapping.src).resolve() for mapping in (*project.content, *project.resource)}
    if not any(folder.is_relative_to(project.output) for folder in (project.root, *folders)):
        return {}
    paths = {source.path for kind in sources for source in kind} | {project.config_file or ""}
    named = {inside: path for path in paths if (inside := path_in_site(project, path))}
    return dict.fromkeys(_hand_made_files(project.output, written_before), "") | named


def _hand_made_files(folder: Path, written: Set[str]) -> list[str]:
    """In a site that DocFX last built, they cannot be told from its output, which is there to be replaced."""
    if not os.path.lexists(folder / MANIFEST):
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            if json.loads(read_file(folder / "manifest.json"))["files"][0]["source_relative_path"]:
                return []
    return [
        path for path in files_below(folder, folder) if path not in written and not path.startswith(".docbuild")
    ]


def path_in_site(project: Project, source: str) -> str | None:
    file = Path(project.root, source).resolve()
    return file.relative_to(project.output).as_posix() if file.is_relative_to(project.output) else None
