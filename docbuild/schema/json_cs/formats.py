"""The formats of JSON-CS."""

import re
import sys
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from functools import partial

TEXT = ("date", "time", "date-time", "duration", "email", "hostname", "ipv4", "ipv6", "regex", "uri", "uuid")
WHOLE = {f"int{bits}": (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for bits in (32, 64, 128)} | {
    f"uint{bits}": (0, 2**bits - 1) for bits in (32, 64, 128)
}
_LARGEST_FLOAT = 3.4028235e38
RANGES: dict[str, tuple[float, float]] = {
    **WHOLE,
    "float": (-_LARGEST_FLOAT, _LARGEST_FLOAT),
    "double": (-sys.float_info.max, sys.float_info.max),
}
NUMERIC = (*RANGES, "decimal")

_WHOLE_LITERAL = "-?(0|[1-9][0-9]*)"
_AMOUNT = "[0-9]+(?:[.,][0-9]+)?"
_DURATION = re.compile(
    f"P(?!$)(?:{_AMOUNT}W|(?:{_AMOUNT}Y)?(?:{_AMOUNT}M)?(?:{_AMOUNT}D)?"
    f"(?:T(?!$)(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?)"
)


def literal_pattern(name: str) -> str:
    """Return the pattern of a string that has this numeric format."""
    return f"^{_WHOLE_LITERAL}$" if name in WHOLE else rf"^{_WHOLE_LITERAL}(\.[0-9]+)?([eE][-+]?[0-9]+)?$"


def _holds_number(name: str, text: str) -> bool:
    if not re.fullmatch(literal_pattern(name), text):
        return False
    try:
        return name not in RANGES or Decimal(RANGES[name][0]) <= Decimal(text) <= Decimal(RANGES[name][1])
    except InvalidOperation:
        return False


# For the formats that JSON Schema lacks, or defines more narrowly.
CHECKS: dict[str, Callable[[str], bool]] = {
    **{name: partial(_holds_number, name) for name in NUMERIC},
    "duration": lambda text: bool(_DURATION.fullmatch(text)),
}
