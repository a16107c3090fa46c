"""A parsed YAML or JSON text that can say where each of its values stands."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, Location
from docbuild.formats.pointer import ValuePath, from_pointer, to_pointer
from docbuild.formats.yaml_scalars import usual_spelling

if TYPE_CHECKING:
    from docbuild.formats.positions import Positions


@dataclass
class ParsedFile:
    """The value of a YAML or JSON text, with that text, so that positions can be found when a finding needs one."""

    value: Any
    text: str
    file: str
    # The lines of the file above the text, if that is a block such as front matter.
    lines_before: int = 0
    # Numbers and booleans that were typed in an unusual way, by the id of their container and their key.
    # None for JSON, where no value can be taken for another by lack of quotes.
    spellings: dict[tuple[int, str | int], str] | None = None
    # A warning for each key that is repeated, for a reader that learns only later whether to report them.
    repeats: tuple[Finding, ...] = ()

    @cached_property
    def _positions(self) -> "Positions":
        from docbuild.formats.positions import Positions

        return Positions(self.text)

    def raw_scalar(self, container: Any, key: str | int) -> Any:
        """Give `container[key]`, but a number or boolean of YAML as the text that was typed, such as `1.10`."""
        if self.spellings is None:
            return container[key]
        return self.spellings.get((id(container), key)) or usual_spelling(container[key])

    def locate(self, path: ValuePath, *, key: bool = False) -> Location:
        """Locate the value at `path`, or its key. If there is none, locate the nearest value around it."""
        line, column, length = self._positions.of(path, key=key)
        return Location(self.file, line + self.lines_before, column, length, to_pointer(path))

    def report_repeats(self, report: FindingSink) -> None:
        for finding in self.repeats:
            report(finding)

    def repeated_keys(self) -> list[ValuePath]:
        return list(self._positions.repeated_keys())

    def resolve_positions(self, location: Location) -> Location:
        """Turn a position within one of the values into a position in the file."""
        path = from_pointer(location.pointer or "")
        if not location.line:
            return self.locate(path)
        line, column = self._positions.within(path, location.line, location.column or 1)
        return Location(self.file, line + self.lines_before, column, location.length, location.pointer)

    def deferred_location(self, path: ValuePath, line: int = 0, column: int = 0, length: int = 0) -> Location:
        """Make a cheap location for something that may never be reported. `resolve_positions` completes it."""
        location = Location(self.file, line, column, length, to_pointer(path), in_value=True)
        # A block inside a Markdown file cannot be found again from the file's name alone.
        return self.resolve_positions(location) if self.lines_before else location


def repeated_key(key: str, location: Location) -> Finding:
    return codes.DUPLICATE_KEY.at(location, f"`{key}` is set twice; the last value is used")
