"""Code as HTML, with Pygments' short class names."""

from contextlib import nullcontext
from functools import cache
from html import escape

from pygments.lexer import Lexer
from pygments.lexers import find_lexer_class_by_name, get_all_lexers

from docbuild.markdown.highlighting.deadline import deadline
from docbuild.markdown.highlighting.fast_lexer import Unsupported, quick_lexer
from docbuild.markdown.highlighting.styles import style_of

# Some ten times what the slowest lexers need for real code.
SECONDS, SECONDS_A_CHARACTER = 1.5, 0.00002
_SHORT = 500

# These stand for the parts of a tag until the code has been escaped, all at once. Scrubbed code has none of them.
_OPEN, _OPENED, _CLOSE = "\ufdd0", "\ufdd1", "\ufdd2"


class _Tags(dict[object, str]):
    """What opens the span of each kind of token."""

    def __missing__(self, kind: object) -> str:
        style = style_of(kind)
        self[kind] = style and f"{_OPEN}{style}{_OPENED}"
        return self[kind]


_TAGS = _Tags()


def colour(code: str, language: str) -> str:
    if language not in _languages():
        return escape(code)
    lexer = _quick_lexer(language, code.isascii()) or _plain_lexer(language)
    with deadline(SECONDS + len(code) * SECONDS_A_CHARACTER) if len(code) > _SHORT else nullcontext():
        try:
            return colour_with(lexer, code)
        except Unsupported:
            return colour_with(_plain_lexer(language), code)


def colour_with(lexer: Lexer, code: str) -> str:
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
    html = escape("".join(pieces) + (current and _CLOSE))
    return html.replace(_OPEN, '<span class="').replace(_OPENED, '">').replace(_CLOSE, "</span>")


@cache
def _quick_lexer(language: str, ascii_only: bool) -> Lexer | None:
    return quick_lexer(find_lexer_class_by_name(language), ascii_only=ascii_only)


@cache
def _plain_lexer(language: str) -> Lexer:
    return find_lexer_class_by_name(language)()


@cache
def _languages() -> frozenset[str]:
    """Asking Pygments for a name that it lacks would search every installed package."""
    return frozenset(alias for _, aliases, _, _ in get_all_lexers(plugins=False) for alias in aliases)
