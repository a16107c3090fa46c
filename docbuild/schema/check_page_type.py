"""For `schema check`: hold a page type's schema and documents to what a build and the specification demand."""

import os
import posixpath
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Severity
from docbuild.formats.json_reader import parse_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of, mapping_at, value_at
from docbuild.links.urls import is_absolute, runs_a_script
from docbuild.project.config.node import ConfigNode
from docbuild.schema import dialects
from docbuild.schema.catalog import SCHEMA_FILE, CatalogEntry
from docbuild.schema.model import Schema, Type
from docbuild.schema.schema_file import DraftFile, SchemaFile
from docbuild.schema.walk import interpret


def is_page_type(schema: SchemaFile) -> bool:
    """Tell whether a schema is meant for a build: by its dialect, its folder, or DocFX's keywords in it."""
    if schema.dialect == dialects.DOCFX or _is_in_a_template_folder(Path(schema.data.file).resolve()):
        return True
    if schema.dialect == dialects.JSON_CS:
        return "metadata" in schema.data.value
    if not isinstance(schema, DraftFile) or schema.dialect != dialects.JSON_SCHEMA:
        return False
    return any(
        not mapping_at(schema.data.value, *path).keys().isdisjoint(("contentType", "mergeType", "xrefProperties"))
        for document, path in schema.reader.types
        if document is schema.reader.references.main
    )


def _is_in_a_template_folder(file: Path) -> bool:
    """Tell whether the nearest `docfx.json` above a file has it among the schemas of its templates."""
    config = next((folder / "docfx.json" for folder in file.parents if (folder / "docfx.json").is_file()), None)
    if config is None:
        return False
    try:
        parsed = parse_json(config.read_text("utf-8-sig"), config.name, codes.INVALID_CONFIG)
        folders = [
            (config.parent / name.text()).resolve() for name in ConfigNode.of(parsed)["build"]["template"].items()
        ]
    except (OSError, ValueError, FindingError):
        return False
    return any(
        SCHEMA_FILE.fullmatch(file.relative_to(folder).as_posix()) for folder in folders if folder in file.parents
    )


def check_page_type(schema: SchemaFile, report: FindingSink) -> Schema | None:
    """Read a schema as a build does. If it is in DocFX's dialect, each breach of the specification is an error."""

    def refuse(finding: Finding) -> None:
        report(replace(finding, severity=Severity.ERROR))

    entry = CatalogEntry(schema.data.file, schema.data.text)
    entry.report_to(report, refuse if schema.dialect == dialects.DOCFX else report)
    return entry.schema


def check_interpreted_values(document: ParsedFile, page_type: Schema, report: FindingSink) -> None:
    """Report the values of a valid document that a build refuses when it interprets them."""

    def check(value: Any, schema_type: Type, path: ValuePath) -> Any:
        if finding := _fault_of(value, schema_type, document, path):
            report(finding)
        return value

    interpret(document.value, page_type.specialized_for(document.value).root, check)
    for length, step in enumerate(page_type.metadata_path, 1):
        holder = value_at(document.value, page_type.metadata_path[:length])
        if not isinstance(holder, dict | None):
            message = f"`{step}` must be a mapping, but is {kind_of(holder)}"
            report(codes.VIOLATE_SCHEMA.at(document.locate(page_type.metadata_path[:length]), message))


def _fault_of(value: Any, schema_type: Type, document: ParsedFile, path: ValuePath) -> Finding | None:
    if not isinstance(value, str):
        keyword = "reference" if schema_type.content_type == "default" else "contentType"
        message = f"a value with a `{keyword}` must be a string, but this is {kind_of(value)}"
        return codes.VIOLATE_SCHEMA.at(document.locate(path), message)
    if schema_type.reference == "file":
        # Outside a site, `~/` leads nowhere.
        file = posixpath.join(posixpath.dirname(document.file), value.replace("\\", "/"))
        if not value.startswith("~") and not os.path.isfile(file):
            return codes.REFERENCE_NOT_FOUND.at(document.locate(path), f"there is no file `{file}`")
    elif schema_type.content_type == "href" and runs_a_script(value.strip()):
        return codes.UNSAFE_LINK.at(document.locate(path), "this address would run a script")
    elif schema_type.content_type == "file" and value and (is_absolute(value) or runs_a_script(value)):
        return codes.INVALID_RELATIVE_PATH.at(document.locate(path), f"`{value}` is not a relative path")
    return None
