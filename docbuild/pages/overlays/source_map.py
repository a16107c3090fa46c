"""Keep track of the file that each value of a merged document came from, for its links and its findings."""

from dataclasses import dataclass, field
from typing import Any

from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, to_pointer
from docbuild.markdown.context import Heading
from docbuild.system.serialization import Html


@dataclass
class Origin:
    """Where values were written: a document, an overwrite section or a fragment."""

    data: ParsedFile
    # For each value that is prose in a Markdown file, the line before its first.
    prose: dict[ValuePath, int] = field(default_factory=dict)
    # What `*content` stands for.
    body: Html | None = None
    headings: list[Heading] = field(default_factory=list)
    # For each value that is prose or holds some, the line before the first prose in it.
    holds_prose: dict[ValuePath, int] = field(default_factory=dict)

    def add_prose(self, path: ValuePath, above: int) -> None:
        self.prose[path] = above
        for end in range(len(path) + 1):
            self.holds_prose.setdefault(path[:end], above)

    def place(self, path: ValuePath, line: int = 0, column: int = 0, length: int = 0) -> Location:
        """Locate a value, or a position within it."""
        above = self.prose.get(path)
        if above is not None:
            return Location(self.data.file, above + line, column, length, to_pointer(path))
        below = self.holds_prose.get(path)
        if below is not None:
            return Location(self.data.file, below)
        return self.data.deferred_location(path, line, column, length)


class Patch(Struct):
    """New values for the object that defines a uid."""

    values: dict[str, Any]
    origin: Origin
    # Whether the body becomes `conceptual`. The author did not write that key, so it is not validated.
    adds_conceptual: bool = False


class SourceMap:
    """Tells the origin of each value of a document that patches were merged into."""

    def __init__(self, document: ParsedFile) -> None:
        self.document = Origin(document)
        # By the path of a merged value: its turn among the merges, its origin, and its path there.
        self._taken: dict[ValuePath, tuple[int, Origin, ValuePath]] = {}
        self._count = 0

    def note(self, path: ValuePath, origin: Origin, path_there: ValuePath) -> None:
        """Record that the value at `path` was taken from `path_there` in `origin`."""
        self._count += 1
        self._taken[path] = self._count, origin, path_there

    def of(self, path: ValuePath) -> tuple[Origin, ValuePath]:
        """Give the origin of the value at `path`, and its path there."""
        if not self._taken:
            return self.document, path
        around = [path[:end] for end in range(len(path) + 1) if path[:end] in self._taken]
        if not around:
            return self.document, path
        latest = max(around, key=lambda outer: self._taken[outer][0])
        _, origin, start = self._taken[latest]
        return origin, start + path[len(latest) :]

    def place(self, path: ValuePath) -> Location:
        origin, path_there = self.of(path)
        return origin.place(path_there)
