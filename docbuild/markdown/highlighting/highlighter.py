"""Code as HTML, with Pygments' short class names."""

from contextlib import nullcontext
from functools import cache
from html import escape

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class_by_name, get_all_lexers

from docbuild.formats.fast_path import FastPathMiss
from docbuild.markdown.highlighting.deadline import deadline
from docbuild.markdown.highlighting.fast_lexer import fast_lexer
from docbuild.markdown.highlighting.styles import style_of

# Some ten times what the slowest lexers need for real code.
SECONDS = 1.5
SECONDS_A_CHARACTER = 0.00002
# Code up to this length gets no deadline, which would cost more than highlighting it.
_SHORT = 500

# These stand for the parts of a tag until the code has been escaped, all at once.
# Code that has been through `strip_markers` has none of them.
_OPEN = "\ufdd0"
_OPENED = "\ufdd1"
_CLOSE = "\ufdd2"


class _Tags(dict[object, str]):
    """What opens the span of each kind of token."""

    def __missing__(self, kind: object) -> str:
        style = style_of(kind)
        self[kind] = style and f"{_OPEN}{style}{_OPENED}"
        return self[kind]


_TAGS = _Tags()


def highlight(code: str, language: str) -> str:
    """Write code as HTML. Code in a language that Pygments does not know is only escaped."""
    if language not in _languages():
        return escape(code)
    lexer = _fast_lexer(language, code.isascii()) or _plain_lexer(language)
    limit = deadline(SECONDS + len(code) * SECONDS_A_CHARACTER) if len(code) > _SHORT else nullcontext()
    with limit:
        try:
            return highlight_with(lexer, code)
        except FastPathMiss:
            return highlight_with(_plain_lexer(language), code)


def highlight_with(lexer: Lexer, code: str) -> str:
    texts: list[str] = []
    pieces: list[str] = []
    current = ""
    for _, kind, text in lexer.get_tokens_unprocessed(code):
        if text:
            if (tag := _TAGS[kind]) != current:
                pieces.append(_CLOSE + tag if current else tag)
                current = tag
            texts.append(text)
            pieces.append(text)
    # A few lexers drop text that they do not expect.
    if "".join(texts) != code:
        return escape(code)
    if current:
        pieces.append(_CLOSE)
    html = escape("".join(pieces))
    return html.replace(_OPEN, '<span class="').replace(_OPENED, '">').replace(_CLOSE, "</span>")


@cache
def _fast_lexer(language: str, ascii_only: bool) -> Lexer | None:
    if language == "pycon" and (code_lexer := _fast_lexer("python", ascii_only)):
        from docbuild.markdown.highlighting.python_console import console_lexer

        return console_lexer(code_lexer)
    return fast_lexer(find_lexer_class_by_name(language), ascii_only=ascii_only)


@cache
def _plain_lexer(language: str) -> Lexer:
    return find_lexer_class_by_name(language)()


@cache
def _languages() -> frozenset[str]:
    """List the names of the built-in lexers. Asking Pygments for another would search every installed package."""
    return frozenset(alias for _, aliases, _, _ in get_all_lexers(plugins=False) for alias in aliases)
