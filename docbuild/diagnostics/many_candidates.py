"""Find what the author probably meant among very many names, in a time that hardly grows with their number."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property

from docbuild.diagnostics.suggest import Candidates

# Up to this many names are all compared with a word.
_FEW = 300
_NEIGHBOURS = 12


class ManyCandidates:
    """Compares a word only with the names that sort beside it, read forwards and read backwards.

    A slip leaves the start or the end of a name as it was, so the name is among those.
    """

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)

    def nearest(self, word: str) -> str | None:
        if len(self._names) <= _FEW:
            return self._all.nearest(word)
        lower = word.lower()
        positions = _beside(lower, self._forwards) | _beside(lower[::-1], self._backwards)
        return Candidates(self._names[position] for position in sorted(positions)).nearest(word)

    @cached_property
    def _all(self) -> Candidates:
        return Candidates(self._names)

    @cached_property
    def _forwards(self) -> list[tuple[str, int]]:
        return sorted((name.lower(), position) for position, name in enumerate(self._names))

    @cached_property
    def _backwards(self) -> list[tuple[str, int]]:
        return sorted((name.lower()[::-1], position) for position, name in enumerate(self._names))


def _beside(word: str, in_order: list[tuple[str, int]]) -> set[int]:
    place = bisect_left(in_order, (word, 0))
    return {position for _, position in in_order[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]}
