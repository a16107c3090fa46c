"""Let a long name break between its parts, and not in the middle of one."""

from functools import lru_cache
from html import escape

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html

_LONG_WORD = lazy_pattern(r"(\S{19,})")
_JOINT = lazy_pattern(r"(?<=[._/(<,])(?=\w)|(?<=[a-z0-9])(?=[A-Z])")


@lru_cache(maxsize=4096)
def with_breaks(name: str) -> Html:
    pieces = enumerate(_LONG_WORD.split(name))
    return Html(
        "".join("<wbr>".join(map(escape, _JOINT.split(text))) if n % 2 else escape(text) for n, text in pieces)
    )
