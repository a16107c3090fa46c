"""Make up a text that matches a regular expression."""

import re
import string
import warnings
from functools import lru_cache
from importlib import import_module
from typing import Any

# Python has no public parser of regular expressions. Every text made with this one is checked by the validator.
_parser = import_module("re._parser")
_ALPHABET = string.ascii_lowercase + "1234567890" + string.ascii_uppercase + "-_. " + string.punctuation
_CATEGORIES = {
    "CATEGORY_DIGIT": r"\d", "CATEGORY_NOT_DIGIT": r"\D", "CATEGORY_WORD": r"\w", "CATEGORY_NOT_WORD": r"\W",
    "CATEGORY_SPACE": r"\s", "CATEGORY_NOT_SPACE": r"\S",
}  # fmt: skip
_UNICODE_CLASS = re.compile(r"\\p\{(\w*)[^}]*\}")
_MAX_LENGTH = 2000


def text_matching(pattern: str, repeats: int, variant: int = 0) -> str | None:
    """Make up a text for a pattern, or return None if the pattern cannot be read.

    Each repeated part occurs `repeats` times, as far as the pattern allows. Another `variant` picks other
    characters. Lookarounds are not heeded, so the text may not match.
    """
    parsed = _parse(pattern)
    if parsed is None:
        return None
    return _TextMaker(repeats, variant).text(parsed)


@lru_cache(maxsize=512)
def _parse(pattern: str) -> Any:
    # ECMAScript's named groups and Unicode classes are not Python's.
    pattern = re.sub(r"\(\?<(?=\w)", "(?P<", pattern)
    pattern = _UNICODE_CLASS.sub(lambda found: {"Lu": "A", "N": "1", "Nd": "1"}.get(found[1], "a"), pattern)
    with warnings.catch_warnings(action="ignore"):
        try:
            return _parser.parse(pattern)
        except (re.error, OverflowError, RecursionError):
            return None


class _TextMaker:
    def __init__(self, repeats: int, variant: int) -> None:
        self._repeats = repeats
        self._variant = variant
        self._groups: dict[int, str] = {}

    def text(self, sequence: Any) -> str:
        return "".join(self._piece(str(operator), argument) for operator, argument in sequence)[:_MAX_LENGTH]

    def _piece(self, operator: str, argument: Any) -> str:
        match operator:
            case "LITERAL":
                return chr(argument)
            case "ANY":
                return self._one_of([("NEGATE", None)])
            case "NOT_LITERAL":
                return self._one_of([("NEGATE", None), ("LITERAL", argument)])
            case "IN":
                return self._one_of([(str(name), value) for name, value in argument])
            case "BRANCH":
                branches = argument[1]
                return self.text(branches[self._variant % len(branches)])
            case "SUBPATTERN":
                self._groups[argument[0]] = self.text(argument[-1])
                return self._groups[argument[0]]
            case "GROUPREF":
                return self._groups.get(argument, "")
            case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
                fewest, most, repeated = argument
                text = self.text(repeated)
                count: int = min(max(fewest, self._repeats), most, _MAX_LENGTH // max(len(text), 1))
                return text * count
        return ""

    def _one_of(self, members: list[tuple[str, Any]]) -> str:
        """Pick a character of a class, a plain one if there is any."""
        is_negated = members[0][0] == "NEGATE"
        choices = [character for character in _ALPHABET if _is_among(character, members) != is_negated]
        if choices:
            return choices[self._variant % len(choices)]
        name, value = members[0]
        if name == "RANGE":
            return chr(value[0])
        return chr(value) if name == "LITERAL" else ""


def _is_among(character: str, members: list[tuple[str, Any]]) -> bool:
    for name, value in members:
        if name == "LITERAL" and ord(character) == value:
            return True
        if name == "RANGE" and value[0] <= ord(character) <= value[1]:
            return True
        if name == "CATEGORY" and re.match(_CATEGORIES[str(value)], character):
            return True
    return False
