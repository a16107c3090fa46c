"""Compile a JSON Schema into a function that gives a document's violations. No reference is fetched."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote

from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import to_pointer, value_at
from docbuild.schema.error_messages import Wording
from docbuild.schema.model import Type, Validate, Violation
from docbuild.schema.validation_cost import within_step_limit


class Shape(NamedTuple):
    """What a validator needs to foresee the cost of explaining a fault."""

    root: Callable[[], Type] = Type
    validator_of: Callable[[Type], Validate | None] = lambda kind: None


class Validator:
    """Raises ValueError if the schema breaks its draft.

    `compact` says that it was translated from JSON-CS. `described_by` is the schema that `raw` only points into.
    """

    def __init__(
        self, raw: Any, shape: Shape, *, compact: bool = False, described_by: Any = None, **options: Any
    ) -> None:
        import jsonschema_rs

        self._validator = jsonschema_rs.validator_for(raw, offline="retriever" not in options, **options)
        self._described_by = described_by or raw
        self._shape = shape
        self._compact = compact

    def accepts(self, document: Any) -> bool:
        return self._validator.is_valid(document)

    def __call__(self, document: Any) -> Iterator[Violation]:
        if self.accepts(document):
            return
        root = self._shape.root()
        if not within_step_limit(root, document) and not within_step_limit(
            root, document, cache(self._shape.validator_of)
        ):
            message = "the document breaks its schema, within unions that are nested too deeply to say where"
            yield Violation((), message, "check its innermost values")
            return
        for error in self._validator.iter_errors(document):
            yield from Wording(self._described_by, document, self._compact).explain(error)


def compile_written(raw: Any, shape: Shape, data: ParsedFile, code: Code, **options: Any) -> Validate:
    """For a schema that stands in `data`, and so has places. Raises FindingError with `code`."""
    import jsonschema_rs

    try:
        return Validator(raw, shape, validate_formats=False, **options)
    except (ValueError, jsonschema_rs.ReferencingError) as error:
        place = data.locate(tuple(getattr(error, "instance_path", ())))
        raise code.exception(place, f"invalid schema: {getattr(error, 'message', error)}") from None


def as_draft_7(raw: dict[str, Any]) -> dict[str, Any]:
    """A DocFX schema as the JSON Schema that it is."""
    kept = {key: value for key, value in raw.items() if key not in ("$schema", "$id", "id")}
    return {"$schema": "http://json-schema.org/draft-07/schema#", **kept}


def whole_type(data: ParsedFile) -> Type:
    """A DocFX schema with all of its keywords, not only those that are walked. Raises FindingError past a limit."""
    from docbuild.schema.json_schema import JsonSchemaReader
    from docbuild.schema.references import References

    references = References(data, lambda file, named_at: None, discard_finding)
    return JsonSchemaReader(references).read(references.main, ())


def compile_draft_7(data: ParsedFile) -> Validate:
    raw = as_draft_7(data.value)

    def part(kind: Type) -> Validate | None:
        # Draft 7 ignores what stands beside a `$ref`.
        pointed = raw | {"$ref": f"#{quote(to_pointer(kind.path))}"}
        return compile_written(pointed, Shape(), data, codes.VIOLATE_SCHEMA) if kind.path else None

    return compile_written(raw, Shape(cache(lambda: whole_type(data)), part), data, codes.VIOLATE_SCHEMA)


def retype_refused_strings(data: ParsedFile, validate: Validate) -> None:
    """Take `1.10` as typed where the schema wants a string by a keyword that no walk follows, such as `allOf`."""
    for each in list(validate(data.value)):
        if each.path and "string" in each.wanted and {"number", "integer", "boolean"}.isdisjoint(each.wanted):
            holder = value_at(data.value, each.path[:-1])
            holder[each.path[-1]] = data.raw_scalar(holder, each.path[-1])
