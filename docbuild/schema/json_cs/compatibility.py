"""Say where a JSON Schema goes beyond what JSON-CS allows."""

from collections.abc import Iterable, Iterator
from typing import Any

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, mapping_at
from docbuild.schema.json_cs.source import DROPPED, IDENTIFIER
from docbuild.schema.model import Type

_ALSO_LACKING = (
    "prefixItems", "additionalItems", "dependencies", "dependentSchemas", "dependentRequired", "propertyNames",
    "unevaluatedItems", "unevaluatedProperties", "$dynamicRef", "$recursiveRef",
)  # fmt: skip


def json_cs_incompatibilities(
    data: ParsedFile, types: Iterable[Type], declared: Iterable[Type]
) -> Iterator[tuple[ValuePath, str]]:
    """Yield the path of each thing in a JSON Schema that JSON-CS lacks, with a message."""
    declared = set(declared)
    for schema_type in types:
        if schema_type.file != data.file:
            continue
        yield from _lacking_keywords(schema_type, mapping_at(data.value, *schema_type.path))
        if schema_type.ref and schema_type.ref not in declared:
            yield (*schema_type.path, "$ref"), "in JSON-CS a `$ref` names a type that this file declares"
        if schema_type not in declared and (message := _inline_fault(schema_type)):
            yield schema_type.path, message


def _lacking_keywords(schema_type: Type, raw: dict[str, Any]) -> Iterator[tuple[ValuePath, str]]:
    path = schema_type.path
    for key in raw:
        if key in DROPPED or key in _ALSO_LACKING:
            yield (*path, key), f"JSON-CS has no `{key}`"
    if isinstance(raw.get("items"), list):
        yield (*path, "items"), "JSON-CS has no tuples"
    for key in schema_type.properties:
        if not IDENTIFIER.fullmatch(key):
            yield (*path, "properties", key), f"in JSON-CS a name is an identifier, and `{key}` is not"
    if "array" in schema_type.kinds and "items" not in raw:
        yield path, "in JSON-CS an array has `items`"
    if not schema_type.kinds and "$ref" not in raw and raw.keys().isdisjoint(DROPPED):
        yield path, "in JSON-CS every schema has `type` or `$ref`"


def _inline_fault(schema_type: Type) -> str | None:
    """Say why a type that is written inline would have to be declared."""
    if "object" in schema_type.kinds:
        return "in JSON-CS an object is declared, and not written inline"
    path = schema_type.path
    is_element = path[-1:] in (("items",), ("additionalProperties",)) and path[-2:-1] != ("properties",)
    if "array" in schema_type.kinds and is_element:
        return "in JSON-CS an array within an array or a map is declared, and not written inline"
    return None
