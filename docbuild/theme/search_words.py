"""Mark the boundaries between words that Pagefind, which splits text at spaces, would miss.

The theme's public/search-query.js splits a query at the same places, and the dialog takes the marks out again.
"""

import re

from docbuild.system.lazy_regex import lazy_pattern

# The invisible separator tells this space from one of the text's own.
_GAP = "\u2063 "

# Keeps apart the lines that do not end a sentence, such as the items of a list.
SEPARATOR = " ·"

# Soft hyphens and zero-width spaces would only split a word in two.
_INVISIBLE = "\u00ad\u200b\u2060\u2063\ufeff"
_OTHER_SPACE = lazy_pattern(r"[^\S \n]")
_SEVERAL_SPACES = lazy_pattern("  +")
# All the common punctuation but `-`, `_`, `&` and apostrophes, which are parts of words.
_PUNCTUATION = r"!-%(-,./:-@\[-^`{-~«»–—…“”„、。「」（），：；！？"
# As between the parts of `System.IO.File`, `a/b`, `me@host` or `List<Item>`.
_JOINT = lazy_pattern(rf"([{_PUNCTUATION}](?<=[^\s{_PUNCTUATION}].)[{_PUNCTUATION}]*+)(?=[^\s\u2063])")
# As in "l'eau" or "O'Reilly". The English endings, as in "don't" or "it's", stay with their word.
_ELISIONS = {
    # A pattern that starts with one fixed character is found much faster than one with a choice.
    apostrophe: lazy_pattern(rf"({apostrophe})(?<=\w.)(?=\w)(?!(?i:[stdm]|ll|re|ve)\b)")
    for apostrophe in "'’"
}

# Kana, Han, Thai, Lao, Burmese and Khmer have no spaces. Each letter is indexed as a word, and found as a phrase.
_UNSPACED = (
    "\u3005-\u3007\u3041-\u309a\u30a1-\u30fa\u30fc\u3400-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff"
    "\u0e01-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1780-\u17d3"
)
# The combining marks of those scripts, which stay with their letter.
_MARKS = "\u3099\u309a\u0e31\u0e34-\u0e3a\u0e47-\u0e4e\u0eb1\u0eb4-\u0ebc\u0ec8-\u0ece\u102b-\u103e\u17b4-\u17d3"
_HAS_UNSPACED = lazy_pattern(f"[{_UNSPACED}]")
_UNSPACED_EDGE = lazy_pattern(rf"(?:(?<=[{_UNSPACED}])(?=\S)|(?<=\S)(?=[{_UNSPACED}]))(?![{_MARKS}])")

# The ASCII part of `_PUNCTUATION`, less the ends of `C#` and `C++`. With gaps in place, none is inside a word.
_OUTSIDE_WORDS = b'!"$%()*,./:;<=>?@[\\]^`{|}~'
# Keeps the place of a word that was all punctuation. Pagefind counts it, and indexes nothing.
_PLACEHOLDER = b"."

_SIGN = r"[!$%&*+\-./:<=>?@^|~]"
# Several signs in a row, or one between spaces.
_OPERATOR = lazy_pattern(rf"{_SIGN}(?:{_SIGN}++|(?<!\S.)(?!\S))")
_MAX_OPERATOR_LENGTH = 4


def with_plain_spaces(text: str) -> str:
    """Drop the invisible characters, and make each run of spaces within a line into one plain space."""
    if not text.isascii() or any(space in text for space in "\t\r\v\f"):
        for character in _INVISIBLE:
            text = text.replace(character, "")
        text = _OTHER_SPACE.sub(" ", text)
    return _SEVERAL_SPACES.sub(" ", text)


def with_word_gaps(text: str) -> str:
    """Put a gap at each word boundary that is not a space already."""
    if not text.isascii() and _HAS_UNSPACED.search(text):
        text = _UNSPACED_EDGE.sub(_GAP, text)
    for apostrophe, elision in _ELISIONS.items():
        if apostrophe in text:
            text = _gap_after(elision, text)
    return _gap_after(_JOINT, text)


def _gap_after(pattern: re.Pattern[str], text: str) -> str:
    # This is several times as fast as `sub` with a group in the replacement.
    pieces = pattern.split(text)
    pieces[1::2] = [match + _GAP for match in pieces[1::2]]
    return "".join(pieces)


def bare_words(texts: list[str]) -> list[str]:
    """Take the punctuation off the words of texts that have their gaps, and one space between words.

    Each text keeps its number of words. They are treated as one text, and as bytes, which is many times as fast.
    """
    joined = "\n".join([f" {text} " if text else "" for text in texts])
    joined = joined.replace(_GAP[0], "").replace(f"{SEPARATOR} ", "  ")
    words = joined.encode().translate(None, _OUTSIDE_WORDS).replace(b" -", b" ")
    # One pass fills only every other place in a row of them.
    for _ in range(2):
        words = words.replace(b"  ", b" " + _PLACEHOLDER + b" ")
    return [text[1:-1] for text in words.decode().split("\n")]


def operators_in(text: str) -> list[str]:
    """List a text's distinct operators, such as `??=`. Pagefind cannot index them as words."""
    return sorted(found for found in set(_OPERATOR.findall(text)) if len(found) <= _MAX_OPERATOR_LENGTH)
