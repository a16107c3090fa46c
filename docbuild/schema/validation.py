"""Compile a JSON Schema into a function that gives a document's violations. No reference is fetched."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote

from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, to_pointer, value_at
from docbuild.schema.error_messages import ErrorMessages
from docbuild.schema.model import Type, Validate, Violation
from docbuild.schema.validation_cost import within_step_limit


class CostModel(NamedTuple):
    """What a validator needs to foresee the cost of explaining a fault."""

    root: Callable[[], Type] = Type
    validator_of: Callable[[Type], Validate | None] = lambda schema_type: None


class Validator:
    """A compiled JSON Schema. Compiling raises ValueError if the schema breaks its draft.

    `compact` says that it was translated from JSON-CS. `described_by` is the schema that `raw` only points into.
    """

    def __init__(
        self, raw: Any, cost_model: CostModel, *, compact: bool = False, described_by: Any = None, **options: Any
    ) -> None:
        import jsonschema_rs

        self._validator = jsonschema_rs.validator_for(raw, offline="retriever" not in options, **options)
        self._described_by = described_by or raw
        self._cost_model = cost_model
        self._compact = compact

    def accepts(self, document: Any) -> bool:
        return self._validator.is_valid(document)

    def __call__(self, document: Any) -> Iterator[Violation]:
        if self.accepts(document):
            return
        if not self._can_explain(document):
            message = "the document breaks its schema, within unions that are nested too deeply to say where"
            yield Violation((), message, "check its innermost values")
            return
        for error in self._validator.iter_errors(document):
            yield from ErrorMessages(self._described_by, document, self._compact).explain(error)

    def _can_explain(self, document: Any) -> bool:
        root = self._cost_model.root()
        # The first estimate is quick and too high. The second compiles a validator for each union.
        if within_step_limit(root, document):
            return True
        return within_step_limit(root, document, cache(self._cost_model.validator_of))


def compile_written(raw: Any, cost_model: CostModel, data: ParsedFile, code: Code, **options: Any) -> Validate:
    """Compile a schema that is written in `data`. A fault in it raises a located FindingError with `code`."""
    import jsonschema_rs

    try:
        return Validator(raw, cost_model, validate_formats=False, **options)
    except (ValueError, jsonschema_rs.ReferencingError) as error:
        place = data.locate(tuple(getattr(error, "instance_path", ())))
        raise code.exception(place, f"invalid schema: {getattr(error, 'message', error)}") from None


def as_draft_7(raw: dict[str, Any]) -> dict[str, Any]:
    """Relabel a DocFX schema as JSON Schema draft 7, which it is."""
    kept = {key: value for key, value in raw.items() if key not in ("$schema", "$id", "id")}
    return {"$schema": "http://json-schema.org/draft-07/schema#", **kept}


def whole_type(data: ParsedFile) -> Type:
    """Read all keywords of a DocFX schema, not only those that are walked. Raises FindingError past a limit."""
    from docbuild.schema.json_schema import JsonSchemaReader
    from docbuild.schema.references import References

    references = References.within(data)
    return JsonSchemaReader(references).read(references.main, ())


def compile_part(data: ParsedFile, path: ValuePath) -> Validate:
    """Compile the validator of the subschema at `path` of a DocFX schema. Raises FindingError."""
    raw = as_draft_7(data.value)
    if path:
        # Draft 7 ignores what stands beside a `$ref`.
        raw["$ref"] = f"#{quote(to_pointer(path))}"
    return compile_written(raw, CostModel(), data, codes.VIOLATE_SCHEMA)


def compile_draft_7(data: ParsedFile) -> Validate:
    """Compile the validator of a DocFX schema. Raises FindingError."""

    def validator_of(schema_type: Type) -> Validate | None:
        return compile_part(data, schema_type.path) if schema_type.path else None

    cost_model = CostModel(cache(lambda: whole_type(data)), validator_of)
    return compile_written(as_draft_7(data.value), cost_model, data, codes.VIOLATE_SCHEMA)


def retype_refused_strings(data: ParsedFile, validate: Validate) -> None:
    """Turn `1.10` back into that text wherever the validator refuses it for not being a string.

    This covers the keywords that no walk follows, such as `allOf`.
    """
    for violation in list(validate(data.value)):
        if (
            violation.path
            and "string" in violation.wanted
            and {"number", "integer", "boolean"}.isdisjoint(violation.wanted)
        ):
            holder = value_at(data.value, violation.path[:-1])
            holder[violation.path[-1]] = data.raw_scalar(holder, violation.path[-1])
