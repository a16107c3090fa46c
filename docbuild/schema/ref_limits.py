"""Refuse references that chain or multiply past what a validator, or a page, can follow."""

from collections.abc import Callable, Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.schema.model import Type

MAX_LINKS = 100
MAX_APPLIED = 100_000
_OF_THE_SAME_VALUE = ("if", "then", "else", "not", "dependencies", "dependentSchemas")


class Chains:
    """A link is a way from one schema to another for the same value: `$ref`, `$extends`, `allOf`, a union."""

    def __init__(self, locate: Callable[[Type], Location]) -> None:
        self._locate = locate
        # For each type: its longest chain, and how many schemas it applies to a value.
        self._sizes: dict[Type, tuple[int, int]] = {}

    def check(self, types: Iterable[Type]) -> None:
        """Raises FindingError."""
        for kind in types:
            self._measure(kind, 0)

    def _measure(self, kind: Type, above: int) -> tuple[int, int]:
        if above > MAX_LINKS:
            raise too_long(self._locate(kind))
        if kind not in self._sizes:
            # A loop ends here, as it does in the validator.
            self._sizes[kind] = 0, 1
            sizes = [self._measure(each, above + 1) for each in links_of(kind)]
            links, count = max((each + 1 for each, _ in sizes), default=0), 1 + sum(each for _, each in sizes)
            self._sizes[kind] = links, count
            if links > MAX_LINKS:
                raise too_long(self._locate(kind))
            if count > MAX_APPLIED:
                message = f"by its references, this applies over {MAX_APPLIED:,} schemas to one value"
                raise codes.TOO_DEEP.exception(self._locate(kind), message)
        return self._sizes[kind]


def links_of(kind: Type) -> list[Type]:
    applied = (each for keyword, _, each in kind.applied if keyword in _OF_THE_SAME_VALUE)
    return [each for each in (kind.ref, *kind.bases, *kind.union, *applied) if each]


def too_long(place: Location) -> FindingError:
    return codes.TOO_DEEP.exception(place, f"this is part of a chain of over {MAX_LINKS} references")
