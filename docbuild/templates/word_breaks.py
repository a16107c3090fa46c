"""Let a long name break between its parts, and not in the middle of one."""

from functools import lru_cache
from html import escape

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html

_LONG_WORD = lazy_pattern(r"(\S{19,})")
_JOINT = lazy_pattern(r"(?<=[._/(<,])(?=\w)|(?<=[a-z0-9])(?=[A-Z])")


@lru_cache(maxsize=4096)
def with_breaks(name: str) -> Html:
    """Escape a name, and put `<wbr>` between the parts of each long word in it."""
    pieces = []
    # Splitting by a pattern with a group leaves the long words at the odd positions.
    for position, text in enumerate(_LONG_WORD.split(name)):
        parts = _JOINT.split(text) if position % 2 else [text]
        pieces.append("<wbr>".join(escape(part) for part in parts))
    return Html("".join(pieces))
