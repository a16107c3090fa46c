"""Read the files that content names, within the repository and through the dependency tracker."""

import errno
import os
import posixpath
import stat
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from functools import cache, cached_property
from pathlib import Path
from unicodedata import normalize

from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.diagnostics.many_candidates import ManyCandidates
from docbuild.diagnostics.suggest import hint
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode_file
from docbuild.project.languages import Language
from docbuild.project.model import Project
from docbuild.system.paths import relative_path

# The kind of dependency that reading a file records.
FILE = "file"
_ABSENT = (errno.ENOENT, errno.ENOTDIR, errno.ENAMETOOLONG, errno.ELOOP, errno.EINVAL)


def folded(path: str) -> str:
    """Return a form that is equal for paths that are one file on Windows or macOS."""
    return normalize("NFC", path).lower()


def real_path(path: str, real_folders: dict[str, str]) -> str:
    """Do what `os.path.realpath` does, but resolve each folder only once. `real_folders` is the memo."""
    folder, name = os.path.split(path)
    if name in ("", ".", "..") or os.path.islink(path):
        return os.path.realpath(path)
    if folder not in real_folders:
        real_folders[folder] = os.path.join(os.path.realpath(folder), "")
    return real_folders[folder] + name


class AllowedRoots:
    """The folders that content may read: the repository, the config's folder and those that the config names."""

    def __init__(self, project: Project) -> None:
        self._root = project.root
        named = [mapping.src for mapping in (*project.content, *project.resource, *project.overwrite)]
        named += [template.value for template in project.templates]
        named += project.plugin_folders
        named += [language.folder for language in project.languages[1:]]
        if project.learn:
            named.append(project.learn.top)
        folders = {project.repository or project.root, *((project.root / name).resolve() for name in named)}
        self._real_folders: dict[str, str] = {}
        self._tops = [os.path.join(folder, "") for folder in folders]

    def contains(self, path: str | Path) -> bool:
        """Tell whether content may read `path`, once its symbolic links are resolved."""
        real = os.path.join(real_path(os.fspath(path), self._real_folders), "")
        # `.git/config` often holds the token that CI checked out with.
        return any(
            real.startswith(top) and ".git" not in real[len(top) :].lower().split(os.sep) for top in self._tops
        )

    def shortest(self, path: str) -> str:
        """Remove the detour from a path that climbs out of the config's folder and back in."""
        return relative_path(self._root / path, self._root)


class Files:
    """Reads files for content, by paths that start at the config's folder. Every read is a tracked dependency."""

    def __init__(
        self,
        project: Project,
        tracker: DependencyTracker,
        read_virtual: Callable[[str], bytes | None] = lambda path: None,
    ) -> None:
        """`read_virtual` gives the documents that plugins have made, which are read as if they were files."""
        self._read_virtual = read_virtual
        # The translation whose files take the place of the original's, if any.
        self.language: Language | None = None
        self._translation_of: Callable[[str], str] = lambda path: path
        self._root = project.root
        self._allowed = AllowedRoots(project)
        self.bytes = tracker.input(FILE, self._read, memoize=False)
        self._listing = cache(self._list)
        self._shortest = tracker.input("path", self._allowed.shortest)
        self._as_on_disk = tracker.input("spelling of", self._find_spelling)
        self.name_on_disk = tracker.input("name on disk of", self._find_name)
        self._neighbour = tracker.input("file near", self._find_neighbour)

    def in_language(self, language: Language, tracker: DependencyTracker) -> "Files":
        """Return a view in which `resolve` gives a file's translation, where there is one."""

        def translation_of(path: str) -> str:
            translated = language.to_translation(path)
            if translated and not translated.isascii():
                translated = self._find_spelling(translated)
            return translated if translated and os.path.isfile(self._root / translated) else path

        view = copy(self)
        view.language = language
        view._translation_of = tracker.input(f"translation into {language.code} of", translation_of)
        return view

    def original_of(self, path: str) -> str:
        """Return the original of a translated file. Any other path stays as it is."""
        return self.language.to_original(path) if self.language else path

    def resolve(self, written_in: str, written: str) -> str:
        """Return the source path that `written` names, from the file it is written in or from `~/`."""
        if self.language:
            return self._translation_of(self._resolve(self.language.to_original(written_in), written))
        return self._resolve(written_in, written)

    def _resolve(self, written_in: str, written: str) -> str:
        written = written.replace("\\", "/")
        joined = written[2:] if written.startswith("~/") else posixpath.join(posixpath.dirname(written_in), written)
        path = posixpath.normpath(joined)
        if "\0" in path:
            return path
        if path.startswith("../"):
            path = self._shortest(path)
        return path if path.isascii() else self._as_on_disk(path)

    def text(self, path: str, report: FindingSink, named_at: Location | None = None) -> str | None:
        """Return a file's text, or None if there is no such file. Raises FindingError if it cannot be read."""
        try:
            data = self.bytes(path)
        except FindingError as failure:
            raise FindingError(replace(failure.finding, location=named_at or Location(path))) from None
        return None if data is None else decode_file(data, path, report)

    def source_text(self, path: str, report: FindingSink) -> str:
        """Return the text of a source, which discovery has just found."""
        text = self.text(path, report)
        if text is None:
            raise codes.UNREADABLE_FILE.exception(Location(path), "the file went away during the build")
        return text

    def suggest(self, missing: str) -> str | None:
        """Return a hint that names a file with nearly this name in the same folder."""
        return hint(self._neighbour(missing))

    def _read(self, path: str) -> bytes | None:
        if path.startswith("/") or "\0" in path:
            return None
        if (virtual := self._read_virtual(path)) is not None:
            return virtual
        file = os.path.join(self._root, path)
        try:
            # Reading a pipe or a device could block for ever.
            if not stat.S_ISREG(os.stat(file).st_mode):
                return None
            if not self._allowed.contains(file):
                advice = "content may read the repository, without `.git`, and the folders that the config names"
                raise codes.OUTSIDE_REPOSITORY.exception(None, f"`{path}` is outside the repository", advice)
            return read_bounded(file, path)
        except OSError as error:
            if error.errno in _ABSENT:
                return None
            raise codes.UNREADABLE_FILE.exception(None, f"cannot read `{path}`: {error.strerror}") from None

    def _find_spelling(self, path: str) -> str:
        """Spell the accents of a path as they are on disk.

        macOS keeps an accent as a character of its own, and a keyboard joins it to its letter.
        """
        steps: list[str] = []
        for step in path.split("/"):
            steps.append(step if step.isascii() else self._listing("/".join(steps)).spelling_of(step))
        return "/".join(steps)

    def _find_name(self, path: str) -> str:
        """Spell the last part of a path in the letter case that it has on disk."""
        folder, name = posixpath.split(path)
        return self._listing(folder).in_any_case(name)

    def _find_neighbour(self, path: str) -> str | None:
        folder, name = posixpath.split(path)
        near = self._listing(folder).candidates.nearest(name)
        return None if near == name else near

    def _list(self, folder: str) -> "_Listing":
        place = os.path.join(self._root, folder)
        with suppress(OSError, ValueError):
            if self._allowed.contains(place):
                return _Listing(sorted(os.listdir(place)))
        return _Listing([])


class _Listing:
    """The names in one folder."""

    def __init__(self, names: list[str]) -> None:
        self._names = dict.fromkeys(names)

    def spelling_of(self, name: str) -> str:
        return name if name in self._names else self._by_joined_accents.get(normalize("NFC", name), name)

    def in_any_case(self, name: str) -> str:
        return name if name in self._names else self._by_folded_name.get(folded(name), name)

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {folded(name): name for name in reversed(self._names)}

    @cached_property
    def _by_joined_accents(self) -> dict[str, str]:
        return {normalize("NFC", name): name for name in reversed(self._names)}

    @cached_property
    def candidates(self) -> ManyCandidates:
        return ManyCandidates(name for name in self._names if name.isprintable())
