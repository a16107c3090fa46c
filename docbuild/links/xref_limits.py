"""Keep the cross references of one page from expanding without bound."""

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location

MAX_TEMPLATE_DEPTH = 20
MAX_TEMPLATE_EXPANSIONS = 50_000
# Expansions within other templates are how a small page could make a huge one, so they have a lower limit.
MAX_NESTED_EXPANSIONS = 5_000
MAX_XREF_OUTPUT = 30_000_000


class ExpansionCounter:
    """Counts the uses of xref templates in one page."""

    def __init__(self) -> None:
        self._expansions = 0
        self._nested_expansions = 0

    def count(self, depth: int, place: Location) -> None:
        """Count a use that lies within `depth` others. Raises FindingError past a limit."""
        self._expansions += 1
        if depth:
            self._nested_expansions += 1
        _check(depth + 1, MAX_TEMPLATE_DEPTH, "levels", place)
        _check(self._expansions, MAX_TEMPLATE_EXPANSIONS, "uses", place)
        _check(self._nested_expansions, MAX_NESTED_EXPANSIONS, "uses within each other", place)


def _check(count: int, limit: int, unit: str, place: Location) -> None:
    if count > limit:
        raise codes.TOO_DEEP.exception(place, f"xref templates expand past {limit:,} {unit} in one page")
