"""Refuse references that chain or multiply past what a validator, or a page, can follow."""

from collections.abc import Callable, Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.schema.model import Type

MAX_LINKS = 100
MAX_APPLIED = 100_000
_OF_THE_SAME_VALUE = ("if", "then", "else", "not", "dependencies", "dependentSchemas")


class ReferenceLimits:
    """Measures the links between types, and refuses too many.

    A link leads from one schema to another for the same value: `$ref`, `$extends`, `allOf`, a union.
    """

    def __init__(self, locate: Callable[[Type], Location]) -> None:
        self._locate = locate
        # For each type: its longest chain, and how many schemas it applies to a value.
        self._sizes: dict[Type, tuple[int, int]] = {}

    def check(self, types: Iterable[Type]) -> None:
        """Raise FindingError if one of the types is past a limit."""
        for schema_type in types:
            self._measure(schema_type, 0)

    def _measure(self, schema_type: Type, above: int) -> tuple[int, int]:
        if above > MAX_LINKS:
            raise too_long(self._locate(schema_type))
        if schema_type not in self._sizes:
            # A loop ends here, as it does in the validator.
            self._sizes[schema_type] = 0, 1
            links = 0
            count = 1
            for linked in links_of(schema_type):
                links_below, count_below = self._measure(linked, above + 1)
                links = max(links, links_below + 1)
                count += count_below
            self._sizes[schema_type] = links, count
            if links > MAX_LINKS:
                raise too_long(self._locate(schema_type))
            if count > MAX_APPLIED:
                message = f"by its references, this applies over {MAX_APPLIED:,} schemas to one value"
                raise codes.TOO_DEEP.exception(self._locate(schema_type), message)
        return self._sizes[schema_type]


def links_of(schema_type: Type) -> list[Type]:
    """List the other types that apply to the same value."""
    applied = [member for keyword, _, member in schema_type.applied if keyword in _OF_THE_SAME_VALUE]
    return [linked for linked in (schema_type.ref, *schema_type.bases, *schema_type.union, *applied) if linked]


def too_long(place: Location) -> FindingError:
    return codes.TOO_DEEP.exception(place, f"this is part of a chain of over {MAX_LINKS} references")
