"""Colour a Python session, as in a doctest, with the fast lexer for the code in it."""

from pygments.lexer import DelegatingLexer, Lexer
from pygments.lexers import python
from pygments.token import Other


def console_lexer(code_lexer: Lexer) -> Lexer:
    """Make a lexer that highlights as PythonConsoleLexer does, whose own lexer for code is slow to set up."""
    prompts = vars(python)["_PythonConsoleLexerBase"]
    # A DelegatingLexer takes classes, which it only calls.
    with_code = DelegatingLexer(lambda: code_lexer, prompts, Other.Code)
    return DelegatingLexer(python.PythonTracebackLexer, lambda: with_code, Other.Traceback)
