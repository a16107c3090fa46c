"""Find what is wrong with a DocFX schema that can still be used.

A build reports these once, and its workers read the schema without them.
"""

import re
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import hint
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of, mapping_at, text_at
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.keywords import PAGE_TYPE_KEYWORDS, unknown_keywords
from docbuild.schema.model import ANYTHING, Type, kinds_of
from docbuild.schema.references import References
from docbuild.schema.validation import compile_part

# If one of these is misspelt, a page is made wrongly.
_SHAPE_THE_PAGE = (*PAGE_TYPE_KEYWORDS, "properties", "items", "default", "metadata", "$ref")
_CONSTRAIN_NOTHING = {"type", "title", "description", "default", "tags", *PAGE_TYPE_KEYWORDS}


def check_docfx_schema(data: ParsedFile, root: Type, report: FindingSink, report_breach: FindingSink) -> None:
    """Check the schema that was read as `root`. What the specification forbids goes to `report_breach`."""
    _check_header(data, report_breach)
    reader = JsonSchemaReader(References.within(data))
    whole = reader.read(reader.references.main, ())
    reader.declared()
    _check_reach(data, whole, root, report)
    for schema_type in reader.types.values():
        raw = mapping_at(data.value, *schema_type.path)
        _check_keys(data, raw, schema_type.path, report)
        if "default" in raw:
            _check_default(data, raw, schema_type, report, report_breach)


def _check_header(data: ParsedFile, report: FindingSink) -> None:
    for key in ("$schema", "version", "id"):
        # In YAML, `version: 1.0` is that text.
        value = data.raw_scalar(data.value, key) if key in data.value else ""
        if not isinstance(value, str):
            message = f"`{key}` must be a string, but is {kind_of(value)}"
            report(codes.SCHEMA_SLIP.at(data.locate((key,)), message))
    if re.search("~(?![01])", text_at(data.value, "metadata")):
        message = "`metadata` is no JSON pointer, because it has a `~` that is not part of `~0` or `~1`"
        report(codes.SCHEMA_SLIP.at(data.locate(("metadata",)), message, "write a `~` as `~0`"))


def _check_keys(data: ParsedFile, raw: dict[str, Any], path: ValuePath, report: FindingSink) -> None:
    for key, meant in unknown_keywords(raw):
        message = f"`{key}` is not a keyword, and is ignored"
        if meant:
            place = data.locate((*path, key), key=True)
            if meant in _SHAPE_THE_PAGE:
                report(codes.QUESTIONABLE_SCHEMA.at(place, message, hint(meant)))
            else:
                report(codes.SCHEMA_SLIP.at(place, message, hint(meant)))
        elif "contentType" in mapping_at(raw, key):
            advice = "if it is a property, move it under `properties`"
            report(codes.QUESTIONABLE_SCHEMA.at(data.locate((*path, key), key=True), message, advice))


def _check_default(
    data: ParsedFile, raw: dict[str, Any], schema_type: Type, report: FindingSink, report_breach: FindingSink
) -> None:
    default = schema_type.default[0]
    is_scalar = not isinstance(default, dict | list)
    has_the_type = not schema_type.kinds or set(kinds_of(default)).intersection(schema_type.kinds)
    if is_scalar and has_the_type and raw.keys() <= _CONSTRAIN_NOTHING:
        return
    violation = next(compile_part(data, schema_type.path)(default), None)
    if violation is None:
        return
    place = data.locate((*schema_type.path, "default", *violation.path))
    message = f"this default breaks its schema: {violation.message.replace('the document', 'it')}"
    if not violation.wanted:
        report(codes.SCHEMA_SLIP.at(place, message, violation.help))
    elif default is None:
        # A template shows a null as it shows an absent value, so the page is right.
        report_breach(codes.SCHEMA_SLIP.at(place, message, "leave the default out"))
    else:
        report_breach(codes.QUESTIONABLE_SCHEMA.at(place, message, violation.help))


def _check_reach(data: ParsedFile, whole: Type, root: Type, report: FindingSink) -> None:
    """Report DocFX's keywords where they have no effect, as under `oneOf` or beside `$ref`.

    `whole` has every subschema and `root` only what documents are interpreted by. They are walked side by side.
    """
    seen = {(whole, root)}
    waiting = [(whole, root)]
    reported: set[ValuePath] = set()
    while waiting:
        written, effective = waiting.pop()
        for keyword in _ignored_keywords(mapping_at(data.value, *written.path), effective):
            if (*written.path, keyword) not in reported:
                reported.add((*written.path, keyword))
                _report_ignored(data, written.path, keyword, report)
        for pair in _inner_pairs(written, effective):
            if pair not in seen:
                seen.add(pair)
                waiting.append(pair)


def _ignored_keywords(raw: dict[str, Any], effective: Type) -> list[str]:
    in_effect = {
        "contentType": ("default", effective.content_type),
        "reference": ("none", effective.reference),
        "mergeType": ("merge", effective.merge_type),
    }
    ignored = [key for key, values in in_effect.items() if key in raw and str(raw[key]).lower() not in values]
    if "xrefProperties" in raw and raw["xrefProperties"] != list(effective.xref_properties or ()):
        ignored.append("xrefProperties")
    return ignored


def _inner_pairs(written: Type, effective: Type) -> list[tuple[Type, Type]]:
    """Pair each subschema with the type by which its values are really interpreted."""
    pairs = [(linked, effective) for linked in (written.ref, *written.bases, *written.union) if linked]
    pairs += [(member, effective.member(key)) for key, member in written.properties.items()]
    pairs += [(member, effective.member(0)) for member in (*written.leading, written.items) if member]
    for keyword, _, member in written.applied:
        is_same_value = keyword in ("if", "then", "else", "not", "dependencies", "dependentSchemas")
        # A list of required keys is written in no place of its own.
        if member.path:
            pairs.append((member, effective if is_same_value else ANYTHING))
    if written.values:
        pairs.append((written.values, ANYTHING))
    return pairs


def _report_ignored(data: ParsedFile, path: ValuePath, keyword: str, report: FindingSink) -> None:
    place = data.locate((*path, keyword), key=True)
    if "$ref" in mapping_at(data.value, *path):
        message = f"`{keyword}` has no effect beside `$ref`"
        advice = "move it into the definition"
    else:
        message = f"`{keyword}` has no effect on values that reach it by anything but `properties` and `items`"
        advice = "put it on the property itself, or write the schema in JSON-CS, which interprets maps and unions"
    if keyword == "mergeType":
        report(codes.SCHEMA_SLIP.at(place, message, advice))
    else:
        report(codes.QUESTIONABLE_SCHEMA.at(place, message, advice))
