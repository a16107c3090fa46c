"""The template folders, laid over one another file by file."""

import posixpath
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from msgspec import Struct

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location, discard_finding
from docbuild.formats.json_reader import parse_json
from docbuild.formats.text import decode_file
from docbuild.project.config.node import ConfigNode
from docbuild.project.model import Project
from docbuild.system.walk import files_below

BUILT_IN_NAMES = ("default", "modern", "statictoc", "common", "default(zh-cn)")
# Under this prefix the built-in file is found even if the site replaces it, so the replacement can extend it.
THEME_PREFIX = "theme/"

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the themes inside the package, and a checkout beside it.
THEMES = next(folder for folder in (_PACKAGE / "themes", _PACKAGE.parent / "themes") if folder.is_dir())


@dataclass(frozen=True)
class Entry:
    name: str
    path: Path
    # The path for findings: from the config's folder, or under `<theme>`.
    source: str
    built_in: bool

    def read(self, report: FindingSink = discard_finding) -> str:
        try:
            return decode_file(self.path.read_bytes(), self.source, report)
        except OSError as error:
            raise codes.UNREADABLE_FILE.exception(
                Location(self.source), f"cannot read it: {error.strerror}"
            ) from None


class TemplateFile(Struct, frozen=True):
    source: str
    text: str


class TemplateSearchPath:
    def __init__(self, project: Project, tracker: DependencyTracker) -> None:
        self._project = project
        self.has_theme = tracker.setting("theme", any(each.value in BUILT_IN_NAMES for each in project.templates))
        self.file = tracker.input("template", self._file)
        self.has_file = tracker.input("template folders holding", lambda name: name in self.entries)
        self.word = tracker.input("token", lambda key: _text_or_none(self._tokens.get(key)))
        self.tokens = tracker.input("tokens", lambda _: self._tokens)

    @cached_property
    def _layers(self) -> list[list[Entry]]:
        """The theme is always there, since generated pages need it; unless named, it lies at the bottom."""
        names = [each.value.replace("\\", "/") for each in self._project.templates]
        layers = [self._list((self._project.root / name).resolve(), name, built_in=False) for name in names]
        position = next((index for index, name in enumerate(names) if name in BUILT_IN_NAMES), 0)
        layers.insert(position, list(self._theme.values()))
        return layers

    @cached_property
    def _theme(self) -> dict[str, Entry]:
        return {entry.name: entry for entry in self._list(THEMES / "default", "<theme>", built_in=True)}

    def _list(self, folder: Path, shown: str, *, built_in: bool) -> list[Entry]:
        return [
            Entry(name, folder / name, posixpath.normpath(posixpath.join(shown, name)), built_in)
            for name in files_below(folder, self._project.output)
        ]

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """The winning files by name, from the weakest folder to the strongest."""
        entries: dict[str, Entry] = {}
        for entry in (entry for layer in self._layers for entry in layer):
            entries.pop(entry.name, None)
            entries[entry.name] = entry
        return entries

    def _file(self, name: str) -> TemplateFile | None:
        name = posixpath.normpath(name.replace("\\", "/"))
        entry = self.entries.get(name) or (
            self._theme.get(name[len(THEME_PREFIX) :]) if name.startswith(THEME_PREFIX) else None
        )
        return TemplateFile(entry.source, entry.read()) if entry else None

    @cached_property
    def _tokens(self) -> dict[str, Any]:
        return self.read_tokens(discard_finding)

    def read_tokens(self, report: FindingSink) -> dict[str, Any]:
        tokens: dict[str, Any] = {}
        for entry in (entry for layer in self._layers for entry in layer if entry.name == "token.json"):
            try:
                tokens |= ConfigNode.of(parse_json(entry.read(), entry.source, codes.INVALID_CONFIG)).mapping()
            except FindingError as failure:
                report(failure.finding)
        return tokens


def _text_or_none(value: object) -> str | None:
    return value if isinstance(value, str) else None
