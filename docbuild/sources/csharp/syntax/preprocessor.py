"""Apply `#if` and its kin, since the parser would keep every branch."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from docbuild.sources.csharp.syntax.lexing import COMMENT, LITERAL, blank

_DIRECTIVE = r"^[^\S\n]*+#[^\S\n]*+(?P<keyword>\w*+)(?P<argument>[^\n]*)"
# Code that is left out need not be C#, so there a directive counts even within what looks like a string.
_IN_SKIPPED_CODE = re.compile(_DIRECTIVE, re.M)
_IN_ACTIVE_CODE = re.compile(f"{_DIRECTIVE}|{COMMENT}|{LITERAL}", re.M)
_CONDITION_TOKEN = re.compile(r"\w+|&&|\|\||[=!]=|[!()]")
# From the loosest to the tightest.
_BINARY_OPERATORS = (("||",), ("&&",), ("==", "!="))


@dataclass
class _Conditional:
    """An `#if` that has not ended yet."""

    is_active: bool
    # Whether no later branch can be active.
    is_settled: bool


def preprocess(text: str, symbols: Iterable[str]) -> str:
    """Blank every directive, and the branches that are not taken. Line numbers stay."""
    if not _IN_SKIPPED_CODE.search(text):
        return text
    defined = {*symbols, "true"}
    conditionals: list[_Conditional] = []
    pieces = []
    position = 0
    while True:
        is_active = not conditionals or conditionals[-1].is_active
        directive = _next_directive(text, position, is_active)
        code = text[position : directive.start() if directive else len(text)]
        pieces.append(code if is_active else blank(code))
        if directive is None:
            return "".join(pieces)
        position = directive.end()
        argument = directive["argument"].partition("//")[0].strip()
        match directive["keyword"]:
            case "if":
                is_taken = is_active and _holds(argument, defined)
                conditionals.append(_Conditional(is_taken, is_settled=is_taken or not is_active))
            case "elif" | "else" as keyword if conditionals:
                current = conditionals[-1]
                current.is_active = not current.is_settled and (keyword == "else" or _holds(argument, defined))
                current.is_settled = current.is_settled or current.is_active
            case "endif" if conditionals:
                conditionals.pop()
            case "define" if is_active:
                defined.add(argument)
            case "undef" if is_active:
                defined.discard(argument)


def _next_directive(text: str, position: int, is_active: bool) -> re.Match[str] | None:
    pattern = _IN_ACTIVE_CODE if is_active else _IN_SKIPPED_CODE
    for found in pattern.finditer(text, position):
        if found["keyword"] is not None:
            return found
    return None


def _holds(condition: str, defined: set[str]) -> bool:
    # The next token is the last, where it is cheap to take.
    tokens = _CONDITION_TOKEN.findall(condition)[::-1]
    return _binary(tokens, defined, 0)


def _binary(tokens: list[str], defined: set[str], level: int) -> bool:
    if level == len(_BINARY_OPERATORS):
        return _operand(tokens, defined)
    value = _binary(tokens, defined, level + 1)
    while tokens and tokens[-1] in _BINARY_OPERATORS[level]:
        operator = tokens.pop()
        right = _binary(tokens, defined, level + 1)
        value = {"||": value or right, "&&": value and right, "==": value == right, "!=": value != right}[operator]
    return value


def _operand(tokens: list[str], defined: set[str]) -> bool:
    token = tokens.pop() if tokens else ""
    if token == "!":
        return not _operand(tokens, defined)
    if token != "(":
        return token in defined
    value = _binary(tokens, defined, 0)
    if tokens:
        tokens.pop()
    return value
