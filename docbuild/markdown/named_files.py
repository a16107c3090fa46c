"""Read the files that a text names in its includes and snippets."""

import posixpath
from collections.abc import Mapping
from urllib.parse import quote, unquote

from docbuild.diagnostics.finding import FindingError, Location
from docbuild.markdown.context import PageState
from docbuild.project.files import Files
from docbuild.project.variables import fill_variables


class NamedFiles:
    """Reads files by paths that start at the file `written_in`. A page reads each file once."""

    def __init__(self, files: Files, page: PageState, written_in: str, variables: Mapping[str, str]) -> None:
        self._variables = variables
        self._files = files
        self._page = page
        self._written_in = written_in

    def read(self, location: Location, *spellings: str) -> tuple[str, str | None]:
        """Give the source path that is named, and that file's text: None if it is missing, empty if it is refused.

        Of several spellings, the first that names a file is taken, percent-decoded if need be.
        """
        filled = [fill_variables(spelling, self._variables, self._page.report, location) for spelling in spellings]
        candidates = dict.fromkeys([*filled, *map(unquote, filled)])
        paths = [self._files.resolve(self._written_in, candidate) for candidate in candidates]
        for path in paths:
            text = self._read_once(path, location)
            if text is not None:
                return path, text
        return paths[0], None

    def exists(self, written: str) -> bool:
        """Tell whether a path names a file, of any kind."""
        try:
            return self._files.bytes(self._files.resolve(self._written_in, unquote(written))) is not None
        except FindingError:
            return False

    def find_in_any_case(self, written: str) -> str | None:
        """Give a path with the file name as it is on disk, or None if there is no such file in any letter case."""
        name = self._files.name_on_disk(self._files.resolve(self._written_in, written))
        path = posixpath.join(posixpath.dirname(written.replace("\\", "/")), name)
        return path if self.exists(quote(path)) else None

    def suggest(self, missing: str) -> str | None:
        """Give help for a source path that names no file."""
        return self._files.suggest(missing)

    def _read_once(self, path: str, location: Location) -> str | None:
        page = self._page
        if path not in page.files:
            try:
                text = self._files.text(path, page.report, location)
            except FindingError as failure:
                page.report(failure.finding)
                return ""
            page.files[path] = text
            page.budget.add(len(text or ""))
        return page.files[path]
