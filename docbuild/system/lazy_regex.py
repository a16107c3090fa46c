"""Regular expressions that are compiled on first use, since most builds need few of them."""

import re
from typing import Any, cast


class _LazyPattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self.pattern = pattern
        self._flags = flags

    def __getattr__(self, name: str) -> Any:
        # From now on the compiled pattern's own method is found, with no detour.
        member = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, member)
        return member


def lazy_pattern(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Stand in for `re.compile`, and compile only when the pattern is first used."""
    return cast(re.Pattern[str], _LazyPattern(pattern, flags))
