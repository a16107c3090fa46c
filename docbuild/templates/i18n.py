"""The theme's interface text in a page's language.

English is the theme's `token.json`, any other language is `languages/CODE.json`, and a site's `token.json` wins.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.formats.json_reader import parse_json
from docbuild.project.config.node import ConfigNode
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.search_path import THEME_PREFIX, TemplateSearchPath

_RIGHT_TO_LEFT = ("ar", "arc", "ckb", "dv", "fa", "he", "iw", "ps", "sd", "syr", "ug", "ur", "yi")
_WORD = lazy_pattern(r"[A-Za-z0-9]+")


def language_of(metadata: Mapping[str, Any]) -> str:
    return str(metadata.get("_lang") or "en").strip().replace("_", "-")


def direction_of(language: str) -> str:
    code, *rest = language.lower().split("-")
    return "rtl" if (code in _RIGHT_TO_LEFT and "latn" not in rest) or "arab" in rest else "ltr"


class Translations:
    def __init__(self, folders: TemplateSearchPath, tracker: DependencyTracker) -> None:
        self._folders = folders
        self.of = tracker.input("interface text in", self._merge)

    def _merge(self, language: str) -> dict[str, Any]:
        """`pt-BR` is `pt.json` under `pt-br.json`, each as the theme has it and then as the site does."""
        steps = language.lower().split("-")
        names = [f"languages/{'-'.join(steps[: count + 1])}.json" for count in range(len(steps))]
        translated: dict[str, Any] = {}
        for name in (prefix + name for name in names for prefix in (THEME_PREFIX, "")):
            translated |= self._read(name)
        tokens = self._folders.tokens("")
        if not translated:
            return tokens
        english = self._read(f"{THEME_PREFIX}token.json")
        is_replaced = self._folders.file("token.json") != self._folders.file(f"{THEME_PREFIX}token.json")
        stated = self._read("token.json") if is_replaced else {}
        own = {key: word for key, word in tokens.items() if key in stated or word != english.get(key)}
        return tokens | translated | own

    def _read(self, name: str) -> dict[str, Any]:
        file = self._folders.file(name)
        return ConfigNode.of(parse_json(file.text, file.source, codes.INVALID_CONFIG)).mapping() if file else {}


def label(words: Mapping[str, Any], english: str) -> str:
    """The word whose key is the English label in camel case; the label itself if there is none."""
    word = next((words[key] for key in _keys(english) if key in words), None)
    if not isinstance(word, str):
        return english
    # A badge is in lower case and a heading is not, and they share a word.
    return english if english.islower() and word.lower() == english else word


@lru_cache(maxsize=1024)
def _keys(english: str) -> tuple[str, ...]:
    first, *rest = _WORD.findall(english.lower().replace("’", "")) or [""]
    key = first + "".join(map(str.capitalize, rest))
    # DocFX's names come first, because only a site's own token.json has them.
    return (f"{key}InSubtitle", key.lower(), key) if english.isascii() or "’" in english else ()
