"""Join the patterns of a lexer's state into one, so that finding the next token is one call."""

import re
from collections.abc import Sequence
from itertools import count

_SYNTAX = re.compile(r"\\[1-9]|\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\((?!\?)", re.S)
_LEADING_FLAGS = re.compile(r"\(\?([ims]+)\)")
# Named and conditional groups, comments, other flags for the whole pattern, and references past the ninth group.
_UNJOINABLE = re.compile(r"\(\?(?:[P(#]|[a-zL]+\)|[a-z]*x)|(?<!\\)\\[1-9][0-9]")
_WORD_LIST = re.compile(r"(?:(?<=[^\\]\()|(?<=^\()|(?<=\(\?:))(?:[a-z]\w*+\|){8,}+[a-z]\w*+(?=\))")
_ALSO_EQUAL = {"i": "\u0130\u0131", "k": "\u212a", "s": "\u017f"}
_MANY_LETTERS = re.compile(r"([^\x00-\x7f])(?:-?+([^\x00-\x7f])){16,}")


def for_ascii(pattern: str, flags: int) -> str:
    """Give an equal pattern for ASCII text, without the lists of Unicode letters that are slow to compile."""
    # In another case, a few such letters are ASCII.
    return pattern if pattern.isascii() or flags & re.I else _MANY_LETTERS.sub(r"\1\2", pattern)


def can_be_joined(pattern: str, flags: int) -> bool:
    leading = _LEADING_FLAGS.match(pattern)
    return not flags & re.VERBOSE and not _UNJOINABLE.search(pattern, leading.end() if leading else 0)


def join(patterns: Sequence[str], flags: int) -> re.Pattern[str]:
    """Compile one pattern in which the first of `patterns` that matches wins. `lastgroup` is `r` and its index.

    That group is empty and comes last, because `re` skips a choice quickly only if it starts with a character.
    """
    choices = [f"{_enclosed(pattern, f'r{index}', flags)}(?P<r{index}>)" for index, pattern in enumerate(patterns)]
    return re.compile("|".join(choices), flags)


def _enclosed(pattern: str, name: str, flags: int) -> str:
    """Rewrite a pattern as one group, which captures only what it refers back to."""
    referred = {int(found[1]) for found in _SYNTAX.findall(pattern) if found[1:].isdigit()}
    numbers = count(1)

    def rewrite(found: re.Match[str]) -> str:
        if found[0] == "(":
            number = next(numbers)
            return f"(?P<{name}_{number}>" if number in referred else "(?:"
        return f"(?P={name}_{found[0][1]})" if found[0][1:] in "123456789" else found[0]

    any_case = bool(flags & re.I) and not re.search(r"\(\?[a-z]*-", pattern)
    pattern = _WORD_LIST.sub(lambda words: _by_first_letter(words[0], any_case), pattern)
    pattern = _SYNTAX.sub(rewrite, pattern)
    leading = _LEADING_FLAGS.match(pattern)
    return f"(?{leading[1]}:{pattern[leading.end() :]})" if leading else f"(?:{pattern})"


def _by_first_letter(words: str, any_case: bool) -> str:
    """Rewrite `ab|c|ad` as `a(?:b|d)|c(?:)`. Words that could both match keep their order."""
    rests: dict[str, list[str]] = {}
    for word in words.split("|"):
        rests.setdefault(word[0], []).append(word[1:])
    choices = []
    for letter, endings in rests.items():
        # `re` passes over a choice at once only if its first letter is matched exactly.
        first = f"(?-i:[{letter}{letter.upper()}{_ALSO_EQUAL.get(letter, '')}])" if any_case else letter
        choices.append(f"{first}(?:{'|'.join(endings)})")
    return "|".join(choices)
