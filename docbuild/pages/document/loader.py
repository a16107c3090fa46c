"""A YamlMime document: validate it, merge into it and interpret it, all by its schema."""

import re
from collections.abc import Callable
from copy import deepcopy
from typing import Any

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, Location, Severity, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.formats.yaml_mime import read_type
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.links.urls import with_extension
from docbuild.markdown.context import PageState
from docbuild.pages.document.api_items import arrange_items
from docbuild.pages.document.auto_layout import GeneratedView, page_title
from docbuild.pages.document.content_types import Interpreter
from docbuild.pages.document.uids import collect_uids, listed_uids
from docbuild.pages.model import LoadContext, Page, Summary, summary_of
from docbuild.pages.overlays.fragments_file import read_fragments
from docbuild.pages.overlays.merge import TargetedPatch, apply_patches, collect_patches, insert_bodies
from docbuild.pages.overlays.overwrite_file import OverwriteSection
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.project.discovery import Source
from docbuild.schema.labels import language_of
from docbuild.schema.model import Schema
from docbuild.schema.validation import retype_refused_strings
from docbuild.schema.walk import fill_defaults, interpret, keep_strings_as_typed
from docbuild.templates.lookup import GENERATED, PageTemplate

_LOOKS_LIKE_AN_API_FILE = re.compile(r"^items:[ \t]*\n\s*+-\s++\{?\s*uid:", re.M)


def load_document(
    source: Source,
    text: str,
    inputs: LoadContext,
    overwrites: Callable[[str], list[OverwriteSection]],
    report: FindingSink,
) -> tuple[Page | None, Summary]:
    """A document with an error has no page. It keeps its uids, so that links to it draw no further findings."""
    schema = _find_schema(text, source.path, inputs, report)
    if schema is None:
        return None, Summary("", "", [with_extension(source.dest, "html")])
    errors: list[Finding] = []

    def watch(finding: Finding) -> None:
        if finding.severity is Severity.ERROR:
            errors.append(finding)
        report(finding)

    data = parse_yaml(text, source.path, report=report)
    model = data.value = {} if data.value is None else data.value
    if not isinstance(model, dict):
        raise codes.INVALID_YAML_FILE.exception(
            data.locate(()), f"a document must be a mapping, not {kind_of(model)}"
        )
    keep_strings_as_typed(model, schema.fitted(model).root, data)
    retype_refused_strings(data, schema.validate)
    patches, schema = _validated_patches(data, schema.fitted(model), inputs, overwrites, watch)
    own_keys = set(model)
    metadata = inputs.metadata(source.path)
    added = _add_metadata(data, schema, metadata)
    origins, notes = SourceMap(data), PageState(report)
    fill_defaults(model, schema.root, source.path)
    if patches:
        apply_patches(model, patches, origins, discard_finding)
        fill_defaults(model, schema.root, source.path)
        insert_bodies(model, patches, origins)
    # After a violation, the interpreter would report the same values again.
    interpreter = Interpreter(inputs, origins, notes, discard_finding if errors else watch)
    interpret(model, schema.root, interpreter)

    if schema.root.extensions.get("x-data"):
        definitions, _ = collect_uids(model, schema.root, source.path, origins, {}, report)
        described = [replace(each.target, source=None) for each in definitions]
        return None, Summary(schema.name, "", [], described=described, data={} if errors else model)
    templates = _templates(data, schema, inputs, report)
    page = Page(schema.name, page_title(model, schema), model, templates or [GENERATED], schema.metadata_path)
    page.required_uids = interpreter.required_uids
    page.headings = notes.headings + [heading for patch, _, _ in patches for heading in patch.origin.headings]
    anchors: dict[ValuePath, str] = {}
    if not templates:
        view = GeneratedView(schema, added - own_keys - schema.root.properties.keys(), language_of(metadata))
        page.view, page.headings, anchors = view.of(model), view.headings, view.anchors
    summary = summary_of(page, source.dest)
    summary.definitions, summary.described = collect_uids(model, schema.root, source.path, origins, anchors, report)
    summary.listed_in = listed_uids(model, schema.root)
    if schema.root.extensions.get("x-view") == "items" and templates and not errors:
        arrange_items(source, page, summary, schema.root, origins)
    return None if errors else page, summary


def _find_schema(text: str, file: str, inputs: LoadContext, report: FindingSink) -> Schema | None:
    header = read_type(text, file)
    if header is None:
        advice = "start the file with `### YamlMime:TYPE`, or exclude it from `content`"
        missing = codes.MISSING_YAML_MIME.exception(
            Location(file, 1, 1), "this YAML file does not name its type", advice
        )
        if not _LOOKS_LIKE_AN_API_FILE.search(text):
            raise missing
        report(missing.finding)
    name, location = header or ("ManagedReference", Location(file, 1, 1))
    entry = inputs.schemas.find(name)
    if entry is None:
        advice = inputs.schemas.suggest(name) or f"add `schemas/{name}.schema.json` to a template folder"
        raise codes.UNKNOWN_CONTENT_TYPE.exception(location, f"the type `{name}` has no schema", advice)
    if entry.schema is None:
        report(codes.PAGE_SKIPPED.at(location, f"this page is not built, because `{entry.file}` cannot be used"))
    return entry.schema


def _templates(data: ParsedFile, schema: Schema, inputs: LoadContext, report: FindingSink) -> list[PageTemplate]:
    """Empty if the page is to be generated from its schema."""
    named = data.value.get("documentType")
    templates = inputs.templates.for_page(named if isinstance(named, str) else schema.name)
    if not templates and (templates := inputs.templates.of_type(schema.name)):
        message = f"no template renders the type `{named}`, so that of `{schema.name}` is used"
        report(codes.NO_TEMPLATE.at(data.locate(("documentType",)), message))
    if not schema.root.extensions.get("x-theme"):
        # A site's own type may have the name of a built-in one, and another shape.
        return [each for each in templates if not each.built_in or not each.name.startswith(f"{schema.name}.")]
    name = f"{schema.name}.html.primary.jinja"
    return templates or ([PageTemplate(name, "html", built_in=True)] if inputs.folders.has_file(name) else [])


def _validated_patches(
    data: ParsedFile,
    schema: Schema,
    inputs: LoadContext,
    overwrites: Callable[[str], list[OverwriteSection]],
    report: FindingSink,
) -> tuple[list[TargetedPatch], Schema]:
    """Validate what authors wrote, before and after the merge: no metadata, and no defaults.

    The schema comes back fitted to the merged document.
    """
    prose_file = f"{data.file}.md"
    prose = inputs.files.text(prose_file, report)
    fragments = read_fragments(prose, prose_file, inputs.markdown, report) if prose else []
    patches = collect_patches(data.value, schema.root, fragments, overwrites, report)
    # A required property may come from a fragment.
    if not (patches and fragments):
        _validate(data.value, schema, SourceMap(data), report)
    if patches:
        merged, origins = deepcopy(data.value), SourceMap(data)
        apply_patches(merged, patches, origins, report)
        _validate(merged, schema, origins, report)
        schema = schema.fitted(merged)
    return patches, schema


def _validate(document: dict[str, Any], schema: Schema, origins: SourceMap, report: FindingSink) -> None:
    for violation in schema.validate(document):
        origin, path = origins.of(violation.path)
        is_prose = path in origin.holds_prose
        place = origin.place(path) if is_prose else origin.data.locate(path, key=violation.of_key)
        report(codes.VIOLATE_SCHEMA.at(place, violation.message, violation.help))


def _add_metadata(data: ParsedFile, schema: Schema, metadata: dict[str, Any]) -> set[str]:
    """Give the keys that this adds at the root."""
    target = data.value
    for depth, step in enumerate(schema.metadata_path):
        if target.get(step) is None:
            target[step] = {}
        if not isinstance(target[step], dict):
            place = data.locate(schema.metadata_path[: depth + 1])
            raise codes.VIOLATE_SCHEMA.exception(
                place, f"`{step}` must be a mapping, but is {kind_of(target[step])}"
            )
        target = target[step]
    target.update(deepcopy(metadata))
    return set() if schema.metadata_path else set(metadata)
