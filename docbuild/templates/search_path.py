"""The template folders, laid over one another file by file."""

import posixpath
from collections.abc import Sequence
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

# The names of DocFX's own templates. In `template`, each of them stands for the built-in theme.
BUILT_IN_NAMES = ("default", "modern", "statictoc", "common", "default(zh-cn)")
# Under this prefix the built-in file is found even if the site replaces it, so the replacement can extend it.
THEME_PREFIX = "theme/"
# What the path of a built-in file starts with in a finding.
THEME_LABEL = "<theme>"

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the themes inside the package, and a checkout beside it.
THEMES = next(folder for folder in (_PACKAGE / "themes", _PACKAGE.parent / "themes") if folder.is_dir())


class TemplateEntry(Struct, frozen=True):
    """A file in a template folder. Reading it here is not tracked as a dependency."""

    # The path from its template folder.
    name: str
    path: Path
    # The path for findings: from the config's folder, or under a label such as `<theme>`.
    source: str
    built_in: bool

    def read(self, report: FindingSink = discard_finding) -> str:
        try:
            data = self.path.read_bytes()
        except OSError as error:
            message = f"cannot read it: {error.strerror}"
            raise codes.UNREADABLE_FILE.exception(Location(self.source), message) from None
        return decode_file(data, self.source, report)


class TemplateFile(Struct, frozen=True):
    """The text of a template file, and its path for findings."""

    source: str
    text: str


class TemplateSearchPath:
    """Finds a file in the built-in theme, the plugins' folders and the site's. The last folder to have it wins.

    Each of `plugin_folders` is a label for findings, such as `<plugin feed>`, and a folder.
    Code that renders a page uses only the tracked inputs that `__init__` defines.
    """

    def __init__(
        self, project: Project, tracker: DependencyTracker, plugin_folders: Sequence[tuple[str, Path]] = ()
    ) -> None:
        self._project = project
        self._plugin_folders = plugin_folders
        names_theme = any(template.value in BUILT_IN_NAMES for template in project.templates)
        self.has_theme = tracker.setting("theme", names_theme)
        self.file = tracker.input("template", self._read_file)
        self.has_file = tracker.input("template folders holding", lambda name: name in self.entries)
        self.word = tracker.input("token", self._token_text)
        self.tokens = tracker.input("tokens", lambda _: self._tokens)

    @cached_property
    def entries(self) -> dict[str, TemplateEntry]:
        """The winning files by name, from the weakest folder to the strongest."""
        winners: dict[str, TemplateEntry] = {}
        for entry in self._all_entries:
            # Removing it first moves the name to the end.
            winners.pop(entry.name, None)
            winners[entry.name] = entry
        return winners

    def read_tokens(self, report: FindingSink) -> dict[str, Any]:
        """Merge the interface text of every `token.json`, key by key."""
        tokens: dict[str, Any] = {}
        for entry in self._all_entries:
            if entry.name != "token.json":
                continue
            try:
                tokens |= parse_tokens(entry.read(report), entry.source, report)
            except FindingError as failure:
                report(failure.finding)
        return tokens

    @cached_property
    def _all_entries(self) -> list[TemplateEntry]:
        """The files of every folder, from the weakest folder to the strongest."""
        names = [template.value.replace("\\", "/") for template in self._project.templates]
        layers = [self._list_folder((self._project.root / name).resolve(), name) for name in names]
        theme_and_plugins = list(self._theme.values())
        for label, folder in self._plugin_folders:
            theme_and_plugins += self._list_folder(folder, label)
        # Generated pages need the theme, so it is there even if it is not named: at the bottom.
        position = next((index for index, name in enumerate(names) if name in BUILT_IN_NAMES), 0)
        layers.insert(position, theme_and_plugins)
        return [entry for layer in layers for entry in layer]

    @cached_property
    def _theme(self) -> dict[str, TemplateEntry]:
        return {entry.name: entry for entry in self._list_folder(THEMES / "default", THEME_LABEL, built_in=True)}

    def _list_folder(self, folder: Path, label: str, *, built_in: bool = False) -> list[TemplateEntry]:
        return [
            TemplateEntry(name, folder / name, posixpath.normpath(posixpath.join(label, name)), built_in)
            for name in files_below(folder, self._project.output)
        ]

    def _read_file(self, name: str) -> TemplateFile | None:
        name = posixpath.normpath(name.replace("\\", "/"))
        entry = self.entries.get(name)
        if entry is None and name.startswith(THEME_PREFIX):
            entry = self._theme.get(name.removeprefix(THEME_PREFIX))
        return TemplateFile(entry.source, entry.read()) if entry else None

    @cached_property
    def _tokens(self) -> dict[str, Any]:
        return self.read_tokens(discard_finding)

    def _token_text(self, key: str) -> str | None:
        value = self._tokens.get(key)
        return value if isinstance(value, str) else None


def parse_tokens(text: str, source: str, report: FindingSink = discard_finding) -> dict[str, Any]:
    """Parse a `token.json` or a file of translations. Raises a FindingError unless it is a JSON object."""
    tokens = ConfigNode.of(parse_json(text, source, codes.INVALID_CONFIG, report=report)).mapping()
    # Older templates wrap the title of an alert in the element that the alert has anyway.
    return {
        key: value.removeprefix("<h5>").removesuffix("</h5>") if isinstance(value, str) else value
        for key, value in tokens.items()
    }
