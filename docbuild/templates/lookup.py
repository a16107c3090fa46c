"""Find the templates that render a type of page: `TYPE.EXT[.primary|.aux].tmpl`, or `.jinja`."""

import re
from functools import cached_property

from msgspec import Struct

from docbuild.cache.dependencies import DependencyTracker
from docbuild.templates.docfx_master import STAND_INS, read_master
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
        return self.name.removeprefix(STAND_INS).rpartition(".")[0] + ".js"

    @property
    def extension_script(self) -> str:
        """The name of the script by which a site extends DocFX's own for this template, if there can be one."""
        page_type = self.script.partition(".")[0]
        if self.extension != "html":
            return ""
        if page_type.lower() in ("conceptual", "toc"):
            return f"{page_type.lower()}.extension.js"
        return f"{page_type}.extension.js" if page_type == "ManagedReference" and not self.is_jinja else ""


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
            if parts is None or needs_docfx_model(entry.name, self._folders):
                continue
            key = (parts["type"].lower(), parts["extension"].lower())
            if not entry.built_in:
                winners[key] = PageTemplate(entry.name, parts["extension"])
            elif self._folders.has_theme():
                winners[key] = self._theme_template(entry.name, parts["extension"])
        by_type: dict[str, list[PageTemplate]] = {}
        for (page_type, _), template in winners.items():
            by_type.setdefault(page_type, []).append(template)
        return {page_type: sorted(templates, key=_output_order) for page_type, templates in by_type.items()}

    def _theme_template(self, name: str, extension: str) -> PageTemplate:
        """Give a template of the theme. Under an exported theme of DocFX's, a Mustache one may take its place."""
        stand_in = STAND_INS + name.removesuffix(".jinja") + ".tmpl"
        if self._folders.has_file(stand_in) and self._has_exported_theme:
            return PageTemplate(stand_in, extension)
        return PageTemplate(name, extension, built_in=True)

    @cached_property
    def _has_exported_theme(self) -> bool:
        master = read_master(self._folders)
        return master is not None and master.is_exported


def needs_docfx_model(name: str, folders: TemplateSearchPath) -> bool:
    """Tell, by its script, whether a template is a copy of DocFX's for a type whose model only DocFX makes."""
    page_type = name.partition(".")[0]
    if page_type not in ("RestApi", "UniversalReference") or not name.endswith(".tmpl"):
        return False
    script = folders.file(name.removesuffix(".tmpl") + ".js")
    return script is not None and f"{page_type}.common.js" in script.text


def _output_order(template: PageTemplate) -> tuple[int, str]:
    parts = PAGE_TEMPLATE.fullmatch(template.name.removeprefix(STAND_INS))
    assert parts is not None
    return _ROLE_ORDER.index((parts["role"] or "").lower()), template.name
