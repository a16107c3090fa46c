"""Turn the validator's errors into messages that an author can act on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics.suggest import did_you_mean, nearest
from docbuild.formats.pointer import ValuePath, from_pointer, kind_of, list_at, mapping_at, text_at, value_at
from docbuild.formats.yaml_scalars import plain_value
from docbuild.schema.labels import literal
from docbuild.schema.model import Violation, kinds_of

_KIND_WORDS = {"array": "a list", "object": "a mapping", "integer": "a whole number", "null": "nothing"}
_MAX_MESSAGE_LENGTH = 200
_MAX_LISTED = 12
_UNIONS = ("anyOf", "oneOf")


@dataclass
class _Branch:
    """A member of a failed union."""

    name: str
    schema: dict[str, Any]
    errors: list[Any]


class ErrorMessages:
    """Explains the errors that the validator found in one document. `compact` says that the schema was JSON-CS."""

    def __init__(self, schema: Any, document: Any, compact: bool) -> None:
        self._schema = schema
        self._document = document
        self._compact = compact

    def explain(self, error: Any) -> Iterator[Violation]:
        """Turn one of the validator's errors into one or more violations."""
        path = self._true_path(error.instance_path)
        keyword = error.kind.name
        details = error.kind.as_dict()
        value = error.instance
        schema = mapping_at(self._schema, *error.schema_path[:-1])
        if keyword == "required":
            yield _missing_property(path, details["property"], value, schema)
        elif "unexpected" in details and isinstance(value, dict):
            for key in details["unexpected"]:
                message = f"`{key}` is not a property of {_name(path)}"
                advice = did_you_mean(key, mapping_at(schema, "properties"))
                yield Violation((*path, key), message, advice, of_key=True, rule="additionalProperties")
        elif keyword == "propertyNames":
            yield self._invalid_key(path, details["error"])
        elif "types" in details:
            yield _wrong_type(path, details["types"], value, schema)
        elif "options" in details and isinstance(value, str):
            advice = _suggest_option(value, details["options"])
            yield Violation(path, f"{_name(path)} cannot be `{_shorten(value)}`", advice, rule="enum")
        elif keyword in _UNIONS and _fails_every_member(error):
            yield from self._explain_union(error, path)
        elif self._compact and keyword in ("minimum", "maximum", "format"):
            shown = _shorten(literal(value))
            message = f"{_name(path)} must have the format `{schema.get('format')}`, but is {shown}"
            yield Violation(path, message, rule="format")
        else:
            yield _in_the_validators_words(path, error)

    def _invalid_key(self, path: ValuePath, key_error: Any) -> Violation:
        key = key_error.instance
        advice = _shorten(key_error.message)
        if self._compact:
            advice = "use ASCII letters, digits and `_`, with no digit first"
        return Violation((*path, key), f"`{key}` cannot be a key of {_name(path)}", advice, of_key=True, rule="map")

    def _explain_union(self, error: Any, path: ValuePath) -> Iterator[Violation]:
        """Explain why a value fits no member of a union.

        If the value's kind and its discriminator rule out all members but one, that member's faults are given.
        Otherwise one violation names the nearest member.
        """
        value = error.instance
        branches = list(self._branches(error))
        wanted_kinds = [_wanted_kinds(branch, len(path)) for branch in branches]
        candidates = [branch for branch, kinds in zip(branches, wanted_kinds, strict=True) if kinds is None]
        if not candidates:
            wanted = tuple(dict.fromkeys(kind for kinds in wanted_kinds for kind in kinds or ()))
            yield Violation(path, _wrong_kind_message(path, wanted, value), rule="union", wanted=wanted)
            return
        key = self._discriminator(candidates, value) if len(candidates) > 1 else None
        if key is not None:
            options = [option for branch in candidates for option in self._constants(branch.schema, key)]
            candidates = [branch for branch in candidates if value[key] in self._constants(branch.schema, key)]
            if not candidates:
                message = f"{_name(path)} has the `{key}` {_shorten(literal(value[key]))}, which is unknown"
                yield Violation(path, message, _suggest_option(str(value[key]), options), rule="discriminator")
                return
        best = min(candidates, key=lambda branch: (-_count_known_keys(branch.schema, value), len(branch.errors)))
        faults = [violation for inner in best.errors for violation in self.explain(inner)]
        if len(candidates) == 1:
            yield from (_read_as(best.name, fault) for fault in faults)
            return
        form = f"`{best.name}`" if best.name else f"form {branches.index(best) + 1}"
        advice = f"it is nearest to {form}, but {faults[0].message}"
        if faults[0].help:
            advice += f"; {faults[0].help}"
        yield Violation(path, f"{_name(path)} fits none of its {len(branches)} forms", advice, rule="union")

    def _branches(self, error: Any) -> Iterator[_Branch]:
        """List the members of a failed union, with unions inside it flattened."""
        members = list_at(self._schema, *error.schema_path)
        for index, errors in enumerate(error.kind.context):
            first = errors[0]
            is_union = len(errors) == 1 and _is_about(first, len(error.instance_path), *_UNIONS)
            if is_union and _fails_every_member(first):
                yield from self._branches(first)
            else:
                name = text_at(members, index, "$ref").rpartition("/")[2] or text_at(members, index, "title")
                yield _Branch(unquote(name), self._follow(mapping_at(members, index)), errors)

    def _discriminator(self, branches: list[_Branch], value: Any) -> str | None:
        """Find a key of the value for which the branches have different constants."""
        for key in mapping_at(value):
            constants = [self._constants(branch.schema, key) for branch in branches]
            if all(constants) and any(other != constants[0] for other in constants):
                return str(key)
        return None

    def _constants(self, schema: dict[str, Any], key: str) -> list[Any]:
        """List the values that `const` or `enum` allows for a property."""
        included = [self._follow(part) for part in list_at(schema, "allOf") if isinstance(part, dict)]
        for part in (schema, *included):
            member = self._follow(mapping_at(part, "properties", key))
            if "const" in member:
                return [member["const"]]
            if "enum" in member:
                return list_at(member, "enum")
        return []

    def _follow(self, schema: dict[str, Any]) -> dict[str, Any]:
        seen = set()
        while (reference := text_at(schema, "$ref")).startswith("#/") and reference not in seen:
            seen.add(reference)
            schema = mapping_at(self._schema, *from_pointer(unquote(reference[1:])))
        return schema

    def _true_path(self, steps: list[str | int]) -> ValuePath:
        """Correct the validator's path, which has a number for any key that looks like one."""
        path: ValuePath = ()
        for step in steps:
            is_key = isinstance(value_at(self._document, path), dict)
            path = (*path, str(step) if is_key else step)
        return path


def _missing_property(path: ValuePath, name: str, value: Any, schema: dict[str, Any]) -> Violation:
    listed = mapping_at(schema, "properties")
    misspelt = nearest(name, [key for key in value if key not in listed])
    advice = f"is `{misspelt}` meant to be `{name}`?" if misspelt else None
    return Violation(path, f"{_name(path)} lacks the required property `{name}`", advice, rule="required")


def _wrong_type(path: ValuePath, wanted: list[str], value: Any, schema: dict[str, Any]) -> Violation:
    advice = None
    if value and isinstance(value, str) and set(kinds_of(plain_value(value))).intersection(wanted):
        advice = "remove the quotes"
    message = _wrong_kind_message(path, wanted, value)
    return Violation(path, message, advice, rule=_kind_rule(schema, value), wanted=tuple(wanted))


def _in_the_validators_words(path: ValuePath, error: Any) -> Violation:
    keyword = str(error.schema_path[-1]) if error.schema_path else ""
    rule = keyword if keyword in ("const", "enum", "maxLength", "pattern") else "compat-meaning"
    options = error.kind.as_dict().get("options", ())
    wanted = tuple(kind for option in options for kind in kinds_of(option))
    return Violation(path, f"{_name(path)} is invalid: {_shorten(error.message)}", rule=rule, wanted=wanted)


def _read_as(member_name: str, violation: Violation) -> Violation:
    """Say which member of a union a violation is about, unless an inner union has done so."""
    if not member_name or "(read as " in violation.message:
        return violation
    return replace(violation, message=f"{violation.message} (read as `{member_name}`)")


def _fails_every_member(union_error: Any) -> bool:
    """Tell this failure from that of a `oneOf` with several members that fit."""
    errors_by_member = union_error.kind.as_dict().get("context")
    return bool(errors_by_member) and all(errors_by_member)


def _wanted_kinds(branch: _Branch, depth: int) -> list[str] | None:
    """Return the kinds that a branch admits, if the value has none of them."""
    for error in branch.errors:
        if _is_about(error, depth, "type"):
            return list(error.kind.as_dict()["types"])
    return None


def _is_about(error: Any, depth: int, *keywords: str) -> bool:
    """Tell whether the value at this depth, and not one inside it, breaks one of the keywords."""
    return error.kind.name in keywords and len(error.instance_path) == depth


def _count_known_keys(schema: dict[str, Any], value: Any) -> int:
    return len(value.keys() & mapping_at(schema, "properties").keys()) if isinstance(value, dict) else 0


def _wrong_kind_message(path: ValuePath, kinds: Iterable[str], value: Any) -> str:
    wanted = " or ".join(_KIND_WORDS.get(kind, f"a {kind}") for kind in kinds)
    if value is None:
        found = "empty"
    elif isinstance(value, float):
        found = f"`{value}`"
    else:
        found = kind_of(value)
    return f"{_name(path)} must be {wanted}, but is {found}"


def _kind_rule(schema: dict[str, Any], value: Any) -> str:
    """Name the rule of JSON-CS that a value of the wrong kind breaks."""
    if schema.get("type") == "object":
        return "map" if "propertyNames" in schema else "type"
    if schema.get("type") == "integer" and "format" in schema and isinstance(value, float):
        return "format"
    return "array" if schema.get("type") == "array" else "primitive"


def _suggest_option(value: str, options: list[Any]) -> str:
    words = [option if isinstance(option, str) else literal(option) for option in options]
    rest = f", and {len(words) - _MAX_LISTED} more" if len(words) > _MAX_LISTED else ""
    return did_you_mean(value, words) or f"use one of {', '.join(words[:_MAX_LISTED])}{rest}"


def _name(path: ValuePath) -> str:
    if not path:
        return "the document"
    if isinstance(path[-1], int):
        return f"item {path[-1] + 1} of {_name(path[:-1])}"
    return f"`{path[-1]}`"


def _shorten(text: str) -> str:
    half = _MAX_MESSAGE_LENGTH // 2
    return text if len(text) <= _MAX_MESSAGE_LENGTH else f"{text[:half]} ... {text[-half:]}"
