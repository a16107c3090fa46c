"""A generated example is valid against its schema, by the validator's word."""

import json
import tarfile

import jsonschema_rs
import pytest
from hypothesis import given
from hypothesis import strategies as st

from docbuild.schema.example import example_of
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.references import References
from docbuild.schema.schema_file import parse_schema
from tests.helpers.generators import seeded
from tests.helpers.openapi_examples import check_examples


def example_for(schema):
    references = References.within(parse_schema(json.dumps(schema), "s.json"))
    return example_of(JsonSchemaReader(references).read(references.main, ()), 3)


def is_valid(schema, value):
    return jsonschema_rs.Draft202012Validator(schema, validate_formats=True).is_valid(value)


HARD = [
    {"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 0.01},
    {"type": "integer", "minimum": 12, "multipleOf": 5},
    {"type": "integer", "exclusiveMaximum": -3, "multipleOf": 1.5},
    {"allOf": [{"minimum": 3, "multipleOf": 4}, {"minimum": 13, "multipleOf": 6}]},
    {"type": "number", "multipleOf": 0.01, "minimum": 0.07, "maximum": 0.09},
    {"type": "string", "pattern": "^AC[0-9a-f]{32}$", "minLength": 34},
    {"type": "string", "pattern": r"^(?<a>\p{Lu}+)-\d+$", "minLength": 12, "maxLength": 14},
    {"type": "string", "pattern": r"^(?=.*\d)(?=.*[A-Z]).{8,}$"},
    {"type": "string", "minLength": 100},
    {"type": "string", "format": "email", "example": "not an address"},
    {"type": "string", "enum": [1, "a"], "default": "b"},
    *(
        {"type": "array", "minItems": 6, "uniqueItems": True, "items": item}
        for item in (
            {"type": "string", "format": "uuid"},
            {"type": "string", "format": "date"},
            {"type": "string", "maxLength": 2},
            {"enum": list("abcdef")},
            {"properties": {"id": {"type": "integer", "example": 7}}},
        )
    ),
    {"type": "array", "items": {"type": "integer"}, "contains": {"minimum": 9}, "minContains": 2},
    {"prefixItems": [{"type": "boolean"}, {"type": "null"}], "items": False, "minItems": 2},
    {"type": "array", "items": {"$ref": "#/$defs/Hard"}},
    {"properties": {"a": {}, "b": {}, "c": {}}, "maxProperties": 1},
    {"type": "object", "minProperties": 3, "propertyNames": {"pattern": "^x-[a-z]$"}},
    {"patternProperties": {"^[0-9]+$": {"type": "integer"}}, "additionalProperties": False, "minProperties": 1},
    {"required": ["a"], "dependentRequired": {"a": ["b"]}},
    {"properties": {"a": {}, "b": {}}, "oneOf": [{"required": ["a"]}, {"required": ["b"]}]},
    {"oneOf": [{"type": "integer"}, {"type": "number"}]},
    {"properties": {"a": {"const": 1}}, "required": ["a"], "if": {"required": ["a"]}, "then": {"required": ["b"]}},
    {"allOf": [{"properties": {"a": {}}, "additionalProperties": False}, {"properties": {"b": {}}}]},
    {"allOf": [{"properties": {"a": {}}, "required": ["a"]}], "unevaluatedProperties": False},
    {"type": "string", "not": {"const": "text"}},
    {"required": ["next"], "properties": {"next": {"anyOf": [{"$ref": "#/$defs/Hard"}, {"type": "null"}]}}},
    {"required": [f"k{number}" for number in range(200)]},
]


@pytest.mark.parametrize("hard", HARD, ids=lambda schema: json.dumps(schema)[:60])
def test_a_valid_example_is_found(hard):
    schema = {"$ref": "#/$defs/Hard", "$defs": {"Hard": hard}}
    example = example_for(schema)
    assert example.is_valid
    assert is_valid(schema, example.value)


@seeded(150)
@given(st.lists(st.sampled_from(HARD), min_size=2, max_size=3), st.sampled_from(["allOf", "anyOf", "oneOf"]))
def test_an_example_is_called_valid_only_if_it_is(members, keyword):
    schema = {keyword: members, "$defs": {"Hard": members[0]}}
    example = example_for(schema)
    assert not example.is_valid or is_valid(schema, example.value)


def test_real_files(shared, site):
    built = site(content="*.swagger.json", exportRawModel=True)
    with tarfile.open(shared / "data/sites/docfx.tar.xz") as archive:
        files = [
            archive.extractfile(entry).read()
            for entry in archive
            if "seed/restapi/" in entry.name and entry.name.endswith(".json")
        ]
    for number, content in enumerate(files):
        built.write(f"{number}.swagger.json", content)
    built.build()
    checked = 0
    for number, content in enumerate(files):
        count, outlines, faults = check_examples(json.loads(content), built.json(f"{number}.raw.json"))
        assert (outlines, faults) == ([], [])
        checked += count
    assert checked > 5
