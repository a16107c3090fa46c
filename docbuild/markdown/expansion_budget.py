"""A bound on how much a page can make of a little text, by saying the same thing again and again."""

from collections.abc import Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location

MAX_REPEATED = 2_000_000
# A URL or a title up to this length is not counted: repeating it costs little more than reading its label.
LONG_VALUE = 500


class ExpansionBudget:
    """Counts the characters that a page may still repeat.

    Each file that the page reads adds its size, so that using it once is free.
    """

    def __init__(self) -> None:
        self._left = MAX_REPEATED

    def add(self, characters: int) -> None:
        self._left += characters

    def consume_lines(self, lines: Iterable[str], location: Location) -> list[str]:
        """Count lines of code as they come, since a range can name the same ones many times."""
        taken = []
        for line in lines:
            self.consume(len(line) + 1, location)
            taken.append(line)
        return taken

    def consume(self, characters: int, location: Location) -> None:
        """Count repeated text. Raises FindingError once the page has too much of it."""
        self._left -= characters
        if self._left < 0:
            message = f"this page repeats more than {MAX_REPEATED:,} characters"
            advice = "includes, snippets, link definitions, abbreviations and padded table rows all count"
            raise codes.TOO_DEEP.exception(location, message, advice)
