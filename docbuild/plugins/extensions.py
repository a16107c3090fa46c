"""What the loaded plugins have added, in the form that the engine uses."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from msgspec import Struct

from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Finding, Location
from docbuild.generators.context import Generator
from docbuild.pages.loaders import Loader
from docbuild.plugins.documents import DocumentSource
from docbuild.plugins.inputs import Inputs
from docbuild.project.config.setting import Setting

T = TypeVar("T")


class Plugin(NamedTuple):
    # As the config names it.
    name: str
    # A digest of its code and settings. Whatever the plugin had a part in is rebuilt when this changes.
    version: str = ""
    # Its one file, or the folder of its package. None for a part of docbuild.
    code_path: Path | None = None
    # Where the config names it.
    location: Location | None = None


class Hook(Struct, Generic[T], frozen=True):
    """A function that a plugin has added."""

    plugin: Plugin
    function: T


@dataclass
class Extensions:
    """All that the plugins of a project add, each kind in the order of registration."""

    plugins: list[Plugin] = field(default_factory=list)
    markdown_plugins: list[Hook[Callable[[Any], None]]] = field(default_factory=list)
    filters: dict[str, Hook[Callable[..., Any]]] = field(default_factory=dict)
    # Each with the endings of the file names that it takes, in lower case.
    loaders: list[tuple[tuple[str, ...], Hook[Loader]]] = field(default_factory=list)
    # Each with the YamlMime types that it expects to make.
    sources: list[tuple[Hook[DocumentSource], tuple[str, ...]]] = field(default_factory=list)
    # Each with whether the preview may show pages before it has run.
    generators: list[tuple[Hook[Generator], bool]] = field(default_factory=list)
    # Each with its name in findings.
    template_folders: list[tuple[str, Path]] = field(default_factory=list)
    readable_folders: list[str] = field(default_factory=list)
    settings: list[Setting] = field(default_factory=list)
    codes: list[Code] = field(default_factory=list)
    # By the file of a library's function that a plugin added: that plugin, and the line in it that did so.
    borrowed_files: dict[str, tuple[Plugin, str, int]] = field(default_factory=dict)
    # Why plugins could not be loaded.
    findings: list[Finding] = field(default_factory=list)
    # Set by the engine once every plugin is registered.
    inputs: Inputs | None = None

    def extend(self, other: "Extensions") -> None:
        """Take over what one plugin has registered."""
        for name, added in vars(other).items():
            if isinstance(added, list):
                getattr(self, name).extend(added)
            elif isinstance(added, dict):
                getattr(self, name).update(added)
