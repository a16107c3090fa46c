"""What an unquoted scalar means in YAML 1.2."""

import math
from typing import Any

from docbuild.system.lazy_regex import lazy_pattern

WORDS: dict[str, bool | None] = {
    spell(word): value
    for word, value in (("", None), ("~", None), ("null", None), ("true", True), ("false", False))
    for spell in (str.lower, str.title, str.upper)
}
NUMBER_STARTS = frozenset("0123456789+-.")
_NUMBER = lazy_pattern(
    r"(?P<decimal>[-+]?[0-9]+)|(?P<based>0x[0-9a-fA-F]+|0o[0-7]+)|[-+]?(?:\.[0-9]+|[0-9]+\.?[0-9]*+)(?:[eE][-+]?[0-9]+)?"
)


def plain_value(text: str) -> Any:
    """Give the null, boolean, number or text that an unquoted scalar stands for."""
    if text in WORDS:
        return WORDS[text]
    if text[0] not in NUMBER_STARTS or len(text) > 40:
        return text
    number = _NUMBER.fullmatch(text)
    if not number:
        return text
    # What does not fit a machine number, such as a hash that looks like one, stays as typed.
    if number["decimal"] or number["based"]:
        integer = int(text, 10 if number["decimal"] else 0)
        return integer if abs(integer) < 2**63 else text
    value = float(text)
    return text if math.isinf(value) else value


def usual_spelling(value: Any) -> Any:
    """Give a number or boolean as text, and any other value as it is."""
    return str(value).lower() if isinstance(value, int | float) else value
