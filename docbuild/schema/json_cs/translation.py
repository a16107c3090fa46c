"""Translate JSON-CS types to JSON Schema. Documents are validated by the translation."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from docbuild.schema.json_cs import formats
from docbuild.schema.json_cs.source import IDENTIFIER
from docbuild.schema.labels import in_documents
from docbuild.schema.model import Type, Validate, Violation
from docbuild.schema.validation import CostModel, Validator

_DRAFT = "https://json-schema.org/draft/2020-12/schema"


def to_json_schema(root: Type | None, also: list[Type] | None = None, *, for_others: bool = True) -> dict[str, Any]:
    """Translate `root`, with the definitions that it needs and those of `also`.

    With `for_others`, numeric formats become patterns, since other validators do not know them.
    """
    translation = _Translation(for_others)
    schema = {"$schema": _DRAFT, **(translation.of(root) if root else {})}
    for extra in also or ():
        translation.refer_to(extra)
    # The list grows while it is read, so a long chain of types needs no deep recursion.
    definitions = {needed.name: translation.of(needed) for needed in translation.needed}
    return schema | ({"$defs": definitions} if definitions else {})


def validator_of(schema_type: Type) -> Validate:
    return _LazyValidator(schema_type)


class _LazyValidator:
    """A validator that is compiled when it is first used."""

    def __init__(self, schema_type: Type) -> None:
        self._type = schema_type

    @cached_property
    def _compiled(self) -> Validate:
        schema = to_json_schema(self._type, for_others=False)
        cost_model = CostModel(lambda: self._type, validator_of)
        return Validator(schema, cost_model, compact=True, validate_formats=True, formats=formats.CHECKS)

    def __call__(self, document: Any) -> Iterator[Violation]:
        return self._compiled(document)

    def accepts(self, document: Any) -> bool:
        return self._compiled.accepts(document)


class _Translation:
    def __init__(self, for_others: bool) -> None:
        self._for_others = for_others
        self._seen: set[Type] = set()
        self.needed: list[Type] = []

    def refer_to(self, schema_type: Type) -> dict[str, Any]:
        if schema_type not in self._seen:
            self._seen.add(schema_type)
            self.needed.append(schema_type)
        return {"$ref": f"#/$defs/{schema_type.name}"}

    def of(self, schema_type: Type) -> dict[str, Any]:
        notes = {"title": schema_type.title, "description": schema_type.description, "x-unit": schema_type.unit}
        schema: dict[str, Any] = {key: text for key, text in notes.items() if text} | self._shape(schema_type)
        if schema_type.default:
            schema["default"] = schema_type.default[0]
        if schema_type.examples:
            schema["examples"] = [value for value, _ in schema_type.examples]
        return schema

    def _shape(self, schema_type: Type) -> dict[str, Any]:
        if schema_type.ref:
            return self.refer_to(schema_type.ref)
        if schema_type.union:
            return {"anyOf": [self.of(member) for member in schema_type.union]}
        if schema_type.items:
            return {"type": "array", "items": self.of(schema_type.items)}
        if schema_type.kinds not in (("object",), ("map",)):
            return self._primitive(schema_type) if schema_type.kinds else {}
        schema: dict[str, Any] = {"type": "object"}
        if schema_type.kinds == ("map",):
            schema["propertyNames"] = {"pattern": f"^{IDENTIFIER.pattern}$"}
        else:
            schema["properties"] = {key: self.of(member) for key, member in schema_type.all_properties().items()}
        if required := schema_type.all_required():
            schema["required"] = required
        if schema_type.values or schema_type.closed:
            schema["additionalProperties"] = self.of(schema_type.values) if schema_type.values else False
        return schema

    def _primitive(self, schema_type: Type) -> dict[str, Any]:
        schema: dict[str, Any] = {"type": schema_type.kinds[0], **schema_type.constraints}
        if "json" in schema_type.altsymbols:
            # The other constraints are about the symbols, which documents do not carry.
            symbols = [schema["const"]] if "const" in schema else schema["enum"]
            carried = list(dict.fromkeys(in_documents(schema_type, value) for value in symbols))
            is_text = all(isinstance(value, str) for value in carried)
            return ({"type": "string"} if is_text else {}) | {"enum": carried}
        name = schema.get("format")
        if name in formats.NUMERIC and schema["type"] == "string":
            if self._for_others:
                literal = {"pattern": formats.literal_pattern(name)}
                schema |= {"allOf": [literal]} if "pattern" in schema else literal
        elif name in formats.RANGES:
            schema["minimum"], schema["maximum"] = formats.RANGES[name]
            schema["type"] = "integer" if name in formats.WHOLE else schema["type"]
        return schema
