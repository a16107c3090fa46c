"""What loading a source gives: a page, whose links are still placeholders, and a small summary for the index."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from msgspec import Struct

from docbuild.compat.usage import CompatUsage
from docbuild.diagnostics.finding import Location
from docbuild.formats.pointer import value_at
from docbuild.links.uids import Definition, Uid
from docbuild.links.urls import with_extension
from docbuild.markdown.context import Heading
from docbuild.markdown.engine import Markdown
from docbuild.project.discovery import Source
from docbuild.project.files import Files
from docbuild.project.metadata_values import is_true
from docbuild.schema.catalog import Catalog
from docbuild.templates.i18n import Translations
from docbuild.templates.lookup import PageTemplate, PageTemplates
from docbuild.templates.scripts import Scripts
from docbuild.templates.search_path import TemplateSearchPath
from docbuild.theme.docfx.bootstrap import page_uses_bootstrap

ARTICLE, REDIRECTION, TOC = "Conceptual", "Redirection", "Toc"


class Page(Struct):
    """A loaded source, with all that rendering needs. It stays in the store, and never crosses processes."""

    # `Conceptual`, `Redirection`, `Toc`, or the type of a document.
    kind: str
    title: str
    model: dict[str, Any]
    # The primary one first.
    templates: list[PageTemplate]
    metadata_path: tuple[str, ...] = ()
    headings: list[Heading] = []
    anchors: list[str] = []
    # The values of contentType `xref`, which must exist whether or not a template links to them.
    required_uids: list[tuple[str, Location]] = []
    # What a view function made for the template.
    view: dict[str, Any] | None = None
    # Loading takes these out, and stores each by itself.
    parts: list["Part"] = []

    @property
    def metadata(self) -> dict[str, Any]:
        return self.model | (value_at(self.model, self.metadata_path) or {})


class Summary(Struct, omit_defaults=True):
    """The little that the index and the generators need to know of a page."""

    kind: str
    title: str
    # One for each template, so the page's own address comes first.
    outputs: list[str]
    definitions: list[Definition] = []
    # What the page says of uids that are defined elsewhere.
    described: list[Uid] = []
    uses_theme: bool = False
    # Whether the page needs the theme's rules for Bootstrap's classes.
    uses_bootstrap: bool = False
    # The model, if a script asks to have it shown to every page.
    shared: dict[str, Any] | None = None
    # The model of a document that is only data, and so has no page.
    data: dict[str, Any] | None = None
    # For a uid of any page: the uid that lists it, and whether its address is to have its anchor.
    listed_in: dict[str, str] = {}
    anchored: list[str] = []
    # For a page that was split off a source: that source's path.
    part_of: str = ""
    # The paths of the pages split off this one that a TOC lists below it.
    toc_children: list[str] = []
    description: str = ""
    # For a page that has moved: where to, as written.
    redirect: str = ""
    # Whether the page tells search engines to stay away.
    noindex: bool = False
    # The features of compatibility data that the page uses, if any.
    compat: CompatUsage | None = None


def summary_of(page: Page, dest: str) -> Summary:
    """Summarize a page, with an output path for each of its templates."""
    outputs = [with_extension(dest, template.extension) for template in page.templates]
    metadata = page.metadata
    description = metadata.get("description")
    return Summary(
        page.kind,
        page.title,
        outputs,
        uses_theme=any(template.is_jinja for template in page.templates),
        uses_bootstrap=page_uses_bootstrap(page.metadata),
        description=description if type(description) is str else "",
        redirect=page.model["redirect_url"] if page.kind == REDIRECTION else "",
        noindex=is_true(metadata.get("_noindex")),
    )


class Part(Struct):
    """A further page of a source. Links find it by a path that is no file's."""

    source: Source
    page: Page
    summary: Summary


@dataclass(frozen=True)
class LoadContext:
    """All that loading may read. Every one of them records its reads."""

    files: Files
    is_content: Callable[[str], bool]
    metadata: Callable[[str], dict[str, Any]]
    markdown: Markdown
    folders: TemplateSearchPath
    templates: PageTemplates
    scripts: Scripts
    schemas: Catalog
    translations: Translations
    splits_by_tag: Callable[[str], bool]
