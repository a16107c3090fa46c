"""Find and import a plugin's module, by its path or by its entry point."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module, util
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import NamedTuple

from docbuild.cache.code_version import source_digest
from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.project.config.located import LocatedString
from docbuild.system.serialization import digest

ENTRY_POINT_GROUP = "docbuild.plugins"
# A module that is loaded by path is named by its content, so a process that lives on gets each edit afresh.
_MODULE_PREFIX = "docbuild_plugin_"


class FoundPlugin(NamedTuple):
    # Its one file, or the folder of its package.
    code_path: Path
    code_digest: str
    load: Callable[[], object]


def find_plugin(name: LocatedString, root: Path) -> FoundPlugin:
    """Find a plugin without running its code. Raises FindingError if there is none of that name."""
    is_path = "/" in name.value or "\\" in name.value or name.value.endswith(".py")
    try:
        return _find_by_path(name, root) if is_path else _find_by_entry_point(name)
    except OSError as error:
        message = f"cannot read the plugin `{name.value}`: {error.strerror}"
        raise codes.PLUGIN_ERROR.exception(name.location, message) from None


def _find_by_path(name: LocatedString, root: Path) -> FoundPlugin:
    path = (root / name.value.replace("\\", "/")).resolve()
    file = path / "__init__.py" if path.is_dir() else path
    if not file.is_file():
        message = f"the plugin `{name.value}` does not exist"
        advice = "name a Python file, or a folder with an `__init__.py`, from the config's folder"
        raise codes.PLUGIN_ERROR.exception(name.location, message, advice)
    code_digest = _digest_of(path)
    module_name = _MODULE_PREFIX + digest([str(path), code_digest])
    return FoundPlugin(path, code_digest, lambda: _import_file(module_name, file))


def _find_by_entry_point(name: LocatedString) -> FoundPlugin:
    from importlib.metadata import entry_points

    installed = entry_points(group=ENTRY_POINT_GROUP)
    entry_point = next(iter(installed.select(name=name.value)), None)
    top_module = util.find_spec(entry_point.module.partition(".")[0]) if entry_point else None
    if entry_point is None or top_module is None:
        advice = (
            did_you_mean(name.value, installed.names) or "install it with pip, or write a path like `./hooks.py`"
        )
        raise codes.PLUGIN_ERROR.exception(name.location, f"the plugin `{name.value}` is not installed", advice)
    # The code is digested too, since an editable install changes while its version does not.
    folders = top_module.submodule_search_locations
    path = Path(next(iter(folders)) if folders else top_module.origin or "")
    return FoundPlugin(path, _digest_of(path), lambda: import_module(entry_point.module))


def _digest_of(path: Path) -> str:
    return source_digest(str(path)) if path.is_dir() else digest(path.read_bytes())


def _import_file(module_name: str, file: Path) -> ModuleType:
    if module_name in sys.modules:
        return sys.modules[module_name]
    if _SubmoduleFinder not in sys.meta_path:
        sys.meta_path.insert(0, _SubmoduleFinder)
    loader = _UncachedLoader(module_name, str(file))
    spec = util.spec_from_file_location(module_name, file, loader=loader)
    assert spec is not None
    module = util.module_from_spec(spec)
    sys.modules[module_name] = module
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[module_name]
        raise
    return module


class _UncachedLoader(SourceFileLoader):
    """Compiles from source. A `.pyc` file would litter the project, and misses two edits within one second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class _SubmoduleFinder:
    """Gives the other modules of a plugin's package the same loader."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if not name.startswith(_MODULE_PREFIX):
            return None
        # The folder may have new files since it was last listed.
        for folder in path or ():
            sys.path_importer_cache.pop(folder, None)
        spec = PathFinder.find_spec(name, path)
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _UncachedLoader(name, spec.loader.path)
        return spec
