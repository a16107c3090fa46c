"""Find what the author probably meant."""

from collections import defaultdict
from collections.abc import Iterable


class Candidates:
    """Names that are indexed once, to find the nearest to each of many words."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = list(names)
        # By length: the names in lower case, and the position of each.
        self._folded: dict[int, tuple[list[str], list[int]]] = defaultdict(lambda: ([], []))
        for position, name in enumerate(map(str.lower, self._names)):
            folded, positions = self._folded[len(name)]
            folded.append(name)
            positions.append(position)

    def nearest(self, word: str) -> str | None:
        """Find the name that is a few typing slips away from `word`, letter case aside. Of equals, the first."""
        slips = _slips_allowed(word)
        word = word.lower()
        lengths = range(len(word) - slips, len(word) + slips + 1)
        groups = [self._folded[length] for length in lengths if length in self._folded]
        # Ruling a few names out by their letters saves a rebuild the import.
        if len(self._names) < 50 and not any(_shares_letters(word, folded, slips) for folded, _ in groups):
            return None
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        matches = []
        for folded, positions in groups:
            if found := process.extractOne(word, folded, scorer=OSA.distance, score_cutoff=slips):
                _, distance, index = found
                matches.append((distance, positions[index]))
        if not matches:
            return None
        _, position = min(matches)
        return self._names[position]


def _slips_allowed(word: str) -> int:
    if len(word) < 6:
        return min(1, len(word) - 1)
    return 2 if len(word) < 16 else 3


def _shares_letters(word: str, names: list[str], slips: int) -> bool:
    """Tell whether some name has nearly the letters of `word`. A slip brings at most one and loses one."""
    letters = set(word)
    return any(len(letters ^ set(name)) <= 2 * slips for name in names)


def nearest(word: str, candidates: Iterable[str]) -> str | None:
    return Candidates(candidates).nearest(word)


def hint(meant: str | None) -> str | None:
    return f"did you mean `{meant}`?" if meant else None


def did_you_mean(word: str, candidates: Iterable[str]) -> str | None:
    """Give the help line that names the candidate nearest to `word`. None if none is near, or if it is `word`."""
    meant = nearest(word, candidates)
    return None if meant == word else hint(meant)
