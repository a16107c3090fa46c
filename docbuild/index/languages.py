"""Relate the groups of a translation to those of the original."""

import posixpath
from typing import NamedTuple

from docbuild.index.model import Group, SiteIndex
from docbuild.links.urls import with_extension
from docbuild.project.config.hosting import home_page
from docbuild.project.discovery import source_key
from docbuild.project.languages import Language, split_group


def link_to_original(group: Group, language: Language, original: Group) -> None:
    """Let the original's paths lead to a translation's pages, and give it the original's root TOC."""
    for path, output_path in list(group.outputs.items()):
        group.outputs[language.to_original(path)] = output_path
    # A page that is translated in another format has another path, and is known by its output.
    own_outputs = set(group.outputs.values())
    for path, output_path in original.outputs.items():
        if language.output_prefix + output_path in own_outputs:
            group.outputs.setdefault(path, language.output_prefix + output_path)
    group.root_toc = language.output_prefix + with_extension(original.root_toc or "toc.html", "html")


class PageInLanguage(NamedTuple):
    """Where a reader finds a page in one language."""

    code: str
    # The page's output path, or that of the language's home page if it does not have the page.
    output_path: str
    # Whether the language has the page at all.
    exists: bool
    # Whether the page is written in the language, and does not fall back on the original.
    is_written: bool


class PageFinder:
    """Finds the forms that a page has in the site's languages."""

    def __init__(self, index: SiteIndex, languages: list[Language]) -> None:
        self._groups = index.groups
        self._plans = index.pages
        self._languages = languages
        self._home_pages: dict[str, str] = {}

    def in_each_language(self, group_name: str, path: str) -> list[PageInLanguage]:
        translation, original_group = split_group(group_name, self._languages)
        original_path = translation.to_original(path) if translation else path
        if translation:
            original_path = (
                self._original_with_output(group_name, original_group, path, translation) or original_path
            )
        found = []
        for language in self._languages:
            name = language.group_for(original_group)
            outputs = self._groups[name].outputs if name in self._groups else {}
            if original_path in outputs:
                is_written = language.is_original or source_key(name, original_path) not in self._plans
                found.append(PageInLanguage(language.code, outputs[original_path], True, is_written))
            else:
                found.append(PageInLanguage(language.code, self._home_page(name, language), False, False))
        return found

    def _original_with_output(
        self, group_name: str, original_group: str, path: str, language: Language
    ) -> str | None:
        """Find the original of a page that is translated in another format."""
        originals = self._groups[original_group].outputs
        output_path = self._groups[group_name].outputs.get(path, "").removeprefix(language.output_prefix)
        stem = posixpath.splitext(language.to_original(path))[0]
        candidates = (stem + extension for extension in (".md", ".yml", ".yaml"))
        return next((candidate for candidate in candidates if originals.get(candidate) == output_path), None)

    def _home_page(self, group_name: str, language: Language) -> str:
        if group_name not in self._home_pages:
            paths = self._groups[group_name].outputs.values() if group_name in self._groups else ()
            own_paths = (path for path in paths if path.startswith(language.output_prefix))
            self._home_pages[group_name] = home_page(own_paths) or ""
        return self._home_pages[group_name]
