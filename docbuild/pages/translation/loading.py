"""What the pages of one translation are loaded with."""

import dataclasses

from docbuild.cache.dependencies import DependencyTracker
from docbuild.pages.model import LoadContext
from docbuild.project.languages import Language
from docbuild.project.metadata import Metadata
from docbuild.project.model import Project


def load_context_in(
    language: Language, original: LoadContext, project: Project, tracker: DependencyTracker
) -> LoadContext:
    """Make a context in which a path names the translated file, if there is one, and metadata is the language's."""
    files = original.files.in_language(language, tracker)
    metadata = Metadata(dataclasses.replace(project, global_metadata=project.global_metadata | language.metadata))
    return dataclasses.replace(
        original,
        files=files,
        is_content=lambda path: original.is_content(language.to_original(path)),
        metadata=tracker.input(
            f"metadata in {language.code} of", lambda path: metadata(language.to_original(path)), memoize=False
        ),
        markdown=original.markdown.reading(files),
    )
