"""Make up a small value that is valid against a type.

Each level proposes candidates, the schema's own examples first, and keeps the first that fits.
"""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

from docbuild.schema.fit import Fit, allows_key, types_for_key
from docbuild.schema.labels import in_documents
from docbuild.schema.model import ANYTHING, Type
from docbuild.schema.patterns import text_matching
from docbuild.schema.readings import readings_of, selecting_values
from docbuild.schema.scalars import NUMBER_KINDS, bound, numbers_for, texts_for

# Optional properties are added until the example has the first number of values. Nothing is past the second.
_USUAL_VALUES = 60
_MAX_VALUES = 600
_MAX_DEPTH = 24
_MAX_READINGS = 12


class Example(NamedTuple):
    value: Any
    # If no valid value was found, this one only shows the outline.
    is_valid: bool


class _Place(NamedTuple):
    """Where in an example a value is."""

    # The types of the objects around it, the outermost first.
    around: tuple[Type, ...] = ()
    key: str = ""
    # How many fitting values to pass over, so that the items of a list differ.
    variant: int = 0


def example_of(schema_type: Type, optional_depth: int, *, without: str = "") -> Example:
    """Make up a value of a type.

    Optional properties appear down to `optional_depth`. No property appears that has the constraint `without`.
    """
    example = _ExampleMaker(optional_depth, without).example(schema_type, _Place())
    if example.is_valid or not optional_depth:
        return example
    # The optional properties may have used up the budget.
    smallest = _ExampleMaker(0, without).example(schema_type, _Place())
    return smallest if smallest.is_valid else example


class _ExampleMaker:
    def __init__(self, optional_depth: int, without: str) -> None:
        self._optional_depth = optional_depth
        self._fits = Fit(without)
        self._values_made = 0

    def example(self, schema_type: Type, place: _Place) -> Example:
        self._values_made += 1
        tried: list[Any] = []
        fitting: list[Any] = []
        for candidate in self._candidates(schema_type, place):
            tried.append(candidate)
            if candidate not in fitting and self._fits(candidate, schema_type):
                fitting.append(candidate)
            # An object or a list is varied by the values in it.
            if fitting and (len(fitting) > place.variant or isinstance(candidate, dict | list)):
                break
            if self._fits.is_spent:
                break
        if fitting:
            return Example(fitting[-1], is_valid=True)
        return Example(tried[0] if tried else None, is_valid=False)

    def _candidates(self, schema_type: Type, place: _Place) -> Iterator[Any]:
        for parts in islice(readings_of(schema_type), _MAX_READINGS):
            selected = selecting_values(parts)
            for value in _given_values(parts):
                is_own_subtype = not isinstance(value, dict) or all(
                    value.get(key) in choices for key, choices in selected.items()
                )
                if is_own_subtype and not (place.variant and isinstance(value, dict | list)):
                    yield value
            if not any("enum" in part.constraints or "const" in part.constraints for part in parts):
                for kind in _kinds(parts):
                    yield from self._made_up(kind, parts, schema_type, place)
        yield None

    def _made_up(self, kind: str, parts: list[Type], schema_type: Type, place: _Place) -> Iterator[Any]:
        if kind in ("array", "set", "tuple"):
            yield from self._lists(parts, place)
        elif kind in ("object", "map"):
            yield from self._objects(parts, place._replace(around=(*place.around, _identity(schema_type))))
        elif kind == "boolean":
            yield from (True, False)
        elif kind in NUMBER_KINDS:
            yield from numbers_for(parts)
        else:
            yield from texts_for(parts, kind, place.key)

    def _has_room(self, place: _Place) -> bool:
        return self._values_made < _MAX_VALUES and len(place.around) < _MAX_DEPTH

    def _lists(self, parts: list[Type], place: _Place) -> Iterator[list[Any]]:
        contained = [member for part in parts if (member := part.applied_by("contains"))]
        leading_count = max(len(part.leading) for part in parts)
        fewest = int(max(bound(parts, "minItems", 0), bound(parts, "minContains", 1) if contained else 0))
        item_type = _joined([part.items for part in parts if part.items])
        is_recursive = _identity(item_type) in place.around
        usual = leading_count or (0 if item_type is ANYTHING or is_recursive else 1)
        count = int(min(max(fewest, usual), bound(parts, "maxItems", _MAX_VALUES), _MAX_VALUES))
        must_differ = any("uniqueItems" in part.constraints or "set" in part.kinds for part in parts)
        # A list of itself would never end.
        around = (*place.around, item_type) if "array" in _identity(item_type).kinds else place.around
        items = []
        for index in range(count):
            if not self._has_room(place) or (around != place.around and item_type in place.around):
                break
            types = [part.member(index) for part in parts if part.items or part.leading]
            if index < bound(parts, "minContains", 1):
                types += contained
            variant = place.variant + index if must_differ else place.variant
            items.append(self.example(_joined(types), _Place(around, variant=variant)).value)
        yield items
        yield items[:fewest]

    def _objects(self, parts: list[Type], place: _Place) -> Iterator[dict[str, Any]]:
        """Propose the full object, then the smallest, and then the smallest with each optional property."""
        selected = selecting_values(parts)
        required = _required_keys(parts, [*(key for part in parts for key in part.required), *selected])
        fewest = bound(parts, "minProperties", 0)
        full: dict[str, Any] = {}
        for key in _keys(parts, required):
            types = [member for part in parts for member in types_for_key(part, key)]
            if not self._has_room(place) or any(map(self._fits.is_left_out, types)):
                continue
            member = _joined(types)
            if key in selected:
                full[key] = self._selecting_value(selected[key], member, place._replace(key=key))
            elif key in required:
                # One more level lets a recursive type end by another member of a union, or by null.
                if place.around.count(_identity(member)) < 2:
                    full[key] = self._required_value(member, place._replace(key=key))
            elif len(full) < fewest or self._is_worth_showing(member, place):
                example = self.example(member, place._replace(key=key))
                if example.is_valid and all(allows_key(part, key) for part in parts):
                    full[key] = example.value
        yield full
        smallest = {key: value for key, value in full.items() if key in required}
        optional = [key for key in full if key not in required]
        for count in (bound(parts, "maxProperties", 0), fewest):
            yield smallest | {key: full[key] for key in optional[: max(int(count) - len(smallest), 0)]}
        for key in optional:
            yield smallest | {key: full[key]}

    def _required_value(self, member: Type, place: _Place) -> Any:
        if _identity(member) in place.around and self._fits(None, member):
            return None
        return self.example(member, place).value

    def _selecting_value(self, choices: list[str], member: Type, place: _Place) -> Any:
        """Choose the discriminator's value: one that selects this subtype, if its own schema allows one."""
        for choice in choices:
            if self._fits(choice, member):
                return choice
        return self.example(member, place).value

    def _is_worth_showing(self, member: Type, place: _Place) -> bool:
        return (
            len(place.around) <= self._optional_depth
            and self._values_made < _USUAL_VALUES
            and _identity(member) not in place.around
            and not any("deprecated" in part.constraints for part in member.lineage())
        )


def _identity(schema_type: Type) -> Type:
    """Return the type by which recursion is noticed."""
    return schema_type.chain()[-1]


def _joined(types: list[Type]) -> Type:
    if not types:
        return ANYTHING
    return types[0] if len(types) == 1 else Type(bases=types)


def _given_values(parts: list[Type]) -> Iterator[Any]:
    """Yield the values that the schema itself offers, the best first. Null comes last of all candidates."""
    offered = [in_documents(part, part.constraints["const"]) for part in parts if "const" in part.constraints]
    for part in parts:
        offered += [value for value, _ in part.examples]
        offered += part.default
        offered += [in_documents(part, value) for value in part.constraints.get("enum", ())]
    return (value for value in offered if value is not None)


def _kinds(parts: list[Type]) -> list[str]:
    """List the kinds of value to try. With no `type`, the other keywords show what is meant."""
    stated = [kind for part in parts for kind in part.kinds]
    if stated:
        return [kind for kind in dict.fromkeys(stated) if kind not in ("null", "never")]
    if any(part.items or part.leading or "minItems" in part.constraints for part in parts):
        return ["array"]
    if any(part.properties or part.required or part.values or part.discriminator for part in parts):
        return ["object"]
    keywords = {keyword.lower() for part in parts for keyword in part.constraints}
    if any(keyword.endswith(("minimum", "maximum", "multipleof")) for keyword in keywords):
        return ["number"]
    return ["string", "integer"]


def _required_keys(parts: list[Type], keys: list[str]) -> list[str]:
    """Add to `keys` those that their presence requires."""
    for key in keys:
        for part in parts:
            for keyword, present, dependent in part.applied:
                if keyword.startswith("dependen") and present == key:
                    keys += [needed for needed in dependent.required if needed not in keys]
    return keys


def _keys(parts: list[Type], required: list[str]) -> list[str]:
    """List the keys that an object may get. A map gets made-up ones."""
    keys = list(dict.fromkeys([*(key for part in parts for key in part.properties), *required]))
    patterns = [key for part in parts for keyword, key, _ in part.applied if keyword == "patternProperties"]
    is_map = not keys and (patterns or any(part.values for part in parts))
    count = min(int(bound(parts, "minProperties", 0)) - len(keys), _USUAL_VALUES)
    names = [member for part in parts if (member := part.applied_by("propertyNames"))]
    for variant in range(max(count, 1 if is_map else 0)):
        if patterns and not any(part.values for part in parts):
            keys.append(text_matching(patterns[0], 3, variant) or "name")
        else:
            name_type = Type(kinds=("string",), bases=names)
            keys.append(str(_ExampleMaker(0, "").example(name_type, _Place(key="name", variant=variant)).value))
    return keys
