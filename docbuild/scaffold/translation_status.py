"""Say what is missing, orphaned or outdated in each translation of a site."""

from pathlib import Path
from typing import NamedTuple

from docbuild.project.languages import Language
from docbuild.scaffold.change_times import ChangeTimes
from docbuild.scaffold.translatable import TranslatableSite, open_translatable_site


class LanguageStatus(NamedTuple):
    """The state of one translation. Paths start at the config's folder."""

    # The number of the original's files that have text to translate.
    total: int
    # Files of the original that have no translation.
    missing: list[str]
    # Translated files whose original has changed since.
    outdated: list[str]
    # Translated files that have no original.
    orphaned: list[str]


class TranslationStatus(NamedTuple):
    languages: dict[str, LanguageStatus]
    # What keeps the answer from being complete.
    notes: list[str]


def translation_status(config: Path) -> TranslationStatus:
    """Compare each translation with the original. Raises FindingError."""
    with open_translatable_site(config) as site:
        translatable = site.files()
        times = ChangeTimes()
        languages = {
            language.code: _status_of(language, site, translatable, times)
            for language in site.project.languages[1:]
        }
    notes = [
        f"{repository} is a shallow clone, so outdated files cannot be told; run `git fetch --unshallow` there"
        for repository in times.shallow_repositories
    ]
    return TranslationStatus(languages, notes)


def _status_of(
    language: Language, site: TranslatableSite, translatable: list[str], times: ChangeTimes
) -> LanguageStatus:
    root = site.project.root
    translated = site.translations.files[language.code]
    outdated = []
    orphaned = []
    for original, path in sorted(translated.items()):
        # Such as `.gitignore`, in a translation that is a checkout of its own.
        if any(step.startswith(".") for step in path.removeprefix(f"{language.folder}/").split("/")):
            continue
        if not (root / original).is_file():
            orphaned.append(path)
        elif times.is_newer(root / original, root / path):
            outdated.append(path)
    missing = [path for path in translatable if path not in translated]
    return LanguageStatus(len(translatable), missing, outdated, orphaned)
