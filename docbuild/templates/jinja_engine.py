"""Apply a Jinja template from the template folders."""

import re
import traceback
from collections.abc import Callable, Mapping, MutableMapping
from contextlib import suppress
from typing import Any

import jinja2

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.project.metadata_values import is_true
from docbuild.templates.jinja_cache import CompiledTemplates
from docbuild.templates.jinja_filters import FILTERS
from docbuild.templates.search_path import TemplateSearchPath

_IMPORTED_TEMPLATE = re.compile(r"""\{%[-+]?\s*(?:import|from)\s+["']([^"']+)""")
_REFERENCED_TEMPLATE = re.compile(r"""\{%[-+]?\s*(?:import|from|extends|include)\s+["']([^"']+)""")
_DICT_ATTRIBUTES = frozenset(dir(dict))
_ABSENT = object()


class _Environment(jinja2.Environment):
    def getattr(self, obj: Any, attribute: str) -> Any:
        # Documents often have a key `items` or `values`, which Python would take for the method.
        if type(obj) is dict:
            if attribute in obj:
                return obj[attribute]
            if attribute not in _DICT_ATTRIBUTES:
                return self.undefined(obj=obj, name=attribute)
        # This is the call that templates make most, and the usual case needs no more.
        value = getattr(obj, attribute, _ABSENT)
        return super().getattr(obj, attribute) if value is _ABSENT else value

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        # Jinja's own ChainMap is slow to copy, which each `include` does.
        return {**self.globals, **(d or {})}


class Jinja:
    """Renders Jinja templates, tracks the files that they read, and turns their faults into findings.

    `filters` are added to the built-in ones. Jinja applies a filter to a constant while it compiles, so
    `filters_version` must change whenever their code does: it is part of the key of a compiled template.
    """

    def __init__(
        self,
        folders: TemplateSearchPath,
        filters: Mapping[str, Callable[..., Any]] | None = None,
        filters_version: str = "",
    ) -> None:
        self._folders = folders
        self._loaded_sources: set[str] = set()
        self._compiled = CompiledTemplates(filters_version)
        self._environment = _Environment(
            loader=jinja2.FunctionLoader(self._load),
            bytecode_cache=self._compiled,
            autoescape=True,
            # With no limit, Jinja needs no lock around its loaded templates.
            cache_size=-1,
            # The optimizer takes a fifth of the time to compile, and finds next to nothing in a layout.
            optimized=False,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            undefined=jinja2.ChainableUndefined,
            finalize=lambda value: "" if value is None else value,
        )
        self._environment.tests["on"] = is_true
        self._environment.filters.update(FILTERS)
        self._environment.filters.update(filters or {})

    def render(self, name: str, model: Mapping[str, Any]) -> str:
        """Render the template of this name. Raises a FindingError at the template's line if it fails."""
        try:
            return self._environment.get_template(name).render(model)
        except FindingError:
            raise
        except jinja2.TemplateSyntaxError as error:
            location = Location(error.filename or name, error.lineno)
            message = (error.message or "invalid syntax").rstrip(".")
        except jinja2.TemplateNotFound as error:
            location = self._locate(error, name)
            message = f"no template folder has `{error}`"
        # A template is a program, so it can raise anything.
        except Exception as error:
            location = self._locate(error, name)
            message = f"{type(error).__name__}: {error}"
        raise codes.TEMPLATE_ERROR.exception(location, message)

    def compile(self, name: str) -> None:
        """Compile a template before a page needs it. Raises what Jinja does for a faulty one."""
        self._environment.get_template(name)

    def is_compiled(self, name: str) -> bool:
        """Tell whether a template needs no compiling, because it is in the user's cache or does not exist."""
        file = self._folders.file(name)
        if file is None:
            return True
        return self._compiled.get_bucket(self._environment, name, file.source, file.text).code is not None

    def _locate(self, error: Exception, name: str) -> Location:
        """Find the innermost line of a template in the error's traceback."""
        for frame in reversed(traceback.extract_tb(error.__traceback__)):
            if frame.filename in self._loaded_sources:
                return Location(frame.filename, frame.lineno or 0)
        return Location(name)

    def _load(self, name: str) -> tuple[str, str, Callable[[], bool]] | None:
        """Give Jinja a template's text, its path, and the function that says whether it is up to date."""
        file = self._folders.file(name)
        if file is None:
            return None
        self._loaded_sources.add(file.source)
        # Jinja runs an imported template only once, and so never asks again for what that one imports.
        dependencies: list[str] = []
        self._collect_imports(name, dependencies)

        def track_dependencies() -> bool:
            # Jinja calls this whenever it reuses a compiled template, and that page depends on the files too.
            for dependency in dependencies:
                self._folders.file(dependency)
            return True

        return file.text, file.source, track_dependencies

    def _collect_imports(self, name: str, names: list[str]) -> None:
        """Add a template to `names`, and all that it imports, directly or not."""
        if name in names:
            return
        names.append(name)
        if file := self._folders.file(name):
            for imported in _IMPORTED_TEMPLATE.findall(file.text):
                self._collect_imports(imported, names)


def referenced_templates(folders: TemplateSearchPath, first_names: list[str]) -> list[str]:
    """List these templates, and those that they extend, include or import, directly or not."""
    names = list(first_names)
    # The list grows while it is walked.
    for name in names:
        with suppress(FindingError):
            if file := folders.file(name):
                referenced = dict.fromkeys(_REFERENCED_TEMPLATE.findall(file.text))
                names += [other for other in referenced if other not in names]
    return names
