"""The metadata that the config gives each file."""

from typing import Any

from docbuild.project.globs import Globs
from docbuild.project.model import Project


class Metadata:
    """Gives a source's metadata: `globalMetadata`, and over it each value of `fileMetadata` that matches."""

    def __init__(self, project: Project) -> None:
        self._global = project.global_metadata
        self._rules = [(key, Globs([pattern]), value) for key, pattern, value in project.file_metadata]

    def __call__(self, path: str) -> dict[str, Any]:
        return self._global | {key: value for key, globs, value in self._rules if globs.match(path)}
