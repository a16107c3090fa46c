"""Give the examples, defaults and enums of a schema the types that it declares, where YAML read them as others."""

import re
from typing import Any

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import list_at, mapping_at
from docbuild.schema.model import Type

_LONG_INTEGER = re.compile(r"-?[1-9][0-9]{18,99}")


def as_typed(data: ParsedFile, holder: Any, key: str | int, types: list[Type]) -> Any:
    """Copy `holder[key]`, with an unquoted `04170` or `2.10` as that text wherever `types` want only a string."""
    value = holder[key]
    if data.spellings is None or not types:
        return value
    if value is None or (isinstance(value, str) and not _LONG_INTEGER.fullmatch(value)):
        return value
    parts = Type(bases=types).with_alternatives()
    if isinstance(value, dict):
        return {name: as_typed(data, value, name, _member_types(parts, name)) for name in value}
    if isinstance(value, list):
        return [as_typed(data, value, index, _member_types(parts, index)) for index in range(len(value))]
    kinds = {kind for part in parts for kind in part.kinds}
    admits_number = not kinds.isdisjoint(("integer", "number"))
    if isinstance(value, str):
        # YAML gives an integer beyond 64 bits as text.
        return int(value) if admits_number and "string" not in kinds else value
    is_admitted = "boolean" in kinds if isinstance(value, bool) else admits_number
    return data.raw_scalar(holder, key) if "string" in kinds and not is_admitted else value


def retype_values(schema_type: Type, data: ParsedFile) -> None:
    """Apply `as_typed` to the values that a schema holds. The types that it refers to must have been read."""
    raw = mapping_at(data.value, *schema_type.path)
    types = [schema_type]

    def listed(keyword: str) -> list[Any]:
        values = list_at(raw, keyword)
        return [as_typed(data, values, index, types) for index in range(len(values))]

    if "default" in raw:
        schema_type.default = [as_typed(data, raw, "default", types)]
    if "const" in raw:
        schema_type.constraints["const"] = as_typed(data, raw, "const", types)
    if "enum" in schema_type.constraints:
        schema_type.constraints["enum"] = listed("enum")
    examples = [as_typed(data, raw, key, types) for key in ("example", "x-example") if key in raw]
    schema_type.examples = [(value, "") for value in (*examples, *listed("examples"))]


def _member_types(parts: list[Type], key: str | int) -> list[Type]:
    if isinstance(key, int):
        return [part.member(key) for part in parts if part.items or part.leading]
    members = (part.properties.get(key, part.values) for part in parts)
    return [member for member in members if member]
