"""Which templates render a type of page: `TYPE.EXT[.primary|.aux].tmpl`, or `.jinja`."""

import re
from functools import cached_property

from msgspec import Struct

from docbuild.cache.dependencies import DependencyTracker
from docbuild.templates.search_path import TemplateSearchPath

PAGE_TEMPLATE = re.compile(r"([^./]+)\.([^/]+?)(?:\.(primary|aux))?\.(?:tmpl|jinja)", re.I)
_ROLES = ("primary", "", "aux")


class PageTemplate(Struct, frozen=True):
    name: str
    extension: str
    built_in: bool = False

    @property
    def is_jinja(self) -> bool:
        return self.name.lower().endswith(".jinja")

    @property
    def takes_script(self) -> bool:
        """A site's script for an API type expects the model that DocFX's own theme would make."""
        return not self.built_in or self.name.startswith(("conceptual.", "toc."))

    @property
    def script(self) -> str:
        return self.name.rpartition(".")[0] + ".js"


ARTICLE = PageTemplate("conceptual.html.primary.jinja", "html", built_in=True)
GENERATED = PageTemplate("layout/generated.jinja", "html", built_in=True)


class PageTemplates:
    def __init__(self, folders: TemplateSearchPath, tracker: DependencyTracker) -> None:
        self._folders = folders
        # The primary one comes first.
        self.of_type = tracker.input("templates of the type", lambda name: self._by_type.get(name.lower(), []))

    def for_page(self, page_type: str) -> list[PageTemplate]:
        return self.of_type(page_type) or self.of_type("default")

    @cached_property
    def _by_type(self) -> dict[str, list[PageTemplate]]:
        found: dict[str, dict[str, tuple[int, str, PageTemplate]]] = {}
        for entry in self._folders.entries.values():
            parts = PAGE_TEMPLATE.fullmatch(entry.name)
            if parts and (self._folders.has_theme() or not entry.built_in):
                template = PageTemplate(entry.name, parts[2], entry.built_in)
                rank = _ROLES.index((parts[3] or "").lower())
                found.setdefault(parts[1].lower(), {})[parts[2].lower()] = rank, entry.name, template
        return {name: [each[2] for each in sorted(templates.values())] for name, templates in found.items()}
