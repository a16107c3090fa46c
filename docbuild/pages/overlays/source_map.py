"""Which file each value of a merged document came from, since its links start there and its faults are there."""

from dataclasses import dataclass, field
from typing import Any

from docbuild.diagnostics.finding import Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, to_pointer
from docbuild.markdown.context import Heading
from docbuild.system.serialization import Html


@dataclass
class Origin:
    """A document, an overwrite section or a fragment."""

    data: ParsedFile
    # For each value that is prose in a Markdown file, the line before its first.
    prose: dict[ValuePath, int] = field(default_factory=dict)
    # What `*content` stands for.
    body: Html | None = None
    headings: list[Heading] = field(default_factory=list)
    # For each value that is prose or holds some, that line of the first.
    holds_prose: dict[ValuePath, int] = field(default_factory=dict)

    def add_prose(self, path: ValuePath, above: int) -> None:
        self.prose[path] = above
        for end in range(len(path) + 1):
            self.holds_prose.setdefault(path[:end], above)

    def place(self, path: ValuePath, line: int = 0, column: int = 0, length: int = 0) -> Location:
        """The place of a value, or of a position within it."""
        above = self.prose.get(path)
        if above is not None:
            return Location(self.data.file, above + line, column, length, to_pointer(path))
        below = self.holds_prose.get(path)
        return (
            self.data.deferred_location(path, line, column, length)
            if below is None
            else Location(self.data.file, below)
        )


@dataclass
class Patch:
    """New values for the object that defines a uid."""

    values: dict[str, Any]
    origin: Origin
    # Whether the body becomes `conceptual`. The author did not write that key, so it is not validated.
    adds_conceptual: bool = False


class SourceMap:
    def __init__(self, document: ParsedFile) -> None:
        self.document = Origin(document)
        self._taken: dict[ValuePath, tuple[int, Origin, ValuePath]] = {}
        self._count = 0

    def note(self, path: ValuePath, origin: Origin, path_there: ValuePath) -> None:
        self._count += 1
        self._taken[path] = self._count, origin, path_there

    def of(self, path: ValuePath) -> tuple[Origin, ValuePath]:
        """The origin of the value at `path`, and its path there."""
        around = [path[:end] for end in range(len(path) + 1) if path[:end] in self._taken] if self._taken else []
        if not around:
            return self.document, path
        latest = max(around, key=lambda outer: self._taken[outer][0])
        _, origin, start = self._taken[latest]
        return origin, start + path[len(latest) :]

    def place(self, path: ValuePath) -> Location:
        origin, path_there = self.of(path)
        return origin.place(path_there)
