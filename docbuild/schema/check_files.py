"""Check a schema file, and documents against it, outside any site."""

import re
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import is_yaml, parse_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode_file
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.schema import dialects
from docbuild.schema.check_page_type import check_interpreted_values, check_page_type, is_page_type
from docbuild.schema.model import Type, Validate
from docbuild.schema.schema_file import SchemaFile, open_schema, parse_schema
from docbuild.schema.validation import retype_refused_strings


def _read_file(file: str, report: FindingSink, named_at: Location | None = None) -> str | None:
    try:
        if "\0" in file or not Path(file).is_file():
            return None
        return decode_file(read_bounded(file, file, named_at or Location(file)), file, report)
    except OSError as error:
        raise codes.UNREADABLE_FILE.exception(Location(file), f"cannot read `{file}`: {error.strerror}") from None


def load_schema(file: str, dialect: str | None, report: FindingSink) -> SchemaFile | None:
    """Read and compile a schema file. Return None if it cannot be used."""

    def read_sibling(sibling: str, named_at: Location) -> ParsedFile | None:
        text = _read_file(sibling, report, named_at)
        return None if text is None else parse_schema(text, sibling)

    try:
        text = _read_file(file, report) or ""
        opened = open_schema(text, parse_schema(text, file), read_sibling, report, dialect)
        if opened and opened.dialect != dialects.JSON_STRUCTURE:
            opened.validator(None)
        return opened
    except FindingError as failure:
        report(failure.finding)
    except RecursionError:
        report(codes.TOO_DEEP.at(Location(file), "this file is nested too deeply to read"))
    return None


def check_schema(file: str, dialect: str | None, report: FindingSink) -> SchemaFile | None:
    """Load a schema file, and report all that is wrong with it. Return None if it cannot be used."""
    findings: list[Finding] = []
    schema = load_schema(file, dialect, findings.append)
    if schema and is_page_type(schema):
        schema.page_type = check_page_type(schema, findings.append)
        schema = schema if schema.page_type else None
    elif schema:
        schema.report_misspelt_keywords(findings.append)
    # A page type is read twice, and the second time some of its warnings are errors.
    for finding in {(finding.location, finding.message): finding for finding in findings}.values():
        report(finding)
    return schema


def validate_documents(schema: SchemaFile, type_name: str | None, files: list[str], report: FindingSink) -> None:
    """Report where each file breaks the schema's root type, or the type named `type_name`."""
    try:
        schema_type = _chosen_type(schema, type_name)
        validate = schema.validator(schema_type)
    except FindingError as failure:
        report(failure.finding)
        return
    for file in files:
        try:
            _validate_file(schema, schema_type, validate, file, report)
        except FindingError as failure:
            report(failure.finding)
        except (RecursionError, ValueError):
            report(codes.TOO_DEEP.at(Location(file), "this file is nested too deeply to judge"))


def _validate_file(
    schema: SchemaFile, schema_type: Type, validate: Validate, file: str, report: FindingSink
) -> None:
    text = _read_file(file, report) or ""
    if is_yaml(file):
        data = parse_yaml(text, file, report=report)
        schema.keep_strings(data, schema_type)
        retype_refused_strings(data, validate)
    else:
        data = parse_json(text, file, codes.RULES["document"], exact=True, report=report)
    violations = list(validate(data.value))
    if not violations and schema.page_type and schema_type is schema.library.root:
        check_interpreted_values(data, schema.page_type, report)
    for violation in violations:
        code = codes.VIOLATE_SCHEMA if schema.dialect == dialects.DOCFX else codes.RULES[violation.rule]
        report(code.at(data.locate(violation.path, key=violation.of_key), violation.message, violation.help))


def _chosen_type(schema: SchemaFile, name: str | None) -> Type:
    """Find the type that `name` means: `Namespace.Type`, a pointer, or a bare name that only one type has."""
    library = schema.library
    place = schema.data.locate(())
    by_name = {concrete.name: concrete for concrete in library.concrete() if concrete.name}
    listed = f"pass `--type` with one of {', '.join(by_name)}" if by_name else None
    if name is None:
        if library.root is None:
            message = "the schema does not say which type a document has"
            raise codes.RULES["root-implied"].exception(place, message, listed)
        return library.root
    wanted = re.sub(r"^#?/+((definitions|\$defs)/)?", "", name).replace("/", ".")
    if wanted in by_name:
        return by_name[wanted]
    found = [concrete for full_name, concrete in by_name.items() if full_name.endswith(f".{wanted}")]
    if len(found) != 1:
        message = f"the schema has {'several concrete types' if found else 'no concrete type'} `{name}`"
        raise codes.RULES["root"].exception(place, message, did_you_mean(wanted, by_name) or listed)
    return found[0]
