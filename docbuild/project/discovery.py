"""Which files the config's mappings take, and where each goes in the site."""

import os
import posixpath
from collections.abc import Iterator
from pathlib import Path

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.project.files import AllowedRoots
from docbuild.project.globs import Globs, exclusions
from docbuild.project.letter_case import DiskSpelling, case_advice
from docbuild.project.model import FileMapping, Project

_NEVER_SOURCES = (".git", ".docbuild")
# A folder with this file is one that the site was published to.
_PUBLISHED_COPY = ".docbuild-published.json"


class Source(Struct, frozen=True, array_like=True):
    """A file that a mapping of the config takes."""

    path: str
    # The file's place in the site, still with its own extension.
    dest: str
    group: str = ""

    @property
    def key(self) -> str:
        """What tells this source from all others, since one file may be built once in each group."""
        return source_key(self.group, self.path)


def source_key(group: str, path: str) -> str:
    return f"{group}\0{path}"


def split_source_key(key: str) -> tuple[str, str]:
    """Return the group and the path of a source's key."""
    group, _, path = key.partition("\0")
    return group, path


class SourceFinder:
    """Walks the project's folders for the files that mappings take. Each folder is listed only once."""

    def __init__(self, project: Project, report: FindingSink) -> None:
        self._project = project
        self._report = report
        self._allowed = AllowedRoots(project)
        self._site_folders = project.output, project.configured_output
        # The output folders that a pattern under `content` leads into.
        self.skipped_for_content: set[Path] = set()
        self._listings: dict[Path, list[os.DirEntry[str]]] = {}

    def sources(self, mappings: list[FileMapping]) -> list[Source]:
        """Find the sources, in the config's order and then by path. The first mapping to take a file has it."""
        found: dict[str, Source] = {}
        for mapping in mappings:
            self._check_letter_case(mapping)
            for below in sorted(self._matches(mapping)):
                source = Source(self._source_path(mapping, below), _joined(mapping.dest, below), mapping.group)
                found.setdefault(source.key, source)
        return list(found.values())

    def _check_letter_case(self, mapping: FileMapping) -> None:
        """A `src` that is missing may be one that is generated later, unless it is there in another letter case."""
        root = self._project.root
        if not os.path.isdir(root / mapping.src) and (real := DiskSpelling(root).other_than(mapping.src)):
            message = f"there is no folder `{mapping.src}`, so this mapping takes no file"
            self._report(codes.INVALID_GLOB.at(mapping.location, message, case_advice(real)))

    def _source_path(self, mapping: FileMapping, below: str) -> str:
        path = _joined(mapping.src, below)
        return self._allowed.shortest(path) if path.startswith("../") else path

    def _matches(self, mapping: FileMapping) -> Iterator[str]:
        """Yield the paths, from the mapping's `src`, of the files that it takes."""
        wanted = Globs(mapping.files, case=mapping.case, dot=mapping.dot)
        unwanted = exclusions(mapping.exclude, case=mapping.case, dot=mapping.dot)
        top = (self._project.root / mapping.src).resolve()
        # Each folder still to list, with the real folders that lead to it, which show a circle of links.
        pending: list[tuple[str, tuple[Path, ...]]] = [("", (top,))]
        while pending:
            prefix, folders = pending.pop()
            for entry in self._list(folders[-1], self._source_path(mapping, prefix)):
                below = prefix + entry.name
                is_link = entry.is_symlink()
                is_folder = os.path.isdir(entry) if is_link else entry.is_dir()
                if is_folder:
                    taken = wanted.may_match_below(below) and not unwanted.covers(below)
                else:
                    taken = wanted.match(below) and not unwanted.match(below)
                    taken = taken and (os.path.isfile(entry) if is_link else entry.is_file())
                if not taken or not self._is_usable(entry, self._source_path(mapping, below)):
                    continue
                if not is_folder:
                    yield below
                    continue
                real = Path(entry).resolve() if is_link else Path(entry)
                if real not in (*folders, *self._site_folders):
                    pending.append((below + "/", (*folders, real)))
                elif mapping in self._project.content:
                    self.skipped_for_content.add(real)

    def _is_usable(self, entry: os.DirEntry[str], path: str) -> bool:
        if entry.name in _NEVER_SOURCES:
            return False
        printable = path.encode(errors="replace").decode()
        if printable != path:
            self._report(
                codes.UNREADABLE_FILE.at(Location(printable), "the name is not valid Unicode", "rename it")
            )
            return False
        if entry.is_symlink() and not self._allowed.contains(entry.path):
            self._report(codes.OUTSIDE_REPOSITORY.at(Location(path), "this link leads out of the repository"))
            return False
        return True

    def _list(self, folder: Path, path: str) -> list[os.DirEntry[str]]:
        if folder not in self._listings:
            self._listings[folder] = []
            try:
                entries = list(os.scandir(folder))
                if folder == self._project.root or all(entry.name != _PUBLISHED_COPY for entry in entries):
                    self._listings[folder] = entries
            except (FileNotFoundError, NotADirectoryError):
                pass
            except OSError as error:
                self._report(codes.UNREADABLE_FILE.at(Location(path), f"cannot list the folder: {error.strerror}"))
        return self._listings[folder]


def _joined(folder: str, below: str) -> str:
    return posixpath.join(folder, below) if folder else below
