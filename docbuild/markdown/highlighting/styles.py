"""The class of each kind of token."""

from typing import Any

from pygments.token import STANDARD_TYPES

_PLAIN = ("", "w", "n", "p", "x", "err", "go")


def style_of(kind: Any) -> str:
    """Give Pygments' short class name for a kind of token, or "" if it looks like ordinary text."""
    while kind not in STANDARD_TYPES:
        kind = kind.parent
    return "" if STANDARD_TYPES[kind] in _PLAIN else STANDARD_TYPES[kind]
