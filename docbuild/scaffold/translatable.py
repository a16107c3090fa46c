"""Find the files of a site that have text to translate."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from docbuild.cache.dependencies import parse_dependency
from docbuild.cache.store import open_store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, discard_finding
from docbuild.engine.context import BuildContext
from docbuild.engine.stages.load import LOAD
from docbuild.formats.json_reader import is_yaml
from docbuild.formats.yaml_mime import read_type
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.output.folder import OutputFolder
from docbuild.pages.translation.localizable import localizable_part
from docbuild.project.config.load import load_project
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.files import FILE
from docbuild.project.options import Options
from docbuild.project.translated_sources import TranslatedSources
from docbuild.schema.walk import keep_strings_as_typed
from docbuild.toc.model import is_toc


class TranslatableSite:
    """A translated project, read as far as is needed to tell what can be translated."""

    def __init__(self, context: BuildContext) -> None:
        self._context = context
        self.project = context.project
        self._finder = SourceFinder(self.project, discard_finding)
        self.translations = TranslatedSources(self.project, self._finder, discard_finding)

    def files(self) -> list[str]:
        """List the original's pages, TOCs and overwrite files, and the Markdown that its pages include."""
        project = self.project
        content = self.translations.originals(self._finder.sources(project.content))
        overwrites = self.translations.originals(self._finder.sources(project.overwrite))
        paths = {source.path for source in overwrites}
        for source in content:
            if is_toc(source.path) or self._has_text(source.path):
                paths.add(source.path)
            if not is_toc(source.path):
                paths.update(self._markdown_read_by(source))
        return sorted(path for path in paths if project.languages[1].to_translation(path))

    def _has_text(self, path: str) -> bool:
        try:
            typed = self.typed_document(path)
        except FindingError:
            return True
        return typed is None or typed[1] is not None

    def _markdown_read_by(self, source: Source) -> Iterator[str]:
        context = self._context
        _, dependencies = context.run_job(context.job_of(LOAD, context.store.put({})), source)
        for kind, _, path in map(parse_dependency, dependencies):
            if kind == FILE and path.lower().endswith(".md") and (self.project.root / path).is_file():
                yield path

    def typed_document(self, path: str) -> tuple[str, dict[str, Any] | None] | None:
        """Return a YamlMime document's type and its localizable part, or None for any other file."""
        if not is_yaml(path) or is_toc(path):
            return None
        inputs = self._context.inputs
        text = inputs.files.source_text(path, discard_finding)
        header = read_type(text, path)
        entry = inputs.schemas.find(header[0]) if header else None
        if header is None or entry is None or entry.schema is None:
            return None
        parsed = parse_yaml(text, path)
        root = entry.schema.specialized_for(parsed.value).root
        keep_strings_as_typed(parsed.value, root, parsed)
        return header[0], localizable_part(parsed.value, root)


@contextmanager
def open_translatable_site(config: Path) -> Iterator[TranslatableSite]:
    """Read a project without touching its cache or its output. Raises FindingError if it has no translation."""
    project = load_project(config, Options(), discard_finding)
    if len(project.languages) < 2:
        advice = 'add `"docbuild": {"languages": {"en": ".", "de": "i18n/de"}}`'
        raise codes.INVALID_CONFIG.exception(None, "the config names no translation", advice)
    with (
        open_store(None, lambda: None) as store,
        closing(BuildContext(project, store, OutputFolder(project.output, enabled=False))) as context,
    ):
        yield TranslatableSite(context)
