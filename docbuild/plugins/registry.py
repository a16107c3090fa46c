"""The object that a plugin's `register` function is given."""

import posixpath
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Severity
from docbuild.generators.context import Generator
from docbuild.pages.loaders import Loader
from docbuild.plugins.documents import DocumentSource
from docbuild.plugins.extensions import Extensions, Hook, Plugin
from docbuild.plugins.inputs import Inputs
from docbuild.project.config.node import ConfigNode
from docbuild.project.config.setting import Setting


class Registry:
    """Takes what a plugin adds to docbuild.

    `register` is called once in every process of a build, so it should be quick and only call these methods.
    """

    def __init__(
        self, plugin: Plugin, config: ConfigNode, added: Extensions, inputs: Callable[[], Inputs | None]
    ) -> None:
        self._plugin = plugin
        self._config = config
        self._added = added
        self._inputs = inputs

    @property
    def config(self) -> ConfigNode:
        """The whole config."""
        return self._config

    def setting(self, name: str) -> ConfigNode:
        """Return the value of a key under `docbuild` in the config. Declare the key with `add_settings`."""
        return self._config["docbuild"][name]

    @property
    def inputs(self) -> Inputs:
        """The project's files, for the functions that the plugin adds. `register` itself cannot read them."""
        inputs = self._inputs()
        if inputs is None:
            raise RuntimeError("`registry.inputs` is for the functions that a plugin adds, and not for `register`")
        return inputs

    def add_markdown_plugin(self, plugin: Callable[..., None], **options: Any) -> None:
        """Add a markdown-it-py plugin, as `MarkdownIt.use` would."""
        self._note_file_of(plugin)
        self._added.markdown_plugins.append(Hook(self._plugin, lambda parser: plugin(parser, **options)))

    def add_filter(self, name: str, function: Callable[..., Any]) -> None:
        """Add a filter that every Jinja template can use."""
        self._note_file_of(function)
        self._added.filters[name] = Hook(self._plugin, function)

    def add_loader(self, suffixes: str | Iterable[str], load: Loader) -> None:
        """Add a kind of source file, by the ending of its name, such as `.csv`.

        `load(file, report)` gets a `SourceFile`, and returns `file.as_article(...)` or `file.as_document(...)`. If
        it returns None, the loader that was added before it gets the file, and last of all docbuild's own.
        """
        self._note_file_of(load)
        if isinstance(suffixes, str):
            suffixes = [suffixes]
        self._added.loaders.append((tuple(suffix.lower() for suffix in suffixes), Hook(self._plugin, load)))

    def add_source(self, make: DocumentSource, *, folders: Iterable[str] = (), types: Iterable[str] = ()) -> None:
        """Add documents that are no files of the project.

        `make(context, report)` gets a `SourceContext`, and yields a `Document` for each. `folders` are those that
        the plugin's settings name. They may be read even if they are outside the repository.

        `types` are the YamlMime types of the documents. If they are given, `make` may run in a process of its own,
        while docbuild gets their schemas and templates ready. It then cannot leave anything in a variable.
        """
        self._note_file_of(make)
        self._added.sources.append((Hook(self._plugin, make), tuple(types)))
        self._added.readable_folders += [posixpath.normpath(folder.replace("\\", "/")) for folder in folders]

    def add_generator(self, generate: Generator, *, deferred: bool = False) -> None:
        """Add files of the whole site, which are made once every page is written.

        `generate(site, report)` gets a `GeneratorContext`, and yields pairs of an output path and its content, as
        text or bytes. If it is slow, make it `deferred`, so that the preview shows pages without waiting for it.
        """
        self._note_file_of(generate)
        self._added.generators.append((Hook(self._plugin, generate), deferred))

    def add_templates(self, folder: str | Path) -> None:
        """Add a template folder, with any schemas and assets in it.

        A relative path starts beside the plugin's code. The site's own template folders can replace its files.
        """
        path = Path(sys._getframe(1).f_code.co_filename).parent / folder
        if not path.is_dir():
            raise FileNotFoundError(f"there is no template folder `{folder}`")
        label = self._plugin.name.replace("\\", "/").rstrip("/").rpartition("/")[2]
        self._added.template_folders.append((f"<plugin {label}>", path.resolve()))

    def add_settings(self, *settings: Setting) -> None:
        """Declare keys under `docbuild` in the config, so that editors know them and a misspelt one is reported."""
        self._added.settings += settings

    def add_code(self, name: str, severity: Severity | str, explanation: str) -> Code:
        """Declare a kind of finding. Report one with `report(code.at(location, message))`."""
        code = Code(name, Severity(severity), explanation)
        self._added.codes.append(code)
        return code

    def _note_file_of(self, function: Callable[..., Any]) -> None:
        """Remember where a function was added, in case it is a library's and fails with no frame in the plugin."""
        if not callable(function):
            raise TypeError(f"expected a function, but got {type(function).__name__}")
        code = getattr(function, "__code__", None)
        if code and self._plugin.code_path:
            caller = sys._getframe(2)
            self._added.borrowed_files[code.co_filename] = self._plugin, caller.f_code.co_filename, caller.f_lineno
