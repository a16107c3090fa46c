"""The pages of schemas and of OpenAPI files."""

import html
import json
import re

import jsonschema_rs
import pytest

from tests.helpers.sites import snapshot, string

DRAFT = "https://json-schema.org/draft/2020-12/schema"


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", re.sub(r"</?(code|a)\b[^>]*>", "", markup))).split())


def generated_example(built, path):
    listing = re.search(r"Generated example</summary>\s*(<pre>.*?</pre>)", built.read(path), re.S)[1]
    return json.loads(html.unescape(re.sub("<[^>]*>", "", listing)))


@pytest.fixture
def pages(site):
    def build(files, content="**/*.{md,json,yaml}"):
        made = site(content=[{"files": content, "exclude": ["docfx.json", "ow/**", "inc/**"]}])
        for path, value in files.items():
            made.write(path, value if isinstance(value, str) else json.dumps(value, indent=1))
        return made.build()

    return build


def test_each_type_and_property_has_one_home_and_a_uid(pages):
    node = {
        "type": "object",
        "properties": {"next": {"$ref": "#/$defs/Node"}, "tag": {"properties": {"id": string()}}},
    }
    schema = {"$schema": DRAFT, "properties": {"first": {"$ref": "#/$defs/Node"}}, "$defs": {"Node": node}}
    built = pages({"s/list.schema.json": schema, "a.md": "# A\n<xref:s/list/Node.tag.id>"})
    assert built.findings == []
    assert {uid: entry["href"].partition("#")[2] for uid, entry in built.uids().items()} == {
        "s/list": "",
        "s/list.first": "Document.first",
        "s/list/Node": "Node",
        "s/list/Node.next": "Node.next",
        "s/list/Node.tag": "Node.tag",
        "s/list/Node.tag.id": "Node.tag.id",
    }
    assert "Used by Document." in text_of(built.html("s/list.schema.html"))


def test_combinations_and_constraints_are_put_into_words(pages):
    base = {"properties": {"id": string()}, "required": ["id"]}
    schema = {
        "$schema": DRAFT,
        "description": "Replace <name>, or `<name>`.",
        "allOf": [
            {"$ref": "#/$defs/Base"},
            {"properties": {"size": {"type": "integer", "minimum": 1, "maximum": 9}}},
        ],
        "oneOf": [{"required": ["a"]}, {"required": ["b"]}],
        "if": {"properties": {"mode": {"const": "fast"}}},
        "then": {"required": ["size"]},
        "not": {"required": ["old"]},
        "$defs": {"Base": base},
    }
    page = text_of(pages({"s.json": schema}).html("s.html"))
    for piece in (
        "Replace <name>, or <name>.",
        "Inherited from Base: id (required)",
        "size integer Range at least 1, at most 9",
        "Exactly one of these holds: a is present b is present",
        'If mode is "fast": Must have size',
        "Not allowed old is present",
    ):
        assert piece in page


def test_draft_4_bounds_and_tuples(pages):
    items = [{"type": "number", "minimum": 0, "exclusiveMinimum": True}]
    schema = {"$schema": "http://json-schema.org/draft-04/schema#", "items": items, "additionalItems": False}
    page = text_of(pages({"s.json": schema}).html("s.html"))
    assert "Item 1: number Range more than 0 Each later item: not allowed" in page


def test_the_generated_example_is_valid(pages):
    properties = {
        "when": string(format="date"),
        "count": {"type": "integer", "minimum": 5},
        "code": string(pattern="^[0-9]{4}$"),
        "self": {"$ref": "#"},
    }
    schema = {"$schema": DRAFT, "type": "object", "properties": properties, "required": ["when", "count"]}
    example = generated_example(pages({"s.json": schema}), "s.html")
    assert jsonschema_rs.is_valid(schema, example)
    assert example == {"when": "2030-01-31", "count": 5, "code": "1111"}


def test_size_follows_the_schema_and_not_its_expansion(pages):
    def level(n):
        return {"properties": {key: {"$ref": f"#/$defs/T{n + 1}"} for key in "ab"}, "required": ["a", "b"]}

    types = {f"T{n}": level(n) for n in range(1200)} | {"T1200": string()}
    built = pages({"s.json": {"$schema": DRAFT, "$ref": "#/$defs/T0", "$defs": types}})
    assert built.findings == []
    assert len(built.html("s.html")) < 1200 * 1000


def test_a_sibling_is_linked_if_it_has_a_page_and_else_described(pages):
    money = {"$schema": DRAFT, "$defs": {"Money": {"type": "number", "description": "In cents."}}}
    properties = {"price": {"$ref": "shared.json#/$defs/Money"}, "tax": {"$ref": "inc/tax.yaml"}}
    files = {
        "s.json": {"$schema": DRAFT, "properties": properties},
        "shared.json": money,
        "inc/tax.yaml": "unit: pct",
    }
    built = pages(files)
    assert built.findings == []
    assert '<a class="xref" href="shared.html#Money">Money</a>' in built.html("s.html")
    assert "tax Unit pct" in text_of(built.html("s.html"))
    built.edit("inc/tax.yaml", "pct", "ppm").edit("docfx.json", '"inc/**"', '"inc/**", "shared.json"').build()
    assert "Unit ppm" in text_of(built.html("s.html"))
    assert 'id="Money"' in built.html("s.html")
    again = snapshot(built.root / "_site")
    assert snapshot(built.build(cache=False).root / "_site") == again


def test_references_that_lead_nowhere_are_located(pages, tmp_path):
    (tmp_path / "secret.json").write_text('{"description": "hush"}')
    targets = ("#/$defs/Nod", "https://far.invalid/s.json", "../secret.json")
    schema = {"$schema": DRAFT, "anyOf": [{"$ref": each} for each in targets], "$defs": {"Node": {}}}
    built = pages({"s.json": schema})
    assert [
        (each.code, each.location.line) for each in built.result.findings if each.location.file == "s.json"
    ] == [
        ("ref-unresolved", 5),
        ("RemoteReference", 8),
        ("OutsideRepository", 11),
    ]
    assert "hush" not in built.html("s.html")


def test_names_and_values_stay_text(pages):
    evil = "<script>x</script>"
    member = {"title": evil, "enum": [evil], "default": evil, "pattern": evil, "type": evil, "x-unit": evil}
    schema = {"$schema": DRAFT, "title": evil, "properties": {evil: member}, "$defs": {evil: member}}
    paths = {evil: {"get": {"operationId": evil, "tags": [evil], "parameters": [{"name": evil, "in": evil}]}}}
    api = {"openapi": "3.0.0", "info": {"title": evil, "termsOfService": "javascript:x"}, "paths": paths}
    built = pages({"s.json": schema, "api.json": api})
    assert "<script>" not in built.html("s.html") + built.html("api.html")
    assert 'href="javascript' not in built.html("api.html")


def test_json_structure(pages):
    base = {"type": "object", "abstract": True, "properties": {"id": {"type": "uuid"}}}
    tags = {"type": "set", "items": {"type": {"$ref": "#/definitions/Shop/Tag"}}, "altnames": {"lang:en": "Labels"}}
    item = {"type": "object", "$extends": "#/definitions/Shop/Base", "properties": {"tags": tags}}
    schema = {
        "$schema": "https://json-structure.org/meta/core/v0/#",
        "$root": "#/definitions/Shop/Item",
        "definitions": {"Shop": {"Base": base, "Item": item, "Tag": {"type": ["string", "int8"]}}},
    }
    built = pages({"s.json": schema})
    assert built.findings == []
    for piece in (
        "has the type Shop.Item",
        "Inherited from Shop.Base: id",
        "set of Shop.Tag Labels",
        "string or int8",
    ):
        assert piece in text_of(built.html("s.html"))


def test_an_overwrite_file_reaches_a_property(pages):
    overwrite = "---\nuid: s.size\ndescription: *content\n---\nIn **bytes**."
    built = pages({"s.json": {"$schema": DRAFT, "properties": {"size": string()}}, "ow/a.md": overwrite})
    assert "In <strong>bytes</strong>." in built.html("s.html")


OPENAPI = """
openapi: 3.0.3
info: {title: Pets, version: 1.10}
paths:
  /pets/{id}:
    parameters:
      - $ref: "#/components/parameters/Id"
    put:
      operationId: putPet
      requestBody:
        content:
          application/json: {schema: {$ref: inc/Pet.yaml}}
      responses:
        200: {$ref: "#/components/responses/Done"}
    delete:
      deprecated: true
components:
  parameters:
    Id: {name: id, in: path, required: true, schema: {type: integer, nullable: true}}
  responses:
    Done: {description: Saved., headers: {ETag: {schema: {type: string}}}}
"""
PET = "properties: {id: {type: integer, readOnly: true}, name: {type: string, example: Rex}}"


def test_openapi_in_several_files(pages):
    overwrite = "---\nuid: Pets/1.10/putPet\nparameters:\n  - name: id\n    description: The *chip*.\n---\n"
    built = pages({"api.yaml": OPENAPI, "inc/Pet.yaml": PET, "ow/a.md": overwrite})
    assert built.findings == []
    for piece in (
        "PUT /pets/{id}",
        "id integer or null path required The chip .",
        "200 OK Saved. ETag string header",
        "DELETE /pets/{id} deprecated",
        "Used by putPet.",
    ):
        assert piece in text_of(built.html("api.html"))
    assert generated_example(built, "api.html") == {"name": "Rex"}
    assert "Pets/1.10/schemas/Pet.name" in built.uids()


@pytest.mark.parametrize(
    ("old", "new", "where"),
    [
        ("deprecated: true", "responses: [1]", "InvalidOpenApi api.yaml:16:18"),
        ("deprecated: true", "a: b: c", "InvalidOpenApi api.yaml:16:11"),
        ("responses/Done", "responses/Don", "ref-unresolved api.yaml:14:21"),
        ("Saved.", "'See [x](x.md).'", "InvalidFileLink api.yaml:21:"),
    ],
)
def test_faults_in_openapi_are_located(pages, old, new, where):
    assert pages({"api.yaml": OPENAPI.replace(old, new), "inc/Pet.yaml": PET}).where.startswith(where)


@pytest.mark.parametrize("key", ["", "_", "-"])
def test_a_key_with_no_letter(pages, key):
    assert pages({"s.json": {"$schema": DRAFT, "properties": {key: string()}}}).findings == []


def test_a_tag_keeps_its_bookmark_and_an_overwrite_sets_the_title(pages):
    api = {"swagger": "2.0", "info": {"title": "T"}, "tags": [{"name": "a", "x-bookmark-id": "Old"}]}
    overwrite = "---\nuid: T\ntitle: Tides\nchildren: null\n---\n"
    built = pages({"api.json": api, "ow/a.md": overwrite, "a.md": "# A\n[old](api.json#Old)"})
    assert built.findings == []
    assert "<h1>Tides</h1>" in built.html("api.html")
    assert built.uids()["T/tag/a"] == {"name": "a", "href": "api.html#T_tag_a"}
