"""Apply a Jinja template from the template folders."""

import re
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import jinja2

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.templates.jinja_cache import CompiledTemplates
from docbuild.templates.jinja_filters import FILTERS
from docbuild.templates.lookup import ARTICLE
from docbuild.templates.mustache_engine import is_true
from docbuild.templates.search_path import TemplateSearchPath

_IMPORT = re.compile(r"""\{%[-+]?\s*(?:import|from)\s+["']([^"']+)""")

_NAMED = re.compile(r"""\{%[-+]?\s*(?:import|from|extends|include)\s+["']([^"']+)""")
_OF_A_DICT = frozenset(dir(dict))


class _Environment(jinja2.Environment):
    def getattr(self, obj: Any, attribute: str) -> Any:
        # Documents often have a key `items` or `values`, which Python would take for the method.
        if type(obj) is dict:
            if attribute in obj:
                return obj[attribute]
            if attribute not in _OF_A_DICT:
                return self.undefined(obj=obj, name=attribute)
        return super().getattr(obj, attribute)


class Jinja:
    def __init__(self, folders: TemplateSearchPath) -> None:
        self._folders = folders
        self._sources: set[str] = set()
        self._environment = _Environment(
            loader=jinja2.FunctionLoader(self._load),
            bytecode_cache=CompiledTemplates(),
            autoescape=True,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            undefined=jinja2.ChainableUndefined,
            finalize=lambda value: "" if value is None else value,
        )
        self._environment.tests["on"] = is_true
        self._environment.filters.update(FILTERS)

    def render(self, name: str, model: Mapping[str, Any]) -> str:
        try:
            return self._environment.get_template(name).render(model)
        except FindingError:
            raise
        except jinja2.TemplateSyntaxError as error:
            place = Location(error.filename or name, error.lineno)
            raise codes.TEMPLATE_ERROR.exception(place, (error.message or "invalid syntax").rstrip(".")) from None
        # A template is a program, so it can raise anything.
        except Exception as error:
            frames = [
                frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in self._sources
            ]
            place = Location(frames[-1].filename, frames[-1].lineno or 0) if frames else Location(name)
            missing = isinstance(error, jinja2.TemplateNotFound)
            message = f"no template folder has `{error}`" if missing else f"{type(error).__name__}: {error}"
            raise codes.TEMPLATE_ERROR.exception(place, message) from None

    def compile_layout(self) -> None:
        """Ahead of need, the templates that an article names. A fault is reported when a page meets it."""
        names = [ARTICLE.name] if self._folders.has_theme() else []
        for name in names:
            with suppress(jinja2.TemplateError, FindingError, RecursionError):
                if file := self._folders.file(name):
                    self._environment.get_template(name)
                    names += [each for each in _NAMED.findall(file.text) if each not in names]

    def _load(self, name: str) -> tuple[str, str, Callable[[], bool]] | None:
        file = self._folders.file(name)
        if file is None:
            return None
        self._sources.add(file.source)
        names = self._with_imports(name, [])

        def record_reads() -> bool:
            # Jinja asks this whenever it reuses a compiled template, which is a read like the first.
            for each in names:
                self._folders.file(each)
            return True

        return file.text, file.source, record_reads

    def _with_imports(self, name: str, names: list[str]) -> list[str]:
        """Jinja runs an imported template once, so what that imports in turn is not asked for again."""
        if name not in names:
            names.append(name)
            file = self._folders.file(name)
            for imported in _IMPORT.findall(file.text) if file else ():
                self._with_imports(imported, names)
        return names
