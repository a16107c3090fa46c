"""Read the schema of a page type, in either dialect that one may have."""

import re
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.schema import dialects
from docbuild.schema.docfx_dialect import metadata_path, read_docfx_schema
from docbuild.schema.model import Schema
from docbuild.schema.validation import as_draft_7, whole_type


def read_page_schema(
    text: str, data: ParsedFile, stated_name: str, file_name: str, report: FindingSink
) -> Schema | None:
    """Read a DocFX or JSON-CS schema. If it cannot be used, return None or raise FindingError."""
    if dialects.stated_dialect(data.value) not in (dialects.JSON_CS, dialects.JSON_STRUCTURE):
        data.report_repeats(report)
        # Reading the whole type checks the limits on references. With only a few, none can be passed.
        if text.count("$ref") > 16:
            whole_type(data)
        return read_docfx_schema(data, stated_name or file_name, report)
    # Most sites have no such schema, and need not import its reader.
    from docbuild.schema.json_cs.page_type import PageType
    from docbuild.schema.schema_file import open_schema, parse_schema

    # JSON-CS needs its long integers exact.
    data = parse_schema(text, data.file) if re.search(r"\d{18}", text) else data
    opened = open_schema(text, data, _no_file, report)
    if opened is None:
        return None
    root = opened.library.root
    validate = opened.validator(root)
    if root is None or any(chain[-1].kinds != ("object",) for chain in root.alternatives()):
        message = "the root of a page type must be an object, or a union of objects"
        place = data.locate(("$root" if "$root" in data.value else "type",))
        raise codes.RULES["docfx-type"].exception(place, message, None if root else "name it with `$root`")
    name = stated_name or root.name.rpartition(".")[2] or file_name
    page_type = PageType(root)
    return Schema(name, data.file, page_type.root, metadata_path(data, page_type.root), validate, page_type.fit)


def as_json_schema(text: str, data: ParsedFile) -> dict[str, Any]:
    """Translate the schema of a page type to JSON Schema, for editors."""
    from docbuild.schema.schema_file import open_schema

    if dialects.stated_dialect(data.value) == dialects.JSON_CS:
        compact = open_schema(text, data, _no_file, discard_finding)
        if compact:
            return compact.json_schema()
    return as_draft_7(data.value)


def _no_file(file: str, named_at: Location) -> None:
    """Find no file, since the schema of a page type cannot refer to another."""
