"""Find the few patterns that might match a path, so that many patterns and many paths take linear time."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

_WORD = re.compile(r"\w+")
# A class, an escape or braces, and all that follows.
_COMPLEX_PART = re.compile(r"[\[\\{].*", re.S)
_WHOLE_WORD = re.compile(r"(?<![\w*?])\w++(?![*?])")


class GlobIndex:
    """Files each pattern under the rarest word that it spells out, since every path that matches has that word."""

    def __init__(self, patterns: Sequence[str]) -> None:
        words = [_whole_words(pattern) for pattern in patterns]
        counts = Counter(word for own in words for word in own)
        # The patterns that spell out no word are under "".
        self._by_word: dict[str, list[int]] = defaultdict(list)
        for number, own in enumerate(words):
            self._by_word[min(own, key=counts.__getitem__, default="")].append(number)

    def candidates(self, path: str) -> list[int]:
        """Give the numbers of the patterns that might match, in order."""
        words = {"", *_WORD.findall(path.casefold())}
        return sorted(number for word in words for number in self._by_word.get(word, ()))


def _whole_words(pattern: str) -> list[str]:
    if pattern.startswith("!") or "|" in pattern:
        return []
    return _WHOLE_WORD.findall(_COMPLEX_PART.sub("*", pattern.casefold()))
