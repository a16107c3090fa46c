"""Say where a JSON Schema goes beyond what JSON-CS allows."""

from collections.abc import Iterable, Iterator

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, mapping_at
from docbuild.schema.json_cs.source import DROPPED, IDENTIFIER
from docbuild.schema.model import Type

_ALSO_LACKING = (
    "prefixItems", "additionalItems", "dependencies", "dependentSchemas", "dependentRequired", "propertyNames",
    "unevaluatedItems", "unevaluatedProperties", "$dynamicRef", "$recursiveRef",
)  # fmt: skip


def departures(
    data: ParsedFile, types: Iterable[Type], declared: Iterable[Type]
) -> Iterator[tuple[ValuePath, str]]:
    homes = set(declared)
    for kind in (each for each in types if each.file == data.file):
        raw, path = mapping_at(data.value, *kind.path), kind.path
        yield from (((*path, key), f"JSON-CS has no `{key}`") for key in raw if key in DROPPED + _ALSO_LACKING)
        if isinstance(raw.get("items"), list):
            yield (*path, "items"), "JSON-CS has no tuples"
        if kind.ref and kind.ref not in homes:
            yield (*path, "$ref"), "in JSON-CS a `$ref` names a type that this file declares"
        for key in kind.properties:
            if not IDENTIFIER.fullmatch(key):
                yield (*path, "properties", key), f"in JSON-CS a name is an identifier, and `{key}` is not"
        if "array" in kind.kinds and "items" not in raw:
            yield path, "in JSON-CS an array has `items`"
        if not kind.kinds and "$ref" not in raw and raw.keys().isdisjoint(DROPPED):
            yield path, "in JSON-CS every schema has `type` or `$ref`"
        if kind not in homes and "object" in kind.kinds:
            yield path, "in JSON-CS an object is declared, and not written inline"
        elif (
            kind not in homes
            and "array" in kind.kinds
            and path[-1] in ("items", "additionalProperties")
            and path[-2:-1] != ("properties",)
        ):
            yield path, "in JSON-CS an array within an array or a map is declared, and not written inline"
