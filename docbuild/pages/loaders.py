"""Load a source file with the first loader that takes it."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.pages.article import load_article
from docbuild.pages.compat_usage import finish_compat
from docbuild.pages.model import LoadContext, Page, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source
from docbuild.templates.scripts import NotRun


class LoadedPage(NamedTuple):
    """What a loader returns. Make one with a method of `SourceFile`."""

    # None if the source has no page. If that is due to a fault, the fault has been reported.
    page: Page | None
    summary: Summary


class SourceFile:
    """A file that is to become a page. A loader converts it to Markdown or to a YamlMime document.

    Attributes:
        path: The file's path, from the config's folder.
    """

    def __init__(
        self,
        source: Source,
        inputs: LoadContext,
        overwrites: Callable[[str], list[OverwriteSection]],
        report: FindingSink,
    ) -> None:
        self.path = source.path
        self._source = source
        self._inputs = inputs
        self._overwrites = overwrites
        self._report = report

    @cached_property
    def text(self) -> str:
        """The file's text."""
        return self._inputs.files.source_text(self.path, self._report)

    def as_article(self, markdown: str) -> LoadedPage:
        """Make the page of this Markdown, which may have front matter. Its links start at the file."""
        return LoadedPage(*load_article(self._source, markdown, self._inputs, self._report))

    def as_document(self, yaml: str) -> LoadedPage:
        """Make the page of this YAML, which starts with `### YamlMime:TYPE`."""
        # A site of articles need not import what reads the other kinds.
        from docbuild.pages.document.loader import load_document

        return LoadedPage(*load_document(self._source, yaml, self._inputs, self._overwrites, self._report))


# Returns None to leave the file to the next loader.
Loader = Callable[[SourceFile, FindingSink], LoadedPage | None]


def load_markdown(file: SourceFile, report: FindingSink) -> LoadedPage:
    return file.as_article(file.text)


def load_yaml_mime(file: SourceFile, report: FindingSink) -> LoadedPage:
    return file.as_document(file.text)


def load_schema_or_openapi(file: SourceFile, report: FindingSink) -> LoadedPage | None:
    from docbuild.pages.reference.detect import may_be_reference

    if not (file.text and may_be_reference(file.text, file.path)):
        return None
    from docbuild.pages.reference.loader import load_reference

    loaded = load_reference(file._source, file.text, file._inputs, file._overwrites, report)
    return LoadedPage(*loaded) if loaded else None


def load_page(file: SourceFile, loaders: Sequence[Loader], report: FindingSink) -> LoadedPage:
    """Try the loaders in turn. Raises FindingError if the file gives neither a page nor a summary."""
    for loader in loaders:
        loaded = loader(file, report)
        if loaded is None:
            continue
        if not isinstance(loaded, LoadedPage):
            name = getattr(loader, "__name__", loader)
            message = f"the loader `{name}` must return `file.as_article(...)`, `file.as_document(...)` or None"
            raise codes.PLUGIN_ERROR.exception(Location(file.path), message)
        finish_compat(loaded.page, loaded.summary)
        if loaded.page:
            _apply_script_options(loaded.page, loaded.summary, file.path, file._inputs, report)
        return loaded
    message = "this is not Markdown, YAML, a schema or an OpenAPI file"
    advice = "to have it copied, list it under `resource` instead"
    raise codes.UNKNOWN_CONTENT_TYPE.exception(Location(file.path), message, advice)


def _apply_script_options(
    page: Page, summary: Summary, path: str, inputs: LoadContext, report: FindingSink
) -> None:
    """Call `getOptions` in the scripts of the page's templates, and note in the summary what they ask for."""
    for template in page.templates:
        if not (template.takes_script and inputs.folders.has_file(template.script)):
            continue
        from docbuild.links.docfx_form import to_docfx_form

        model = to_docfx_form(page.model, lambda target: True, lambda embed: "")
        try:
            options = inputs.scripts.call(template.script, ["getOptions"], model, path, report)
        except NotRun:
            continue
        if not isinstance(options, dict):
            continue
        if options.get("isShared"):
            summary.shared = page.model
        if isinstance(options.get("bookmarks"), dict):
            _set_anchors(summary, options["bookmarks"])


def _set_anchors(summary: Summary, anchors: dict[str, object]) -> None:
    definitions = []
    for definition in summary.definitions:
        anchor = str(anchors.get(definition.target.uid) or definition.target.anchor)
        definitions.append(replace(definition, target=replace(definition.target, anchor=anchor)))
    summary.definitions = definitions
