"""Build the phrases of a reference page in the page's language."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from docbuild.pages.reference.descriptions import joined, words
from docbuild.system.serialization import Html
from docbuild.templates.i18n import label


class Phrases:
    """Translates English phrases by the theme's tokens: `say("at most {0}", 40)` uses the token `atMost0`."""

    def __init__(self, tokens: Mapping[str, Any], language: str) -> None:
        self._tokens = tokens
        self.language = language

    def __call__(self, english: str, *values: str) -> Html:
        """Translate a phrase, and put each of the `values`, which are HTML, in its numbered place."""
        template = words(self.text(english))
        by_place = {f"{{{index}}}": value for index, value in enumerate(values)}
        return Html(re.sub(r"\{\d\}", lambda place: by_place.get(place[0], ""), template))

    def text(self, english: str) -> str:
        """Translate a phrase that is not HTML."""
        return label(self._tokens, english)

    def either(self, pieces: Sequence[str]) -> Html:
        """Join pieces of HTML as in `a, b or c`."""
        return self._join(pieces, "{0} or {1}")

    def both(self, pieces: Sequence[str]) -> Html:
        """Join pieces of HTML as in `a, b and c`."""
        return self._join(pieces, "{0} and {1}")

    def _join(self, pieces: Sequence[str], english: str) -> Html:
        return self(english, joined(pieces[:-1]), pieces[-1]) if len(pieces) > 1 else joined(pieces)

    @property
    def or_word(self) -> str:
        """What stands between two alternatives, with its spaces."""
        return self("{0} or {1}")

    @property
    def and_word(self) -> str:
        return self("{0} and {1}")
