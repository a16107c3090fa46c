"""Decide what each output path is written from."""

import json
import os
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, Severity
from docbuild.output.folder import MANIFEST
from docbuild.project.config.hosting import NETLIFY
from docbuild.project.discovery import Source
from docbuild.project.files import folded
from docbuild.project.model import Project
from docbuild.system.atomic_write import read_file
from docbuild.system.paths import ignores_case
from docbuild.system.walk import files_below


class OutputOwners:
    """Gives each output path to one source, and reports a second source that wants it."""

    def __init__(self, project: Project, user_files: Mapping[str, str], report: FindingSink) -> None:
        """`user_files` is from `user_files_in_output`."""
        self._project = project
        self._user_files = user_files
        self._report = report
        self.owners: dict[str, str] = {}
        # The first spelling of each file and each folder, by the form that Windows and macOS see.
        self._file_spellings = {folded(path): path for path in user_files}
        self._folder_spellings: dict[str, str] = {}
        self._known_folders = {""}

    def reserve(self, output: str, source: str) -> bool:
        """Reserve an output path for a source, and return whether it got it. The first to ask does."""
        first_spelling = self._file_spellings.setdefault(folded(output), output)
        is_same_file = first_spelling == output or self._disk_ignores_case
        if not self._is_free(first_spelling if is_same_file else output, output, source):
            return False
        self.owners[output] = source
        if first_spelling != output:
            self._report_case_clash(output, first_spelling, source)
        self._check_case_of_folder(output.rpartition("/")[0], source)
        return True

    @cached_property
    def _disk_ignores_case(self) -> bool:
        return ignores_case(self._project.output)

    def _is_free(self, file: str, output: str, source: str) -> bool:
        """Whether nothing has `file`, which is what the disk calls `output`. Another owner is reported."""
        if self.owners.get(file, source) != source:
            message = f"`{output}` is already written from `{self.owners[file]}`"
            advice = None if file == output else f"on this disk it is the same file as `{file}`; rename one source"
            self._report(codes.DUPLICATE_OUTPUT_FILES.at(Location(source), message, advice))
        elif self._user_files.get(file, source) != source:
            other = "a source file" if self._user_files[file] else "a file that docbuild did not write"
            advice = "give the site a folder of its own, or move that file"
            self._report(codes.CANNOT_WRITE.at(Location(source), f"`{output}` would replace {other}", advice))
        return file not in self.owners and file not in self._user_files

    def _report_case_clash(self, output: str, other: str, source: str) -> None:
        message = f"`{output}` differs from `{other}` only in letter case"
        advice = "rename one: Windows, macOS and some hosts keep only one of the two"
        finding = codes.PATHS_DIFFER_IN_CASE.at(Location(source), message, advice)
        if self._project.hosting.host == NETLIFY:
            advice = "rename one: Netlify keeps only one of the two"
            finding = replace(finding, severity=Severity.WARNING, help=advice)
        self._report(finding)

    def _check_case_of_folder(self, folder: str, source: str) -> None:
        if folder in self._known_folders:
            return
        self._known_folders.add(folder)
        parent, _, name = folder.rpartition("/")
        self._check_case_of_folder(parent, source)
        other = self._folder_spellings.setdefault(folded(folder), folder)
        if other.rpartition("/")[2] != name:
            message = f"the folder `{folder}/` differs from `{other}/` only in letter case"
            advice = "spell them alike: Windows and macOS make them one folder, and a copy of that has dead links"
            self._report(codes.PATHS_DIFFER_IN_CASE.at(Location(source), message, advice))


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
