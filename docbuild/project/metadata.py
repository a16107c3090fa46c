"""The metadata that the config gives each file."""

from typing import Any

from docbuild.project.globs import GlobList
from docbuild.project.model import Project


class Metadata:
    """Gives a source's metadata: `globalMetadata`, and over it each value of `fileMetadata` that matches."""

    def __init__(self, project: Project) -> None:
        self._global = project.global_metadata
        self._rules = project.file_metadata
        self._patterns = GlobList([pattern for _, pattern, _ in project.file_metadata])

    def __call__(self, path: str) -> dict[str, Any]:
        metadata = dict(self._global)
        if not self._rules:
            return metadata
        for number in self._patterns.matching(path):
            key, _, value = self._rules[number]
            metadata[key] = value
        return metadata
