"""Word the validator's failures for an author."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics.suggest import did_you_mean, nearest
from docbuild.formats.pointer import ValuePath, from_pointer, kind_of, list_at, mapping_at, text_at, value_at
from docbuild.formats.yaml_scalars import plain_value
from docbuild.schema.labels import literal
from docbuild.schema.model import Violation, kinds_of

_KIND_WORDS = {"array": "a list", "object": "a mapping", "integer": "a whole number", "null": "nothing"}
_LONGEST_MESSAGE = 200
_MAX_LISTED = 12
_UNIONS = ("anyOf", "oneOf")


@dataclass
class _Branch:
    """A member of a failed union."""

    name: str
    schema: dict[str, Any]
    errors: list[Any]


class Wording:
    def __init__(self, schema: Any, document: Any, compact: bool) -> None:
        self._schema = schema
        self._document = document
        self._compact = compact

    def explain(self, error: Any) -> Iterator[Violation]:
        path, keyword = self._true_path(error.instance_path), error.kind.name
        value, facts = error.instance, error.kind.as_dict()
        schema = mapping_at(self._schema, *error.schema_path[:-1])
        listed, subject = mapping_at(schema, "properties"), _name(path)
        if keyword == "required":
            slip = nearest(facts["property"], [key for key in value if key not in listed])
            advice = slip and f"is `{slip}` meant to be `{facts['property']}`?"
            yield Violation(
                path, f"{subject} lacks the required property `{facts['property']}`", advice, rule=keyword
            )
        elif "unexpected" in facts and isinstance(value, dict):
            for key in facts["unexpected"]:
                message = f"`{key}` is not a property of {subject}"
                yield Violation((*path, key), message, did_you_mean(key, listed), True, "additionalProperties")
        elif keyword == "propertyNames":
            key, why = facts["error"].instance, _shorten(facts["error"].message)
            why = "use ASCII letters, digits and `_`, with no digit first" if self._compact else why
            yield Violation((*path, key), f"`{key}` cannot be a key of {subject}", why, True, "map")
        elif "types" in facts:
            unquoted = kinds_of(plain_value(value)) if value and isinstance(value, str) else ()
            yield Violation(
                path,
                _wrong_kind(path, facts["types"], value),
                None if set(unquoted).isdisjoint(facts["types"]) else "remove the quotes",
                rule=_kind_rule(schema, value),
                wanted=tuple(facts["types"]),
            )
        elif "options" in facts and isinstance(value, str):
            advice = _choose(value, facts["options"])
            yield Violation(path, f"{subject} cannot be `{_shorten(value)}`", advice, rule="enum")
        elif keyword in _UNIONS and all(facts.get("context") or [None]):
            yield from self._union(error, path)
        elif self._compact and keyword in ("minimum", "maximum", "format"):
            message = f"{subject} must have the format `{schema.get('format')}`, but is {_shorten(literal(value))}"
            yield Violation(path, message, rule="format")
        else:
            rule = str(error.schema_path[-1]) if error.schema_path else ""
            rule = rule if rule in ("const", "enum", "maxLength", "pattern") else "compat-meaning"
            wanted = tuple(kind for each in facts.get("options", ()) for kind in kinds_of(each))
            yield Violation(path, f"{subject} is invalid: {_shorten(error.message)}", rule=rule, wanted=wanted)

    def _union(self, error: Any, path: ValuePath) -> Iterator[Violation]:
        """The faults by the one member that the value's kind and discriminator leave, or else one for the value."""
        branches, depth = list(self._branches(error)), len(path)
        wrong_kind = [[e for e in each.errors if _is(e, depth, "type")] for each in branches]
        left = [each for each, wrong in zip(branches, wrong_kind, strict=True) if not wrong]
        if not left:
            kinds = dict.fromkeys(kind for wrong in wrong_kind for kind in wrong[0].kind.as_dict()["types"])
            yield Violation(path, _wrong_kind(path, list(kinds), error.instance), rule="union", wanted=tuple(kinds))
            return
        key = self._discriminator(left, error.instance) if len(left) > 1 else None
        if key is not None:
            options = [option for each in left for option in self._constants(each.schema, key)]
            left = [each for each in left if error.instance[key] in self._constants(each.schema, key)]
            if not left:
                message = (
                    f"{_name(path)} has the `{key}` {_shorten(literal(error.instance[key]))}, which is unknown"
                )
                yield Violation(path, message, _choose(str(error.instance[key]), options), rule="discriminator")
                return
        best = min(left, key=lambda each: (-_known_keys(each.schema, error.instance), len(each.errors)))
        faults = [violation for each in best.errors for violation in self.explain(each)]
        if len(left) == 1:
            for each in faults:
                named = best.name and "(read as " not in each.message
                yield replace(each, message=f"{each.message} (read as `{best.name}`)") if named else each
        else:
            form = f"`{best.name}`" if best.name else f"form {branches.index(best) + 1}"
            advice = f"it is nearest to {form}, but {faults[0].message}" + (
                f"; {faults[0].help}" if faults[0].help else ""
            )
            yield Violation(path, f"{_name(path)} fits none of its {len(branches)} forms", advice, rule="union")

    def _branches(self, error: Any) -> Iterator[_Branch]:
        written = list_at(self._schema, *error.schema_path)
        for index, errors in enumerate(error.kind.context):
            first = errors[0]
            is_union = len(errors) == 1 and _is(first, len(error.instance_path), *_UNIONS)
            if is_union and all(first.kind.as_dict().get("context") or [None]):
                yield from self._branches(first)
            else:
                name = text_at(written, index, "$ref").rpartition("/")[2] or text_at(written, index, "title")
                yield _Branch(unquote(name), self._follow(mapping_at(written, index)), errors)

    def _discriminator(self, branches: list[_Branch], value: Any) -> str | None:
        for key in value if isinstance(value, dict) else ():
            constants = [self._constants(each.schema, key) for each in branches]
            if all(constants) and any(each != constants[0] for each in constants):
                return str(key)
        return None

    def _constants(self, schema: dict[str, Any], key: str) -> list[Any]:
        for part in (schema, *(self._follow(each) for each in list_at(schema, "allOf") if isinstance(each, dict))):
            member = self._follow(mapping_at(part, "properties", key))
            if "const" in member or "enum" in member:
                return [member["const"]] if "const" in member else list_at(member, "enum")
        return []

    def _follow(self, schema: dict[str, Any]) -> dict[str, Any]:
        seen = set()
        while (reference := text_at(schema, "$ref")).startswith("#/") and reference not in seen:
            seen.add(reference)
            schema = mapping_at(self._schema, *from_pointer(unquote(reference[1:])))
        return schema

    def _true_path(self, steps: list[str | int]) -> ValuePath:
        """The validator gives a key that looks like a number as a number."""
        path: ValuePath = ()
        for step in steps:
            path = (*path, str(step) if isinstance(value_at(self._document, path), dict) else step)
        return path


def _is(error: Any, depth: int, *keywords: str) -> bool:
    return error.kind.name in keywords and len(error.instance_path) == depth


def _known_keys(schema: dict[str, Any], value: Any) -> int:
    return len(value.keys() & mapping_at(schema, "properties").keys()) if isinstance(value, dict) else 0


def _wrong_kind(path: ValuePath, kinds: list[str], value: Any) -> str:
    wanted = " or ".join(_KIND_WORDS.get(kind, f"a {kind}") for kind in kinds)
    found = "empty" if value is None else f"`{value}`" if isinstance(value, float) else kind_of(value)
    return f"{_name(path)} must be {wanted}, but is {found}"


def _kind_rule(schema: dict[str, Any], value: Any) -> str:
    if schema.get("type") == "object":
        return "map" if "propertyNames" in schema else "type"
    if schema.get("type") == "integer" and "format" in schema and isinstance(value, float):
        return "format"
    return "array" if schema.get("type") == "array" else "primitive"


def _choose(value: str, options: list[Any]) -> str:
    words = [each if isinstance(each, str) else literal(each) for each in options]
    rest = f", and {len(words) - _MAX_LISTED} more" if len(words) > _MAX_LISTED else ""
    return did_you_mean(value, words) or f"use one of {', '.join(words[:_MAX_LISTED])}{rest}"


def _name(path: ValuePath) -> str:
    if not path:
        return "the document"
    return f"item {path[-1] + 1} of {_name(path[:-1])}" if isinstance(path[-1], int) else f"`{path[-1]}`"


def _shorten(text: str) -> str:
    half = _LONGEST_MESSAGE // 2
    return text if len(text) <= _LONGEST_MESSAGE else f"{text[:half]} ... {text[-half:]}"
