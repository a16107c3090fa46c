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
_DEEPEST = 12
_LONGEST = 64


def example_of(kind: Type, optional_depth: int, *, without: str = "") -> Any:
    """Optional properties appear down to `optional_depth`, unless they have the constraint `without`."""
    return _Maker(optional_depth, without).value(kind, ())


def _number(constraints: dict[str, Any], key: str, otherwise: float) -> float:
    value = constraints.get(key)
    return value if isinstance(value, int | float) and abs(value) < 1e18 else otherwise


class _Maker:
    def __init__(self, optional_depth: int, without: str) -> None:
        self._optional_depth = optional_depth
        self._without = without
        self._left = _MAX_VALUES

    def value(self, kind: Type, around: tuple[Type, ...], key: str = "") -> Any:
        self._left -= 1
        parts = _parts(kind)
        for part in parts:
            if "const" in part.constraints:
                return in_documents(part, part.constraints["const"])
        for part in parts:
            if given := [value for value, _ in part.examples] or [
                each for each in part.default if each is not None
            ]:
                return given[0]
            if "enum" in part.constraints:
                return in_documents(part, part.constraints["enum"][0])
        constraints = {key: value for part in reversed(parts) for key, value in part.constraints.items()}
        name = next((each for part in parts for each in part.kinds if each != "null"), "")
        around = (*around, kind.chain()[-1])
        if name in ("array", "set") or (not name and any(part.items or part.leading for part in parts)):
            return self._list(parts, constraints, around)
        if name in ("object", "map") or any(part.properties or part.required or part.values for part in parts):
            return self._mapping(parts, constraints, around)
        if name == "tuple":
            return []
        return _scalar(name or ("null" if kind.kinds else "string"), constraints, key)

    def _has_room(self, around: tuple[Type, ...]) -> bool:
        return self._left > 0 and len(around) < _DEEPEST and around[-1] not in around[:-1]

    def _list(self, parts: list[Type], constraints: dict[str, Any], around: tuple[Type, ...]) -> list[Any]:
        members = next((part.leading for part in parts if part.leading), [])
        item = next((part.items for part in parts if part.items and part.items.kinds != ("never",)), None)
        fewest = min(int(_number(constraints, "minItems", 0)), 4)
        if not members and item:
            members = [item] * max(fewest, item.chain()[-1] not in around)
        # A list is no level of its own, or the objects in it would all be empty.
        return [self.value(each, around[:-1]) for each in members if self._has_room(around) and each not in around]

    def _mapping(self, parts: list[Type], constraints: dict[str, Any], around: tuple[Type, ...]) -> dict[str, Any]:
        properties = {key: member for part in parts for key, member in part.properties.items()}
        properties = {
            key: Type(bases=[part.properties[key] for part in parts if key in part.properties])
            for key in properties
        }
        required = dict.fromkeys(key for part in parts for key in part.required)
        entry = next((part.values for part in parts if part.values), None)
        entry = entry or next(
            (each for part in parts for name, _, each in part.applied if name == "patternProperties"), None
        )
        if entry and not properties:
            properties = {"name": Type(bases=[entry])}
        if not properties.keys() & required.keys() and _number(constraints, "minProperties", 0):
            required |= dict.fromkeys(list(properties)[:1])
        result = {}
        for key in {**properties, **required}:
            members = properties[key].bases if key in properties else [Type()]
            member = members[0] if len(members) == 1 else properties[key]
            marks = {mark for part in _parts(member) for mark in part.constraints}
            is_wanted = (
                len(around) <= self._optional_depth
                and self._left > _MAX_VALUES // 2
                and member.chain()[-1] not in around
            )
            is_left_out = self._without in marks or (
                key not in required and ("deprecated" in marks or not is_wanted)
            )
            if not is_left_out and self._has_room(around) and member.kinds != ("never",):
                result[key] = self.value(member, around, key)
        return result


def _parts(kind: Type) -> list[Type]:
    """All that a value must satisfy, if it takes the first member of each union."""
    found, seen = [kind], {kind}
    for part in found:
        members = [each for each in part.union if each.kinds != ("null",)]
        for each in (part.ref, *part.bases, *members[:1]):
            if each and each not in seen:
                seen.add(each)
                found.append(each)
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
    shortest = min(int(_number(constraints, "minLength", 0)), _LONGEST)
    return text.ljust(shortest, "x")[: int(_number(constraints, "maxLength", _LONGEST))]
