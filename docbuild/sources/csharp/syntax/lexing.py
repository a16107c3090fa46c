"""Patterns for the parts of C# in which brackets and directives mean nothing."""

COMMENT = r"//[^\n]*+|/\*[\s\S]*?(?:\*/|\Z)"
_RAW_STRING = r'(?P<quotes>"{3,}+)[\s\S]*?(?P=quotes)'
_VERBATIM_STRING = r'@\$?"(?:[^"]++|"")*+"'
_STRING = r'"(?:[^"\\\n]++|\\.)*+"'
_CHARACTER = r"'(?:[^'\\\n]|\\.[^'\n]{0,8})'"
LITERAL = f"{_RAW_STRING}|{_VERBATIM_STRING}|{_STRING}|{_CHARACTER}"


def blank(text: str) -> str:
    """Return only the line breaks of a text, so that what follows it keeps its line numbers."""
    return "\n" * text.count("\n")
