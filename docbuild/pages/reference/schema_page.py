"""The reference page of a schema."""

import posixpath
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.formats.pointer import text_at
from docbuild.links.urls import with_extension
from docbuild.markdown.context import Heading
from docbuild.pages.model import Page, Summary
from docbuild.pages.reference.context import ReferenceContext, schema_uid, type_uid
from docbuild.pages.reference.descriptions import listing
from docbuild.pages.reference.type_words import View
from docbuild.schema import dialects
from docbuild.schema.example import example_of
from docbuild.schema.json_schema import file_stem
from docbuild.schema.model import Library, Type, Validate
from docbuild.schema.schema_file import SchemaFile, open_schema
from docbuild.schema.validation_cost import within_step_limit

KIND = "SchemaReference"
_MAX_EXAMPLES = 20


def load_schema_page(text: str, context: ReferenceContext) -> tuple[Page | None, Summary]:
    """Make the page of a schema: a section for each type. There is no page if an error was reported."""
    data = context.data
    schema = open_schema(text, data, context.read_file, context.report)
    if schema is None:
        return None, Summary(KIND, "", [with_extension(context.source.dest, "html")])
    schema.report_misspelt_keywords(context.report)
    library = schema.library
    uid = schema_uid(data)
    model: dict[str, Any] = {
        "name": library.title or text_at(data.value, "name") or posixpath.basename(file_stem(data.file)),
        "dialect": dialects.TITLES[schema.dialect],
        "description": context.descriptions.render(library.description, data, ("description",)),
    }
    context.outline.define(model, uid, data, ())

    def uid_of(schema_type: Type) -> str | None:
        return type_uid(uid, schema_type) if schema_type.file == data.file else None

    view = context.type_view(schema.source_of)
    for declared in library.declared:
        view.register_section(declared)
    sections = view.sections(uid_of, page_uid=uid)
    # The top-level type is the one with no path.
    model["roots"] = context.say.either([view.own_link(root) for root in _roots(library) if root.path])
    _complete_sections(sections, schema, context)
    model["types"] = [section for _, section in sections]

    def headings() -> list[Heading]:
        return [Heading(2, section["id"], section["name"]) for section in model["types"]]

    return context.finish(KIND, "layout/schema.jinja", context.source.dest, model, headings)


def _roots(library: Library) -> list[Type]:
    """List the declared types that a document may have."""
    if library.root is None:
        return []
    if library.root in library.declared:
        return [library.root]
    # A list under `$root` is a union that is declared nowhere.
    return [member.ref for member in library.root.union if member.ref and member.ref in library.declared]


def _complete_sections(sections: list[tuple[Type, View]], schema: SchemaFile, context: ReferenceContext) -> None:
    """Add the generated examples, and introduce each namespace before its first type."""
    library = schema.library
    if library.root:
        with_example = _roots(library)
    else:
        with_example = [concrete for concrete in library.concrete() if concrete.all_properties()][:_MAX_EXAMPLES]
    previous_namespace = None
    for schema_type, section in sections:
        if not schema_type.path and schema_type in library.declared:
            # The page already starts with the title and description of the top-level type.
            section.pop("description", None)
            section.pop("title", None)
        if schema_type in with_example:
            section["generated"] = _example(schema, schema_type, context)
        namespace = schema_type.name.rpartition(".")[0]
        if namespace != previous_namespace and library.namespaces.get(namespace):
            text = library.namespaces[namespace]
            description = context.descriptions.render(text, context.data, schema_type.path[:-1])
            section["namespace"] = {"name": namespace, "description": description}
        previous_namespace = namespace


def _example(schema: SchemaFile, schema_type: Type, context: ReferenceContext) -> dict[str, Any]:
    """Make the fullest example that the schema accepts, or else one that is marked as an outline."""
    validate = _validator(schema, schema_type, context)
    values = [example_of(schema_type, depth).value for depth in (3, 2, 1, 0)]
    valid = [
        value
        for value in values
        if value != {} and validate and within_step_limit(schema_type, value) and validate.accepts(value)
    ]
    return {"value": listing(valid[0] if valid else values[1]), "checked": bool(valid)}


def _validator(schema: SchemaFile, schema_type: Type, context: ReferenceContext) -> Validate | None:
    try:
        return None if schema.dialect == dialects.JSON_STRUCTURE else schema.validator(schema_type)
    except FindingError as failure:
        context.report(codes.QUESTIONABLE_SCHEMA.at(failure.finding.location, failure.finding.message))
        return None
