"""Load a schema or an OpenAPI file that is listed as content."""

from collections.abc import Callable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.pages.model import LoadContext, Page, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.reference.context import ReferenceContext
from docbuild.pages.reference.detect import is_rest, is_schema, looks_like_rest
from docbuild.pages.reference.rest.page import load_rest_page
from docbuild.pages.reference.schema_page import load_schema_page
from docbuild.project.discovery import Source


def load_reference(
    source: Source,
    text: str,
    inputs: LoadContext,
    overwrites: Callable[[str], list[OverwriteSection]],
    report: FindingSink,
) -> tuple[Page | None, Summary] | None:
    """Load the page of a schema or an OpenAPI file. Return None if the file turns out to be neither."""
    code = codes.INVALID_OPENAPI if looks_like_rest(text) else codes.RULES["document"]
    data = parse_json_or_yaml(text, source.path, code, exact=True)
    context = ReferenceContext(source, data, inputs, overwrites, report)
    if is_rest(data):
        data.report_repeats(report)
        return load_rest_page(context)
    return load_schema_page(text, context) if is_schema(data) else None
