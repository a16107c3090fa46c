"""Tell each page of a translated site where its other languages are."""

from docbuild.cache.dependencies import DependencyTracker
from docbuild.index.languages import PageFinder
from docbuild.index.model import SiteIndex
from docbuild.project.discovery import split_source_key
from docbuild.project.languages import Language, split_group
from docbuild.theme.language_names import language_name
from docbuild.theme.page_languages import LanguageLink, PageLanguages


class SiteLanguages:
    """Finds the other languages of each page. On a site with one language, every answer is None."""

    def __init__(self, languages: list[Language], index: SiteIndex, tracker: DependencyTracker) -> None:
        self._languages = languages
        self._finder = PageFinder(index, languages)
        codes = [language.code for language in languages]
        self._names = {
            language.code: language.name or language_name(language.code, codes) for language in languages
        }
        self._is_translated = tracker.setting("languages", len(languages) > 1)
        self._tracked = tracker.input("languages of", self._find, memoize=False)

    def of_page(self, source_key: str) -> PageLanguages | None:
        """Find a page in each language. A path that is no source's leads to each home page."""
        return self._tracked(source_key) if self._is_translated() else None

    def _find(self, source_key: str) -> PageLanguages:
        group, path = split_source_key(source_key)
        current = split_group(group, self._languages)[0] or self._languages[0]
        links = []
        is_untranslated = False
        for page in self._finder.in_each_language(group, path):
            is_current = page.code == current.code
            if is_current:
                is_untranslated = page.exists and not page.is_written
            links.append(
                LanguageLink(page.code, self._names[page.code], page.output_path, is_current, page.is_written)
            )
        return PageLanguages(links, is_untranslated)
