"""List the sources of each translation of a site."""

import posixpath
from collections.abc import Sequence

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.languages import Language
from docbuild.project.model import FileMapping, Project
from docbuild.project.placement import place_paths


class TranslatedSources:
    """Finds the files of each translation, and pairs them with the original's sources."""

    def __init__(self, project: Project, finder: SourceFinder, report: FindingSink) -> None:
        self._translations = project.languages[1:]
        # By language code: the path of each translated file, under the path of its original.
        self.files: dict[str, dict[str, str]] = {}
        for language in self._translations:
            if not (project.root / language.folder).is_dir():
                location = project.config["docbuild"]["languages"][language.code].location
                message = f"there is no folder `{language.folder}`, so no page is translated"
                report(codes.TRANSLATION_FOLDER_NOT_FOUND.at(location, message))
            found = finder.sources([FileMapping(("**",), ("**/node_modules/**",), src=language.folder, dot=True)])
            self.files[language.code] = {language.to_original(source.path): source.path for source in found}

    def originals(self, sources: list[Source]) -> list[Source]:
        """Leave out the files of the translations, which are never the original's, whatever its patterns say."""
        folders = tuple(f"{language.folder}/" for language in self._translations)
        return [source for source in sources if not source.path.startswith(folders)]

    def of_all_translations(
        self, originals: list[Source], mappings: Sequence[FileMapping], *, shares_originals: bool = False
    ) -> list[Source]:
        """Return each translation's form of the original's sources, and the files that only a translation has.

        With `shares_originals`, a file that is not translated keeps the original's place in the site.
        """
        sources = []
        for language in self._translations:
            files = self.files[language.code]
            orphans = place_paths(files.keys() - {source.path for source in originals}, mappings)
            # A page may be translated in another format, such as `index.yml` as `index.md`.
            replaced = set() if shares_originals else set(map(_page_name, orphans))
            kept = [source for source in originals if source.path in files or _page_name(source) not in replaced]
            for source in (*kept, *orphans):
                sources.append(_in_language(source, language, files.get(source.path), shares_originals))
        return sources


def _page_name(source: Source) -> tuple[str, str]:
    return source.group, posixpath.splitext(source.dest)[0]


def _in_language(source: Source, language: Language, translated_path: str | None, shares_originals: bool) -> Source:
    group = language.group_for(source.group)
    if translated_path is None and shares_originals:
        return Source(source.path, source.dest, group)
    return Source(translated_path or source.path, language.output_prefix + source.dest, group)
