"""Prepare JavaScript for changes that go line by line, so that they cannot damage a template literal."""

import re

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

# Stands for a line break that is inside a token.
_HIDDEN_BREAK = "\0"


def to_logical_lines(source: str) -> str:
    """Remove the `//` comments, and hide the line breaks within template literals, strings and block comments."""
    pieces = []
    # What each open brace belongs to: `{` for a block or an object, and `${` for a substitution.
    open_braces: list[str] = []
    position = 0
    while token := _TOKEN.search(source, position):
        pieces.append(source[position : token.start()])
        position = token.end()
        if token["line_comment"]:
            continue
        closed_brace = open_braces.pop() if token[0] == "}" and open_braces else None
        if token[0] == "{":
            open_braces.append("{")
        elif token[0] == "`" or closed_brace == "${":
            text = _TEMPLATE_TEXT.match(source, position)
            assert text is not None
            position = text.end()
            if text["end"] == "${":
                open_braces.append("${")
        pieces.append(source[token.start() : position].replace("\n", _HIDDEN_BREAK))
    return "".join(pieces) + source[position:]


def to_physical_lines(text: str) -> str:
    """Put back the line breaks that `to_logical_lines` hid."""
    return text.replace(_HIDDEN_BREAK, "\n")
