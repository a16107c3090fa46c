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
from docbuild.pages.reference.descriptions import joined, listing
from docbuild.schema import dialects
from docbuild.schema.example import example_of
from docbuild.schema.json_schema import file_stem
from docbuild.schema.model import Type, Validate
from docbuild.schema.schema_file import SchemaFile, open_schema
from docbuild.schema.validation_cost import within_step_limit

KIND = "SchemaReference"
_MAX_EXAMPLES = 20


def load_schema_page(text: str, assembly: ReferenceContext) -> tuple[Page | None, Summary]:
    data = assembly.data
    schema = open_schema(text, data, assembly.read_file, assembly.report)
    if schema is None:
        return None, Summary(KIND, "", [with_extension(assembly.source.dest, "html")])
    library, uid = schema.library, schema_uid(data)
    top = next((each for each in library.declared if not each.path), None)
    model: dict[str, Any] = {
        "name": library.title or text_at(data.value, "name") or posixpath.basename(file_stem(data.file)),
        "dialect": dialects.TITLES[schema.dialect],
        "description": assembly.prose.render(library.description, data, ("description",)),
    }
    assembly.outline.define(model, uid, data, ())
    view = assembly.type_view(schema.source_of)
    for kind in library.declared:
        view.register_section(kind, kind.name or "Document")
    # A list under `$root` is a union that is declared nowhere.
    root = library.root
    roots = (
        [root]
        if root in library.declared
        else [each.ref for each in root.union if each.ref in library.declared]
        if root
        else []
    )
    sections = view.sections(lambda kind: type_uid(uid, kind) if kind.file == data.file else None, page_uid=uid)
    model["roots"] = joined([view.own_link(each) for each in roots if each and each is not top], " or")
    shown = roots if root else [each for each in library.concrete() if each.all_properties()][:_MAX_EXAMPLES]
    namespace = None
    for kind, section in sections:
        if kind is top:
            # The page starts with these.
            section.pop("description", None)
            section.pop("title", None)
        if kind in shown:
            section["generated"] = _example(schema, kind, assembly)
        if (own := kind.name.rpartition(".")[0]) != namespace and library.namespaces.get(own):
            section["namespace"] = {
                "name": own,
                "description": assembly.prose.render(library.namespaces[own], data, kind.path[:-1]),
            }
        namespace = own
    model["types"] = [section for _, section in sections]

    def headings() -> list[Heading]:
        return [Heading(2, each["id"], each["name"]) for each in model["types"]]

    return assembly.finish(KIND, "layout/schema.jinja", assembly.source.dest, model, headings)


def _example(schema: SchemaFile, kind: Type, assembly: ReferenceContext) -> dict[str, Any]:
    """The fullest example that the schema accepts, or else one that is marked as an outline."""
    validate = _validator(schema, kind, assembly)
    values = [example_of(kind, depth) for depth in (3, 2, 1, 0)]
    valid = [
        each
        for each in values
        if each != {} and validate and within_step_limit(kind, each) and validate.accepts(each)
    ]
    return {"value": listing(valid[0] if valid else values[1]), "checked": bool(valid)}


def _validator(schema: SchemaFile, kind: Type, assembly: ReferenceContext) -> Validate | None:
    try:
        return None if schema.dialect == dialects.JSON_STRUCTURE else schema.validator(kind)
    except FindingError as failure:
        assembly.report(codes.QUESTIONABLE_SCHEMA.at(failure.finding.location, failure.finding.message))
        return None
