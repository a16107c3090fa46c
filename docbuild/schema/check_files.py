"""Judge a schema file, and documents by it, outside any site."""

import re
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import is_yaml, parse_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode_file
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.schema import dialects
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
    """None if an error was reported."""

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


def validate_documents(schema: SchemaFile, type_name: str | None, files: list[str], report: FindingSink) -> None:
    try:
        kind = _chosen_type(schema, type_name)
        validate = schema.validator(kind)
    except FindingError as failure:
        report(failure.finding)
        return
    for file in files:
        try:
            _judge(schema, kind, validate, file, report)
        except FindingError as failure:
            report(failure.finding)
        except (RecursionError, ValueError):
            report(codes.TOO_DEEP.at(Location(file), "this file is nested too deeply to judge"))


def _judge(schema: SchemaFile, kind: Type, validate: Validate, file: str, report: FindingSink) -> None:
    text = _read_file(file, report) or ""
    if is_yaml(file):
        data = parse_yaml(text, file, report=report)
        schema.keep_strings(data, kind)
        retype_refused_strings(data, validate)
    else:
        data = parse_json(text, file, codes.RULES["document"], exact=True)
    for each in validate(data.value):
        code = codes.VIOLATE_SCHEMA if schema.dialect == dialects.DOCFX else codes.RULES[each.rule]
        report(code.at(data.locate(each.path, key=each.of_key), each.message, each.help))


def _chosen_type(schema: SchemaFile, name: str | None) -> Type:
    """`name` is `Namespace.Type`, a pointer, or the type's own name where only one has it."""
    library, place = schema.library, schema.data.locate(())
    names = {each.name: each for each in library.concrete() if each.name}
    listed = f"pass `--type` with one of {', '.join(names)}" if names else None
    if name is None:
        if library.root is None:
            message = "the schema does not say which type a document has"
            raise codes.RULES["root-implied"].exception(place, message, listed)
        return library.root
    wanted = re.sub(r"^#?/+((definitions|\$defs)/)?", "", name).replace("/", ".")
    found = [names[wanted]] if wanted in names else [names[each] for each in names if each.endswith(f".{wanted}")]
    if len(found) != 1:
        message = f"the schema has {'several concrete types' if found else 'no concrete type'} `{name}`"
        raise codes.RULES["root"].exception(place, message, did_you_mean(wanted, names) or listed)
    return found[0]
