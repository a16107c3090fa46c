"""Tell whether a value fits a type.

Making up an example asks this of every subschema, and compiling a whole validator for each would cost too much.
So only the keywords of a single value go to the validator, and the structure is followed here.
"""

import json
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from docbuild.schema.labels import in_documents
from docbuild.schema.model import Type, kinds_of
from docbuild.schema.validation import CostModel, Validator

_JSON_KINDS = {"null", "boolean", "integer", "number", "string", "array", "object", "map", "never"}
_VALIDATED = (
    "const", "enum", "format", "pattern", "minLength", "maxLength", "minimum", "exclusiveMinimum", "maximum",
    "exclusiveMaximum", "multipleOf", "minItems", "maxItems", "uniqueItems", "minProperties", "maxProperties",
)  # fmt: skip
_MAX_STEPS = 50_000
_MAX_DEPTH = 150


class Fit:
    """Checks values, until a budget of steps is spent. After that, nothing fits.

    A property with the constraint `without`, such as `readOnly`, must be absent even if it is required.
    """

    def __init__(self, without: str = "") -> None:
        self._without = without
        self._steps_left = _MAX_STEPS
        self._in_progress: set[tuple[Type, int]] = set()

    @property
    def is_spent(self) -> bool:
        return self._steps_left <= 0

    def is_left_out(self, member: Type) -> bool:
        return any(self._without in part.constraints for part in member.lineage())

    def __call__(self, value: Any, schema_type: Type) -> bool:
        step = schema_type, id(value)
        # A subtype may include the union that lists it.
        if step in self._in_progress:
            return True
        self._steps_left -= 1
        if self.is_spent or len(self._in_progress) > _MAX_DEPTH:
            return False
        # This is how OpenAPI 3.0 makes a reference nullable.
        if value is None and schema_type.nullable and not schema_type.kinds and not schema_type.union:
            return True
        self._in_progress.add(step)
        fits = _has_kind(value, schema_type) and all(self._checks(value, schema_type))
        self._in_progress.remove(step)
        return fits

    def _checks(self, value: Any, schema_type: Type) -> Iterator[bool]:
        yield _keeps_constraints(value, schema_type)
        for linked in (schema_type.ref, *schema_type.bases):
            if linked:
                yield self(value, linked)
        if schema_type.union:
            yield self._fits_union(value, schema_type)
        if isinstance(value, dict):
            yield from self._object_checks(value, schema_type)
        if isinstance(value, list):
            for index, item in enumerate(value):
                yield self(item, schema_type.member(index))
        for keyword, key, applied in schema_type.applied:
            yield self._fits_applied(value, schema_type, keyword, key, applied)

    def _fits_union(self, value: Any, schema_type: Type) -> bool:
        # The members of a union with a discriminator often overlap, and it decides between them.
        if isinstance(value, dict) and (selected := _selected_member(value, schema_type)):
            return self(value, selected)
        fitting = (member for member in schema_type.union if self(value, member))
        if next(fitting, None) is None:
            return False
        return not schema_type.exclusive or next(fitting, None) is None

    def _object_checks(self, value: dict[str, Any], schema_type: Type) -> Iterator[bool]:
        for key in schema_type.required:
            yield key in value or any(self.is_left_out(part.member(key)) for part in self._applying_to(value))
        for key, member in value.items():
            if key in schema_type.properties:
                yield not self.is_left_out(schema_type.properties[key])
            yield allows_key(schema_type, key)
            for member_type in types_for_key(schema_type, key):
                yield self(member, member_type)

    def _applying_to(self, value: Any) -> Iterator[Type]:
        """Yield the types that are being applied to a value, with what they include."""
        for schema_type, value_id in self._in_progress:
            if value_id == id(value):
                yield from schema_type.lineage()

    def _fits_applied(self, value: Any, owner: Type, keyword: str, key: str, applied: Type) -> bool:
        if keyword == "not":
            return not self(value, applied) and not self.is_spent
        if keyword == "if":
            outcome = owner.applied_by("then" if self(value, applied) else "else")
            return outcome is None or self(value, outcome)
        if keyword == "contains" and isinstance(value, list):
            count = sum(self(item, applied) for item in value)
            bounds = owner.constraints
            return bool(bounds.get("minContains", 1) <= count <= bounds.get("maxContains", count))
        if keyword == "propertyNames" and isinstance(value, dict):
            return all(self(name, applied) for name in value)
        if keyword.startswith("dependen") and isinstance(value, dict) and key in value:
            return self(value, applied)
        return True


def _selected_member(value: dict[str, Any], union: Type) -> Type | None:
    """Find the member that a discriminator selects. It is the union's own, or one that the members inherit."""
    for holder in (union, *union.union[0].lineage()):
        if holder.discriminator:
            subtype = holder.discriminator.subtypes.get(str(value.get(holder.discriminator.key)))
            target = subtype.chain()[-1] if subtype else None
            return next((member for member in union.union if member.chain()[-1] is target), None)
    return None


def types_for_key(schema_type: Type, key: str) -> list[Type]:
    """List the types that one schema gives to the value of a key."""
    found = _declared_for_key(schema_type, key)
    if not found and schema_type.values and not _is_declared_elsewhere(schema_type, key):
        return [schema_type.values]
    return found


def allows_key(schema_type: Type, key: str) -> bool:
    if not schema_type.closed:
        return True
    return bool(_declared_for_key(schema_type, key)) or _is_declared_elsewhere(schema_type, key)


def _declared_for_key(schema_type: Type, key: str) -> list[Type]:
    found = [schema_type.properties[key]] if key in schema_type.properties else []
    for keyword, pattern, member in schema_type.applied:
        if keyword == "patternProperties" and _validator_for(json.dumps({"pattern": pattern}))(key):
            found.append(member)
    return found


def _is_declared_elsewhere(schema_type: Type, key: str) -> bool:
    if not schema_type.knows_inherited_keys:
        return False
    owners = [schema_type, *schema_type.union]
    return any(_declared_for_key(part, key) for owner in owners for part in owner.lineage())


def _has_kind(value: Any, schema_type: Type) -> bool:
    kinds = schema_type.kinds
    # JSON Structure has many more kinds, and documents may write an enum's numbers as text.
    if not kinds or not _JSON_KINDS.issuperset(kinds) or "json" in schema_type.altsymbols:
        return True
    return any(kind in kinds for kind in kinds_of(value))


def _keeps_constraints(value: Any, schema_type: Type) -> bool:
    constraints = schema_type.constraints
    if not constraints:
        return True
    if "json" in schema_type.altsymbols:
        symbols = [constraints["const"]] if "const" in constraints else constraints.get("enum", [value])
        return value in [in_documents(schema_type, symbol) for symbol in symbols]
    keywords = {keyword: constraints[keyword] for keyword in _VALIDATED if keyword in constraints}
    return not keywords or _validator_for(json.dumps(keywords))(value)


@lru_cache(maxsize=4096)
def _validator_for(keywords_as_json: str) -> Callable[[Any], bool]:
    try:
        return Validator(json.loads(keywords_as_json), CostModel(), validate_formats=True).accepts
    except ValueError:
        # No value can be vouched for by a keyword that does not compile.
        return lambda value: False
