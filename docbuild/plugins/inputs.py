"""How a plugin reads the project. Every read is tracked, which keeps a rebuild equal to a clean build."""

import json
from collections.abc import Callable, Sequence
from functools import cached_property

from msgspec.structs import replace

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.text import decode_file
from docbuild.links.xref_maps import ExternalUids, IndexedMap
from docbuild.project.config.node import ConfigNode
from docbuild.project.discovery import SourceFinder
from docbuild.project.files import AllowedRoots, Files
from docbuild.project.git import Repository, edit_url, read_checkout, remote_file
from docbuild.project.model import FileMapping, Project

# The kind of dependency. It differs from that of pages, which also see the documents that plugins make.
PROJECT_FILE = "project file"


class Inputs:
    """The project's files and config. Whatever reads through this runs again when what it read has changed.

    Paths start at the config's folder and use `/`. Only files of the repository, and of the folders that the config
    names, can be read.
    """

    def __init__(
        self, project: Project, tracker: DependencyTracker, xref_maps: Callable[[], list[IndexedMap]] = list
    ) -> None:
        self._project = project
        self._xref_maps = xref_maps
        self._bytes = tracker.input(PROJECT_FILE, lambda path: self._files.bytes(path), memoize=False)
        self._matches = tracker.input("files matching", self._find)
        self._config = tracker.value("config", lambda: project.config, fingerprint=lambda node: node.data.text)
        self._checkout = tracker.value("git remote", lambda: read_checkout(project))
        self._is_external = tracker.input("xref map holding", lambda uid: self._external_uids(uid) is not None)

    @property
    def config(self) -> ConfigNode:
        """The whole config."""
        return self._config()

    def read_bytes(self, path: str, named_at: Location | None = None) -> bytes | None:
        """Return a file's content, or None if there is no such file.

        If the file may not be read, this raises a FindingError at `named_at`.
        """
        try:
            return self._bytes(path)
        except FindingError as error:
            raise FindingError(replace(error.finding, location=named_at or Location(path))) from None

    def read_text(
        self, path: str, report: FindingSink = discard_finding, named_at: Location | None = None
    ) -> str | None:
        """Return a file's text, or None if there is no such file. A guessed encoding is reported to `report`."""
        data = self.read_bytes(path, named_at)
        return None if data is None else decode_file(data, path, report)

    def find(self, folder: str, patterns: Sequence[str], exclude: Sequence[str] = ()) -> list[str]:
        """Return the sorted paths of the files that match.

        The patterns start at `folder`, and are as in `content`.
        """
        return list(self._matches(json.dumps([folder, list(patterns), list(exclude)])))

    def edit_url(self, path: str, line: int = 1) -> str | None:
        """Return the URL of a line of a file at the project's git host, if that is known."""
        url = edit_url(self._checkout(), path, self.config["build"]["globalMetadata"].mapping())
        # Every host's URL ends with the number of the first line.
        return url and f"{url.removesuffix('1')}{line}"

    def remote_file(self, path: str) -> tuple[Repository, str] | None:
        """Return the `remote` and `ref` of the git repository that holds a file, and the file's path in it."""
        return remote_file(self._checkout(), path)

    def is_external_uid(self, uid: str) -> bool:
        """Tell whether one of the site's xref maps has this uid."""
        return self._is_external(uid)

    def _find(self, key: str) -> list[str]:
        mapping = _mapping_of(key)
        if not self._roots.contains(self._project.root / mapping.src):
            raise codes.OUTSIDE_REPOSITORY.exception(None, f"`{mapping.src}` is outside the repository")
        return [source.path for source in self._finder.sources([mapping])]

    @cached_property
    def _files(self) -> Files:
        return Files(self._project, DependencyTracker())

    @cached_property
    def _roots(self) -> AllowedRoots:
        return AllowedRoots(self._project)

    @cached_property
    def _finder(self) -> SourceFinder:
        return SourceFinder(self._project, discard_finding)

    @cached_property
    def _external_uids(self) -> ExternalUids:
        return ExternalUids(self._xref_maps())


def _mapping_of(key: str) -> FileMapping:
    folder, patterns, exclude = json.loads(key)
    return FileMapping(tuple(patterns), tuple(exclude), src="" if folder == "." else folder)


def files_read(inputs: Inputs) -> list[str]:
    """List the files that plugins have read or looked for in this process, for the preview to watch."""
    return inputs._bytes.keys


def patterns_searched(inputs: Inputs) -> list[FileMapping]:
    """List the patterns that plugins have searched in this process, for the preview to watch."""
    return [_mapping_of(key) for key in inputs._matches.keys]


def close_inputs(inputs: Inputs) -> None:
    if "_external_uids" in vars(inputs):
        inputs._external_uids.close()
