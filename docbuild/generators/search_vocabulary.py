"""List a site's own words, which the search dialog corrects typos to and completes prefixes with."""

import unicodedata
from collections import Counter
from typing import NamedTuple

from docbuild.system.lazy_regex import lazy_pattern

# Turns the letters of ASCII into lower case, and the rest of ASCII into spaces.
_LETTERS_ONLY = bytes(code if code > 127 or chr(code).isalpha() else ord(" ") for code in range(256)).lower()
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
# So many pages, spread over the site, are enough to tell which words are widespread.
_MIN_SAMPLE_SIZE = 200


class Vocabulary(NamedTuple):
    # The words of each file, the most widespread first. public/search-spelling.js picks a file by the same rule.
    files: list[list[str]]
    # The words that are not worth looking up.
    stop_words: list[str]


class WordCounter:
    """Gathers the words of one language, and counts on how many pages of a sample each is."""

    def __init__(self, page_count: int) -> None:
        self._pages_added = 0
        # A piece is a word, unless it has a character outside ASCII. Splitting those waits until all are known.
        self._pieces: set[bytes] = set()
        self._sampled_pages_by_piece: Counter[bytes] = Counter()
        self._sample_step = page_count // _MIN_SAMPLE_SIZE or 1
        # The texts of the sampled pages, in lower case.
        self._sample: list[str] = []

    def add(self, text: str) -> None:
        pieces = text.encode().translate(_LETTERS_ONLY).split()
        self._pieces.update(pieces)
        if self._pages_added % self._sample_step == 0:
            self._sampled_pages_by_piece.update(set(pieces))
            self._sample.append(f" {text.lower()} ")
        self._pages_added += 1

    def vocabulary(self) -> Vocabulary:
        counts: dict[str, int] = {}
        for piece in self._pieces:
            for word in [piece.decode()] if piece.isascii() else _WORD.findall(piece.decode().lower()):
                counts[word] = counts.get(word, 0) + self._sampled_pages_by_piece.get(piece, 0)
        words = sorted(word for word in counts if _MIN_LENGTH <= len(word) <= _MAX_LENGTH)
        words.sort(key=counts.__getitem__, reverse=True)
        file_count = 1 if len(words) <= _MAX_WORDS_IN_ONE_FILE else _FILES_OF_A_LARGE_VOCABULARY
        files: list[list[str]] = [[] for _ in range(file_count)]
        for word in words:
            letter_without_accent = unicodedata.normalize("NFD", word[0])[0]
            files[ord(letter_without_accent) % file_count].append(word)
        return Vocabulary(files, self._stop_words(counts))

    def _stop_words(self, page_counts: dict[str, int]) -> list[str]:
        """List the short words that stand alone on most pages, as "the" does but "net" in ".NET" does not."""
        if self._pages_added < _MIN_PAGES_FOR_STOP_WORDS:
            return []
        widespread = [word for word, pages in page_counts.items() if pages > len(self._sample) / 2]
        return sorted(
            word for word in widespread if len(word) <= _MAX_STOP_WORD_LENGTH and self._stands_alone(word)
        )

    def _stands_alone(self, word: str) -> bool:
        between_spaces = f" {word} "
        return sum(between_spaces in text for text in self._sample) > len(self._sample) / 2
