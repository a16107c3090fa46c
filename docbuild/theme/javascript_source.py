"""Change the layout of JavaScript without damaging its strings, template literals or regular expressions."""

import re
from collections.abc import Iterator
from functools import lru_cache

from docbuild.system.lazy_regex import lazy_pattern

_TOKEN = lazy_pattern(
    r"""
    (?P<line_comment>//[^\n]*)
    | /\*.*?\*/
    | "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+'
    # A slash starts a regular expression where an operand is due. Anywhere else it divides.
    | (?:[(,=:\[!&|?;>]|\b(?:return|case|typeof))\s*+/(?![/*])(?:[^/\\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*+\])++/
    | [`{}]
    """,
    re.S | re.X,
)
# From inside a template literal to its end, or to the start of its next substitution.
_TEMPLATE_TEXT = lazy_pattern(r"(?:[^`\\$]|\\.|\$(?!\{))*+(?P<end>`|\$\{|\\?\Z)", re.S)
_SPARE_SPACE = lazy_pattern(r"\s(?:(?<=[{}()\[\];,:=<>?&|*]\s)\s*+|\s*+(?=[{}()\[\];,:=<>?&|*]))")

# Stands for a line break that is inside a token.
_HIDDEN_BREAK = "\0"
# More than the theme has modules. A warm-up and a preview ask for the same ones again.
_MAX_REMEMBERED = 64


@lru_cache(maxsize=_MAX_REMEMBERED)
def to_logical_lines(source: str) -> str:
    """Remove the `//` comments, and hide the line breaks within template literals, strings and block comments."""
    return "".join(code + literal.replace("\n", _HIDDEN_BREAK) for code, literal in _code_and_literals(source))


def to_physical_lines(text: str) -> str:
    """Put back the line breaks that `to_logical_lines` hid."""
    return text.replace(_HIDDEN_BREAK, "\n")


@lru_cache(maxsize=_MAX_REMEMBERED)
def without_spare_spaces(source: str) -> str:
    """Remove the white space around punctuation. Each statement must end in a semicolon, as Prettier writes it."""
    return "".join(_SPARE_SPACE.sub("", code) + literal for code, literal in _code_and_literals(source))


def _code_and_literals(source: str) -> Iterator[tuple[str, str]]:
    """Yield each stretch of code with the literal or block comment that follows it. `//` comments are left out."""
    # What each open brace belongs to: `{` for a block or an object, and `${` for a substitution.
    open_braces: list[str] = []
    code_start = 0
    position = 0
    while token := _TOKEN.search(source, position):
        position = token.end()
        if token[0] == "{":
            open_braces.append("{")
            continue
        if token[0] == "}" and not (open_braces and open_braces.pop() == "${"):
            continue
        if token[0] in ("`", "}"):
            text = _TEMPLATE_TEXT.match(source, position)
            assert text is not None
            position = text.end()
            if text["end"] == "${":
                open_braces.append("${")
        literal = "" if token["line_comment"] else source[token.start() : position]
        yield source[code_start : token.start()], literal
        code_start = position
    yield source[code_start:], ""
