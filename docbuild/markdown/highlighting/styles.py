"""The class of each kind of token."""

from typing import Any

from pygments.token import STANDARD_TYPES

_UNCOLOURED = ("", "w", "n", "p", "x", "err", "go")


def style_of(kind: Any) -> str:
    """Pygments' short name, or nothing for a kind that has the colour of ordinary text."""
    while kind not in STANDARD_TYPES:
        kind = kind.parent
    return "" if STANDARD_TYPES[kind] in _UNCOLOURED else STANDARD_TYPES[kind]
