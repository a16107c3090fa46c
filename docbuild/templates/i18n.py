"""The theme's interface text in a page's language.

English is the theme's `token.json`, any other language is `languages/CODE.json`, and a site's `token.json` wins.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from docbuild.cache.dependencies import DependencyTracker
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.search_path import THEME_PREFIX, TemplateSearchPath, parse_tokens

_RIGHT_TO_LEFT = ("ar", "arc", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "syr", "ug", "ur", "yi")
_WORD = lazy_pattern(r"[A-Za-z0-9]+")


def direction_of(language: str) -> str:
    """Give the writing direction of a language tag, `ltr` or `rtl`. A script in the tag decides first."""
    code, *subtags = language.lower().split("-")
    if "arab" in subtags or (code in _RIGHT_TO_LEFT and "latn" not in subtags):
        return "rtl"
    return "ltr"


class Translations:
    """Gives the interface text for a language tag, by token: `translations.of("pt-BR")["search"]`."""

    def __init__(self, folders: TemplateSearchPath, tracker: DependencyTracker) -> None:
        self._folders = folders
        self.of = tracker.input("interface text in", self._merge)

    def _merge(self, language: str) -> dict[str, Any]:
        tokens = self._folders.tokens("")
        translated = self._translated_tokens(language)
        if not translated:
            return tokens
        return tokens | translated | self._site_tokens(tokens)

    def _translated_tokens(self, language: str) -> dict[str, Any]:
        """Read `pt.json` and then `pt-br.json` for `pt-BR`, each from the theme and then from the site."""
        subtags = language.lower().split("-")
        translated: dict[str, Any] = {}
        for count in range(1, len(subtags) + 1):
            name = f"languages/{'-'.join(subtags[:count])}.json"
            translated |= self._read(THEME_PREFIX + name)
            translated |= self._read(name)
        return translated

    def _site_tokens(self, tokens: dict[str, Any]) -> dict[str, Any]:
        """Pick the tokens that the site set itself, even to the theme's English word."""
        english = self._read(f"{THEME_PREFIX}token.json")
        site_has_file = self._folders.file("token.json") != self._folders.file(f"{THEME_PREFIX}token.json")
        stated = self._read("token.json") if site_has_file else {}
        return {key: text for key, text in tokens.items() if key in stated or text != english.get(key)}

    def _read(self, name: str) -> dict[str, Any]:
        file = self._folders.file(name)
        return parse_tokens(file.text, file.source) if file else {}


def label(words: Mapping[str, Any], english: str) -> str:
    """Translate an English label by the token that is the label in camel case. Without one, the label stays."""
    translation = next((words[key] for key in _token_keys(english) if key in words), None)
    if not isinstance(translation, str):
        return english
    # A badge ("class") and a heading ("Class") share one token, and the badge stays in lower case.
    if english.islower() and translation.lower() == english:
        return english
    return translation


@lru_cache(maxsize=1024)
def _token_keys(english: str) -> tuple[str, ...]:
    """List the tokens that may translate a label, the best first."""
    if not english.isascii() and "’" not in english:
        return ()
    first, *rest = _WORD.findall(english.lower().replace("’", "")) or [""]
    key = first + "".join(word.capitalize() for word in rest)
    # DocFX's names come first, because only a site's own token.json has them.
    return (f"{key}InSubtitle", key.lower(), key)
