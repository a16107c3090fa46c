"""Load a YamlMime document: parse, validate, merge, interpret, lay out and collect its uids, all by its schema."""

import re
from collections.abc import Callable, Collection
from copy import deepcopy
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, Location, Severity, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.formats.yaml_mime import read_type
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.links.urls import with_extension
from docbuild.markdown.context import Heading, PageState
from docbuild.pages.document.api_items import arrange_items
from docbuild.pages.document.api_prose import ApiProse
from docbuild.pages.document.auto_layout import AutoLayout
from docbuild.pages.document.content_types import Interpreter
from docbuild.pages.document.titles import page_title
from docbuild.pages.document.type_links import links_in_blocks, links_in_markup
from docbuild.pages.document.uids import collect_uids, listed_uids
from docbuild.pages.document.validation import validate_with_patches
from docbuild.pages.model import LoadContext, Page, Summary, summary_of
from docbuild.pages.overlays.merge import TargetedPatch, apply_patches, insert_bodies
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.pages.uid_anchors import separate_anchors
from docbuild.project.discovery import Source
from docbuild.project.metadata_values import language_of
from docbuild.schema.model import Schema
from docbuild.schema.validation import retype_refused_strings
from docbuild.schema.walk import fill_defaults, interpret, keep_strings_as_typed
from docbuild.templates.lookup import GENERATED, PageTemplate

_LOOKS_LIKE_AN_API_FILE = re.compile(r"^items:[ \t]*\n\s*+-\s++\{?\s*uid:", re.M)


class _ErrorWatch:
    """A finding sink that passes findings on, and remembers whether one was an error."""

    def __init__(self, report: FindingSink) -> None:
        self._report = report
        self.has_errors = False

    def __call__(self, finding: Finding) -> None:
        if finding.severity is Severity.ERROR:
            self.has_errors = True
        self._report(finding)


class _Document(Struct):
    """A document after the merge: its own values, with metadata, defaults and patches."""

    model: dict[str, Any]
    schema: Schema
    source_map: SourceMap
    metadata: dict[str, Any]
    # Root keys that only the metadata brought, which a generated page does not show.
    metadata_keys: Collection[str]
    patch_headings: list[Heading]


def load_document(
    source: Source,
    text: str,
    inputs: LoadContext,
    overwrites: Callable[[str], list[OverwriteSection]],
    report: FindingSink,
) -> tuple[Page | None, Summary]:
    """Load a YAML file that names its type, and return its page and summary.

    A document with an error has no page. It keeps its uids, so that links to it draw no further findings.
    """
    original = _original_of(source.path, inputs, report)
    file, main_text = original or (source.path, text)
    schema = _find_schema(main_text, file, inputs, report)
    if schema is None:
        return None, Summary("", "", [with_extension(source.dest, "html")])
    watch = _ErrorWatch(report)

    parsed = _parse(main_text, file, schema, report)
    if original:
        from docbuild.pages.translation.merge import merge_translation

        translation = _parse(text, source.path, schema, report)
        parsed = merge_translation(parsed, translation, schema.specialized_for(parsed.value).root, report)
    patches, schema = validate_with_patches(parsed, schema.specialized_for(parsed.value), inputs, overwrites, watch)
    document = _merge(parsed, schema, patches, inputs.metadata(source.path))
    headings, interpreter = _interpret(document, inputs, watch, report)
    if schema.root.extensions.get("x-data"):
        return None, _summarize_data(document, source, watch.has_errors, report)

    templates = _find_templates(parsed, schema, inputs, report)
    page, anchors = _lay_out(document, templates, headings, inputs)
    page.required_uids = interpreter.required_uids
    summary = _summarize_page(document, page, source, anchors, report)
    if watch.has_errors:
        return None, summary
    if templates and _has_api_items(schema):
        arrange_items(source, page, summary, schema.root, document.source_map)
    elif templates and interpreter.types:
        page.view = {"types": links_in_markup(interpreter.types)}
    elif schema.name == "ApiPage" and schema.root.extensions.get("x-theme"):
        page.view = {"types": links_in_blocks(document.model)}
    separate_anchors(page, summary)
    return page, summary


def _original_of(path: str, context: LoadContext, report: FindingSink) -> tuple[str, str] | None:
    """Return the path and the text of a translated document's original, if it is one and has one."""
    original = context.files.original_of(path)
    text = context.files.text(original, report) if original != path else None
    return None if text is None else (original, text)


def _find_schema(text: str, file: str, context: LoadContext, report: FindingSink) -> Schema | None:
    """Find the schema that the file's first line names. Returns None if that schema has errors."""
    header = read_type(text, file)
    if header is None:
        advice = "start the file with `### YamlMime:TYPE`, or exclude it from `content`"
        missing = codes.MISSING_YAML_MIME.exception(
            Location(file, 1, 1), "this YAML file does not name its type", advice
        )
        if not _LOOKS_LIKE_AN_API_FILE.search(text):
            raise missing
        report(missing.finding)
        header = ("ManagedReference", Location(file, 1, 1))
    name, location = header
    entry = context.schemas.find(name)
    if entry is None:
        advice = context.schemas.suggest(name) or f"add `schemas/{name}.schema.json` to a template folder"
        raise codes.UNKNOWN_CONTENT_TYPE.exception(location, f"the type `{name}` has no schema", advice)
    if entry.schema is None:
        report(codes.PAGE_SKIPPED.at(location, f"this page is not built, because `{entry.file}` cannot be used"))
    return entry.schema


def _parse(text: str, file: str, schema: Schema, report: FindingSink) -> ParsedFile:
    """Parse the YAML into a mapping, keeping a scalar such as `1.10` as text where the schema wants a string."""
    parsed = parse_yaml(text, file, report=report)
    if parsed.value is None:
        parsed.value = {}
    if not isinstance(parsed.value, dict):
        message = f"a document must be a mapping, not {kind_of(parsed.value)}"
        raise codes.INVALID_YAML_FILE.exception(parsed.locate(()), message)
    keep_strings_as_typed(parsed.value, schema.specialized_for(parsed.value).root, parsed)
    retype_refused_strings(parsed, schema.validate)
    return parsed


def _merge(parsed: ParsedFile, schema: Schema, patches: list[TargetedPatch], metadata: dict[str, Any]) -> _Document:
    """Put the metadata, the schema's defaults and the patches into the parsed value."""
    model = parsed.value
    metadata_keys: Collection[str] = ()
    if not schema.metadata_path:
        metadata_keys = metadata.keys() - model.keys() - schema.root.properties.keys()
    _metadata_holder(parsed, schema).update(deepcopy(metadata))
    fill_defaults(model, schema.root, parsed.file)

    source_map = SourceMap(parsed)
    if patches:
        # Validation has reported the faults of this merge already.
        apply_patches(model, patches, source_map, discard_finding)
        fill_defaults(model, schema.root, parsed.file)
        insert_bodies(model, patches, source_map)
    patch_headings = [heading for patch, _, _ in patches for heading in patch.origin.headings]
    return _Document(model, schema, source_map, metadata, metadata_keys, patch_headings)


def _metadata_holder(parsed: ParsedFile, schema: Schema) -> dict[str, Any]:
    """Return the mapping that the schema's `metadata` pointer names, and create it if it is missing."""
    holder: dict[str, Any] = parsed.value
    for depth, step in enumerate(schema.metadata_path):
        if holder.get(step) is None:
            holder[step] = {}
        if not isinstance(holder[step], dict):
            location = parsed.locate(schema.metadata_path[: depth + 1])
            message = f"`{step}` must be a mapping, but is {kind_of(holder[step])}"
            raise codes.VIOLATE_SCHEMA.exception(location, message)
        holder = holder[step]
    return holder


def _interpret(
    document: _Document, context: LoadContext, watch: _ErrorWatch, report: FindingSink
) -> tuple[list[Heading], Interpreter]:
    """Render the document's Markdown and links in place. Returns its headings, and what else was met on the way."""
    page_state = PageState(report)
    # After a violation of the schema, the interpreter would report the same values again.
    sink = discard_finding if watch.has_errors else watch
    api_prose = None
    if _has_api_items(document.schema):
        api_prose = ApiProse(skips_markup=document.model.get("shouldSkipMarkup") is True)
    interpreter = Interpreter(context, document.source_map, page_state, sink, api_prose)
    interpret(document.model, document.schema.root, interpreter)
    return page_state.headings + document.patch_headings, interpreter


def _has_api_items(schema: Schema) -> bool:
    return schema.root.extensions.get("x-view") == "items"


def _find_templates(
    parsed: ParsedFile, schema: Schema, context: LoadContext, report: FindingSink
) -> list[PageTemplate]:
    """Find the templates of the document's type. With none, the page is laid out from its schema."""
    document_type = parsed.value.get("documentType")
    templates = context.templates.for_page(document_type if isinstance(document_type, str) else schema.name)
    if not templates:
        templates = context.templates.of_type(schema.name)
        if templates:
            message = f"no template renders the type `{document_type}`, so that of `{schema.name}` is used"
            report(codes.NO_TEMPLATE.at(parsed.locate(("documentType",)), message))
    if not schema.root.extensions.get("x-theme"):
        # A site's own type may have the name of a built-in one and another shape, which the theme cannot draw.
        return [
            template
            for template in templates
            if not (template.built_in and template.name.startswith(f"{schema.name}."))
        ]
    theme_template = f"{schema.name}.html.primary.jinja"
    if not templates and context.folders.has_file(theme_template):
        return [PageTemplate(theme_template, "html", built_in=True)]
    return templates


def _lay_out(
    document: _Document, templates: list[PageTemplate], headings: list[Heading], inputs: LoadContext
) -> tuple[Page, dict[ValuePath, str]]:
    """Make the page. Also returns the anchors that a generated layout gave to the objects that define uids."""
    model = document.model
    schema = document.schema
    page = Page(schema.name, page_title(model, schema), model, templates or [GENERATED], schema.metadata_path)
    if templates:
        page.headings = headings
        return page, {}
    language = language_of(document.metadata)
    layout = AutoLayout(schema, document.metadata_keys, language, inputs.translations.of(language))
    page.view = layout.view_of(model)
    page.headings = layout.headings
    return page, layout.anchors


def _summarize_page(
    document: _Document, page: Page, source: Source, anchors: dict[ValuePath, str], report: FindingSink
) -> Summary:
    root = document.schema.root
    summary = summary_of(page, source.dest)
    summary.definitions, summary.described = collect_uids(
        document.model, root, source.path, document.source_map, anchors, report
    )
    summary.listed_in = listed_uids(document.model, root)
    return summary


def _summarize_data(document: _Document, source: Source, has_errors: bool, report: FindingSink) -> Summary:
    """Summarize a document that is only data. It has no page, so its uids have no URL."""
    root = document.schema.root
    definitions, _ = collect_uids(document.model, root, source.path, document.source_map, {}, report)
    described = [replace(definition.target, source=None) for definition in definitions]
    return Summary(document.schema.name, "", [], described=described, data={} if has_errors else document.model)
