"""List a site's own words, which the search dialog corrects typos to and completes prefixes with."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from docbuild.system.lazy_regex import lazy_pattern

_TAG = lazy_pattern(r"<[^>]*>")
# Letters, with the vowel signs of Indian scripts, which `\w` lacks.
_WORD = lazy_pattern(r"(?:[^\W\d_]|[\u0900-\u0963\u0981-\u0dff])+")
_MIN_LENGTH = 3
_MAX_LENGTH = 60
# A reader downloads one file for a word, so a large vocabulary is split by the first letter.
_MAX_WORDS_IN_ONE_FILE = 2000
_FILES_OF_A_LARGE_VOCABULARY = 32
# Words such as "the" are known by being short and on most pages, which holds in any language.
_MAX_STOP_WORD_LENGTH = 3
_MIN_PAGES_FOR_STOP_WORDS = 40


class Vocabulary(NamedTuple):
    # The words of each file, the most widespread first. public/search-spelling.js picks a file by the same rule.
    files: list[list[str]]
    # The words that are not worth looking up.
    stop_words: list[str]


class WordCounter:
    """Counts on how many pages of one language each word is."""

    def __init__(self) -> None:
        self._pages = 0
        # Splitting a token into words is slow, so it waits until each distinct token is known.
        self._pages_by_token: Counter[str] = Counter()

    def add(self, search_document: str) -> None:
        self._pages += 1
        self._pages_by_token.update(set(_TAG.sub(" ", search_document).lower().split()))

    def vocabulary(self) -> Vocabulary:
        counts: Counter[str] = Counter()
        for token, pages in self._pages_by_token.items():
            for word in _words_of(token):
                counts[word] += pages
        words = sorted(word for word in counts if _MIN_LENGTH <= len(word) <= _MAX_LENGTH)
        words.sort(key=counts.__getitem__, reverse=True)
        file_count = 1 if len(words) <= _MAX_WORDS_IN_ONE_FILE else _FILES_OF_A_LARGE_VOCABULARY
        files: list[list[str]] = [[] for _ in range(file_count)]
        for word in words:
            letter_without_accent = unicodedata.normalize("NFD", word[0])[0]
            files[ord(letter_without_accent) % file_count].append(word)
        return Vocabulary(files, self._stop_words())

    def _stop_words(self) -> list[str]:
        if self._pages < _MIN_PAGES_FOR_STOP_WORDS:
            return []
        return sorted(
            token
            for token, pages in self._pages_by_token.items()
            if pages > self._pages / 2 and len(token) <= _MAX_STOP_WORD_LENGTH and token.isalpha()
        )


def _words_of(token: str) -> Iterable[str]:
    if token.isalpha():
        return (token,)
    return _WORD.findall(re.sub("&(?:lt|gt|amp);", " ", token))
