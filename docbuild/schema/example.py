"""Make up a small value of a type."""

import math
from typing import Any

from docbuild.schema.json_cs.formats import NUMERIC
from docbuild.schema.labels import in_documents
from docbuild.schema.model import Type

_TEXTS = {
    "date": "2030-01-31", "time": "09:30:00Z", "date-time": "2030-01-31T09:30:00Z",
    "datetime": "2030-01-31T09:30:00Z",
    "duration": "PT30M", "email": "name@example.com", "idn-email": "name@example.com", "hostname": "example.com",
    "ipv4": "192.0.2.1", "ipv6": "2001:db8::1", "regex": ".*", "uri": "https://example.com/",
    "iri": "https://example.com/", "url": "https://example.com/", "uuid": "123e4567-e89b-42d3-a456-426614174000",
}  # fmt: skip
_MAX_VALUES = 120
_MAX_DEPTH = 12
_MAX_TEXT_LENGTH = 64


def example_of(schema_type: Type, optional_depth: int, *, without: str = "") -> Any:
    """Make up a value of a type.

    Optional properties appear down to `optional_depth`. No property appears that has the constraint `without`.
    """
    return _ExampleMaker(optional_depth, without).value(schema_type, ())


def _number(constraints: dict[str, Any], key: str, otherwise: float) -> float:
    value = constraints.get(key)
    return value if isinstance(value, int | float) and abs(value) < 1e18 else otherwise


class _ExampleMaker:
    """Makes one example. In its methods, `around` holds the types of the values that enclose the one in hand."""

    def __init__(self, optional_depth: int, without: str) -> None:
        self._optional_depth = optional_depth
        self._without = without
        self._values_left = _MAX_VALUES

    def value(self, schema_type: Type, around: tuple[Type, ...], key: str = "") -> Any:
        self._values_left -= 1
        parts = _parts(schema_type)
        if given := _given_values(parts):
            return given[0]
        constraints = {keyword: value for part in reversed(parts) for keyword, value in part.constraints.items()}
        kind = next((kind for part in parts for kind in part.kinds if kind != "null"), "")
        around = (*around, schema_type.chain()[-1])
        if kind in ("array", "set") or (not kind and any(part.items or part.leading for part in parts)):
            return self._list(parts, constraints, around)
        if kind in ("object", "map") or any(part.properties or part.required or part.values for part in parts):
            return self._mapping(parts, constraints, around)
        if kind == "tuple":
            return []
        return _scalar(kind or ("null" if schema_type.kinds else "string"), constraints, key)

    def _has_room(self, around: tuple[Type, ...]) -> bool:
        return self._values_left > 0 and len(around) < _MAX_DEPTH and around[-1] not in around[:-1]

    def _list(self, parts: list[Type], constraints: dict[str, Any], around: tuple[Type, ...]) -> list[Any]:
        members = next((part.leading for part in parts if part.leading), [])
        item = next((part.items for part in parts if part.items and part.items.kinds != ("never",)), None)
        if not members and item:
            usual_count = 0 if item.chain()[-1] in around else 1
            fewest = min(int(_number(constraints, "minItems", 0)), 4)
            members = [item] * max(fewest, usual_count)
        # A list is no level of its own, or the objects in it would all be empty.
        outer = around[:-1]
        return [self.value(member, outer) for member in members if self._has_room(around) and member not in around]

    def _mapping(self, parts: list[Type], constraints: dict[str, Any], around: tuple[Type, ...]) -> dict[str, Any]:
        properties = _properties(parts)
        required = [key for part in parts for key in part.required]
        if properties.keys().isdisjoint(required) and _number(constraints, "minProperties", 0):
            required += list(properties)[:1]
        result = {}
        for key in dict.fromkeys([*properties, *required]):
            member = properties.get(key) or Type()
            if self._includes(member, key in required, around):
                result[key] = self.value(member, around, key)
        return result

    def _includes(self, member: Type, is_required: bool, around: tuple[Type, ...]) -> bool:
        """Decide whether a property is in the example."""
        keywords = {keyword for part in _parts(member) for keyword in part.constraints}
        if self._without in keywords or member.kinds == ("never",) or not self._has_room(around):
            return False
        if is_required:
            return True
        return (
            "deprecated" not in keywords
            and len(around) <= self._optional_depth
            and self._values_left > _MAX_VALUES // 2
            and member.chain()[-1] not in around
        )


def _given_values(parts: list[Type]) -> list[Any]:
    """List the values that the schema itself offers, the best first."""
    values = [in_documents(part, part.constraints["const"]) for part in parts if "const" in part.constraints]
    for part in parts:
        values += [value for value, _ in part.examples]
        values += [value for value in part.default if value is not None]
        if "enum" in part.constraints:
            values.append(in_documents(part, part.constraints["enum"][0]))
    return values


def _properties(parts: list[Type]) -> dict[str, Type]:
    """Join the properties of all parts. A map gets one entry."""
    declared: dict[str, list[Type]] = {}
    for part in parts:
        for key, member in part.properties.items():
            declared.setdefault(key, []).append(member)
    if declared:
        return {key: members[0] if len(members) == 1 else Type(bases=members) for key, members in declared.items()}
    entries = [part.values for part in parts if part.values]
    entries += [member for part in parts for keyword, _, member in part.applied if keyword == "patternProperties"]
    return {"name": entries[0]} if entries else {}


def _parts(schema_type: Type) -> list[Type]:
    """List all the types that a value must satisfy, if it takes the first member of each union."""
    found = [schema_type]
    seen = {schema_type}
    for part in found:
        members = [member for member in part.union if member.kinds != ("null",)]
        for linked in (part.ref, *part.bases, *members[:1]):
            if linked and linked not in seen:
                seen.add(linked)
                found.append(linked)
    return found


def _scalar(name: str, constraints: dict[str, Any], key: str) -> Any:
    if name in ("boolean", "null"):
        return True if name == "boolean" else None
    if name in ("integer", "number", "float", "double", "int8", "uint8", "int16", "uint16", "int32", "uint32"):
        low = max(
            _number(constraints, "minimum", -math.inf), _number(constraints, "exclusiveMinimum", -math.inf) + 1
        )
        high = min(
            _number(constraints, "maximum", math.inf), _number(constraints, "exclusiveMaximum", math.inf) - 1
        )
        return min(max(_number(constraints, "multipleOf", 1), low), high)
    form = str(constraints.get("format", name))
    text = "1" if form in NUMERIC else _TEXTS.get(form, key or "text")
    shortest = min(int(_number(constraints, "minLength", 0)), _MAX_TEXT_LENGTH)
    return text.ljust(shortest, "x")[: int(_number(constraints, "maxLength", _MAX_TEXT_LENGTH))]
