"""A bound on how much a page can make of a little text, by saying the same thing again and again."""

from collections.abc import Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location

MAX_REPEATED = 2_000_000
# An address or a title that is shorter costs little more to repeat than its label does to read.
LONG_VALUE = 500


class ExpansionBudget:
    """In characters. Each file that the page reads adds its size, so that using it once is free."""

    def __init__(self) -> None:
        self._left = MAX_REPEATED

    def add(self, characters: int) -> None:
        self._left += characters

    def take(self, lines: Iterable[str], location: Location) -> list[str]:
        """Spend on lines of code as they come, since a range can name them many times."""
        taken = []
        for line in lines:
            self.spend(len(line) + 1, location)
            taken.append(line)
        return taken

    def spend(self, characters: int, location: Location) -> None:
        self._left -= characters
        if self._left < 0:
            message = f"this page repeats more than {MAX_REPEATED:,} characters"
            advice = "includes, snippets, link definitions, abbreviations and padded table rows all count"
            raise codes.TOO_DEEP.exception(location, message, advice)
