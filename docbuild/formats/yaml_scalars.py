"""What an unquoted scalar means in YAML 1.2."""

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
    if text in WORDS:
        return WORDS[text]
    if text[0] not in NUMBER_STARTS or len(text) > 40 or not (number := _NUMBER.fullmatch(text)):
        return text
    value = int(text) if number["decimal"] else int(text, 0) if number["based"] else float(text)
    # What does not fit a machine number, such as a hash that looks like one, stays as typed.
    fits = abs(value) < 2**63 if isinstance(value, int) else abs(value) != float("inf")
    return value if fits else text


def usual_spelling(value: Any) -> Any:
    """A number or boolean as text; any other value as it is."""
    return str(value).lower() if isinstance(value, int | float) else value
