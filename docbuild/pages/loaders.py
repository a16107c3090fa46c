"""Load a content file by its kind."""

from collections.abc import Callable

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.json_reader import is_yaml
from docbuild.pages.article import load_article
from docbuild.pages.model import LoadContext, Page, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.project.discovery import Source
from docbuild.templates.scripts import NotRun


def load_page(
    source: Source, inputs: LoadContext, overwrites: Callable[[str], list[OverwriteSection]], report: FindingSink
) -> tuple[Page | None, Summary]:
    """Raises FindingError if the source has no page. With a summary but no page, the fault has been reported."""
    page, summary = _load(source, inputs, overwrites, report)
    if page:
        _apply_script_options(page, summary, source, inputs, report)
    return page, summary


def _load(
    source: Source, inputs: LoadContext, overwrites: Callable[[str], list[OverwriteSection]], report: FindingSink
) -> tuple[Page | None, Summary]:
    name = source.path.lower()
    if name.endswith(".md"):
        return load_article(source, inputs, report)
    # A site of articles need not import what reads the other kinds.
    from docbuild.pages.document.loader import load_document
    from docbuild.pages.reference.detect import may_be_reference

    text = inputs.files.source_text(source.path, report) if is_yaml(name) or name.endswith(".json") else ""
    if text and may_be_reference(text, source.path):
        from docbuild.pages.reference.loader import load_reference

        if loaded := load_reference(source, text, inputs, overwrites, report):
            return loaded
    if is_yaml(name):
        return load_document(source, text, inputs, overwrites, report)
    message = "this is not Markdown, YAML, a schema or an OpenAPI file"
    advice = "to have it copied, list it under `resource` instead"
    raise codes.UNKNOWN_CONTENT_TYPE.exception(Location(source.path), message, advice)


def _apply_script_options(
    page: Page, summary: Summary, source: Source, inputs: LoadContext, report: FindingSink
) -> None:
    for script in (
        each.script for each in page.templates if each.takes_script and inputs.folders.has_file(each.script)
    ):
        from docbuild.links.docfx_form import to_docfx_form

        model = to_docfx_form(page.model, lambda target: True, lambda embed: "")
        try:
            options = inputs.scripts.call(script, ["getOptions"], model, source.path, report)
        except NotRun:
            continue
        if not isinstance(options, dict):
            continue
        if options.get("isShared"):
            summary.shared = page.model
        if isinstance(anchors := options.get("bookmarks"), dict):
            summary.definitions = [
                replace(
                    each,
                    target=replace(each.target, anchor=str(anchors.get(each.target.uid) or each.target.anchor)),
                )
                for each in summary.definitions
            ]
