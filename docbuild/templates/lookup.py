"""Find the templates that render a type of page: `TYPE.EXT[.primary|.aux].tmpl`, or `.jinja`."""

import re
from functools import cached_property

from msgspec import Struct

from docbuild.cache.dependencies import DependencyTracker
from docbuild.templates.search_path import TemplateSearchPath

PAGE_TEMPLATE = re.compile(
    r"(?P<type>[^./]+)\.(?P<extension>[^/]+?)(?:\.(?P<role>primary|aux))?\.(?:tmpl|jinja)", re.I
)
_ROLE_ORDER = ("primary", "", "aux")


class PageTemplate(Struct, frozen=True):
    """A template that writes one output file, with this extension, for each page of a type."""

    name: str
    extension: str
    built_in: bool = False

    @property
    def is_jinja(self) -> bool:
        return self.name.lower().endswith(".jinja")

    @property
    def takes_script(self) -> bool:
        """Whether a script beside the template is run.

        It is not for the built-in API templates: such a script expects the model that DocFX's own theme makes.
        """
        return not self.built_in or self.name.startswith(("conceptual.", "toc."))

    @property
    def script(self) -> str:
        """The name of the script that belongs to this template."""
        return self.name.rpartition(".")[0] + ".js"


ARTICLE = PageTemplate("conceptual.html.primary.jinja", "html", built_in=True)
GENERATED = PageTemplate("layout/generated.jinja", "html", built_in=True)


class PageTemplates:
    """Looks up the templates of a page type. The primary template comes first."""

    def __init__(self, folders: TemplateSearchPath, tracker: DependencyTracker) -> None:
        self._folders = folders
        self.of_type = tracker.input("templates of the type", lambda name: self._by_type.get(name.lower(), []))

    def for_page(self, page_type: str) -> list[PageTemplate]:
        """Give the type's own templates, or else those named `default`."""
        return self.of_type(page_type) or self.of_type("default")

    @cached_property
    def _by_type(self) -> dict[str, list[PageTemplate]]:
        # Of several templates for one type and extension, the one in the strongest folder wins.
        winners: dict[tuple[str, str], PageTemplate] = {}
        for entry in self._folders.entries.values():
            parts = PAGE_TEMPLATE.fullmatch(entry.name)
            if parts and (self._folders.has_theme() or not entry.built_in):
                key = (parts["type"].lower(), parts["extension"].lower())
                winners[key] = PageTemplate(entry.name, parts["extension"], entry.built_in)
        by_type: dict[str, list[PageTemplate]] = {}
        for (page_type, _), template in winners.items():
            by_type.setdefault(page_type, []).append(template)
        return {page_type: sorted(templates, key=_output_order) for page_type, templates in by_type.items()}


def _output_order(template: PageTemplate) -> tuple[int, str]:
    parts = PAGE_TEMPLATE.fullmatch(template.name)
    assert parts is not None
    return _ROLE_ORDER.index((parts["role"] or "").lower()), template.name
