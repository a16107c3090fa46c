"""Validate by JSON Schema draft 7, and word each failure for an author."""

from collections.abc import Callable, Iterator
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean, nearest
from docbuild.formats.data import Data
from docbuild.formats.pointer import ValuePath, kind_of, value_at
from docbuild.schema.model import Violation

_KIND_WORDS = {"array": "a list", "object": "a mapping", "integer": "a whole number", "null": "nothing"}
_LONGEST_MESSAGE = 200


def compile_validator(data: Data) -> Callable[[Any], Iterator[Violation]]:
    """Raises a Problem if the schema breaks JSON Schema itself. No reference is fetched."""
    import jsonschema_rs

    raw = {key: value for key, value in data.value.items() if key not in ("$schema", "$id")}
    try:
        validator = jsonschema_rs.Draft7Validator(raw, validate_formats=False, offline=True)
    except ValueError as error:
        place = data.locate(tuple(getattr(error, "instance_path", ())))
        raise codes.VIOLATE_SCHEMA.problem(place, f"invalid schema: {getattr(error, 'message', error)}") from None

    def validate(document: Any) -> Iterator[Violation]:
        if not validator.is_valid(document):
            for error in validator.iter_errors(document):
                yield from _explain(error, document, value_at(raw, error.schema_path[:-1]))

    return validate


def _explain(error: Any, document: Any, schema: Any) -> Iterator[Violation]:
    path = _true_path(document, error.instance_path)
    value, facts = error.instance, error.kind.as_dict()
    listed = schema.get("properties", {}) if isinstance(schema, dict) else {}
    subject = _name(path)
    if "property" in facts and error.kind.name == "required":
        slip = nearest(facts["property"], [key for key in value if key not in listed])
        advice = slip and f"is `{slip}` meant to be `{facts['property']}`?"
        yield Violation(path, f"{subject} lacks the required property `{facts['property']}`", advice)
    elif "unexpected" in facts:
        for key in facts["unexpected"]:
            message = f"`{key}` is not a property of {subject}"
            yield Violation((*path, key), message, did_you_mean(key, listed), of_key=True)
    elif "types" in facts:
        wanted = " or ".join(_KIND_WORDS.get(kind, f"a {kind}") for kind in facts["types"])
        found = "empty" if value is None else f"`{value}`" if isinstance(value, float) else kind_of(value)
        yield Violation(path, f"{subject} must be {wanted}, but is {found}")
    elif "options" in facts and isinstance(value, str):
        options = [str(option) for option in facts["options"]]
        advice = did_you_mean(value, options) or f"use one of {', '.join(options)}"
        yield Violation(path, f"{subject} cannot be `{_shorten(value)}`", advice)
    else:
        yield Violation(path, f"{subject} is invalid: {_shorten(error.message)}")


def _true_path(document: Any, steps: list[str | int]) -> ValuePath:
    """The validator gives a key that looks like a number as a number."""
    path: ValuePath = ()
    for step in steps:
        path = (*path, str(step) if isinstance(value_at(document, path), dict) else step)
    return path


def _name(path: ValuePath) -> str:
    if not path:
        return "the document"
    return f"item {path[-1] + 1} of {_name(path[:-1])}" if isinstance(path[-1], int) else f"`{path[-1]}`"


def _shorten(text: str) -> str:
    half = _LONGEST_MESSAGE // 2
    return text if len(text) <= _LONGEST_MESSAGE else f"{text[:half]} ... {text[-half:]}"
