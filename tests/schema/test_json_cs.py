"""JSON-CS as the schema of a page type, and the `schema` commands."""

import json

import jsonschema_rs
import pytest
from click.testing import CliRunner

from docbuild.cli import main
from docbuild.formats.yaml_reader import parse_yaml
from tests.helpers.sites import string

DIALECT = "https://schemas.microsoft.com/experimental/json-cs/v0"


def ref(name, **more):
    return {"$ref": f"#/{name}", **more}


def record(properties, **more):
    return {"type": "object", "properties": properties, **more}


LOG = {
    "$schema": DIALECT,
    "$root": "#/Log",
    "Prose": string("markdown"),
    "Log": record(
        {
            "uid": string("uid"),
            "name": string(),
            "build": string(),
            "peakHeat": {"type": "number", "unit": "°C", "altnames": {"json": "peak", "display:de": "Spitze"}},
            "glaze": string(enum=["MATTE"], altsymbols={"json": {"MATTE": "m"}, "display:de": {"MATTE": "Matt"}}),
            "notes": {"type": "map", "values": ref("Prose")},
            "runs": {"type": "array", "items": {"type": [ref("Gas"), ref("Wood")]}},
            "either": {"type": ["string", "integer"], "contentType": "markdown"},
        },
        additionalProperties=False,
    ),
    "Run": record({"fuel": string(mergeType="key")}, abstract=True, required=["fuel"]),
    "Gas": record({"fuel": string(const="gas"), "note": string()}, **{"$extends": "#/Run"}),
    "Wood": record(
        {"fuel": string(const="wood"), "note": ref("Prose"), "uid": string("uid"), "logs": {"type": "integer"}},
        **{"$extends": "#/Run"},
    ),
}
DOCUMENT = """### YamlMime:Log
uid: log
name: Firing
build: 1.10
peak: 1240
glaze: m
either: 3
notes: {first: "*early*"}
runs:
  - {fuel: gas, note: "*plain*"}
  - {fuel: wood, note: "*rich*", uid: log.wood}
"""


@pytest.fixture
def kiln(site):
    def make(text="", **settings):
        return site(text, **settings).write("t/schemas/x.schema.json", json.dumps(LOG)).write("a.yml", DOCUMENT)

    return make


@pytest.fixture
def judge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(schema, document=None, *flags, name="d.json"):
        (tmp_path / "s.json").write_text(json.dumps(schema, indent=1))
        (tmp_path / name).write_text(document if isinstance(document, str) else json.dumps(document, indent=1))
        files = ["s.json"] if document is None else ["s.json", name]
        done = CliRunner().invoke(
            main, ["schema", "check", *files, *flags, "--format=json"], catch_exceptions=False
        )
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run


def brief(findings):
    return [(each["code"], each["pointer"]) for each in findings]


def test_keywords_follow_references_maps_bases_and_unions(kiln):
    built = kiln().build()
    assert built.findings == []
    for piece in ("<em>early</em>", "*plain*", "<em>rich</em>", "1.10", "<dd>3</dd>", "1240\N{NO-BREAK SPACE}°C"):
        assert piece in built.html("a.html")
    assert built.uids()["log.wood"]["href"] == "a.html#log_wood"


def test_labels_are_in_the_language_of_the_site(kiln):
    page = kiln(globalMetadata={"_lang": "de-CH"}).build().html("a.html")
    assert "<dt>Spitze</dt>" in page
    assert "<dd>Matt</dd>" in page


def test_an_overwrite_merges_into_the_member_of_a_union(kiln):
    built = kiln().write("ow/a.md", "---\nuid: log\nruns:\n  - fuel: wood\n    note: '**new**'\n---\n").build()
    assert built.findings == []
    assert "<strong>new</strong>" in built.html("a.html")


def test_a_build_names_the_member_that_was_meant(kiln):
    built = kiln().edit("a.yml", "uid: log.wood", "logs: many").build()
    assert built.where == "ViolateSchema a.yml:11:40"
    assert built.finding.message == "`logs` must be a whole number, but is a string (read as `Wood`)"


def test_the_root_of_a_page_type_is_an_object(site):
    schema = json.dumps({"$schema": DIALECT, "type": "string"})
    assert site("-- a.yml --\n### YamlMime:X\n").write("t/schemas/X.schema.json", schema).build().codes == [
        "docfx-type"
    ]


def test_an_unknown_discriminator_gets_a_suggestion(judge):
    (finding,) = judge(LOG, {"runs": [{"fuel": "woood"}]})
    assert (finding["code"], finding["pointer"], finding["line"]) == ("discriminator", "/runs/0", 3)
    assert finding["help"] == "did you mean `wood`?"


def test_a_union_of_json_schema_names_its_nearest_form(judge):
    forms = [record({"a": string()}, title="A", required=["a"]), record({"b": string()}, title="B", required=["b"])]
    (finding,) = judge({"oneOf": forms}, {"b": 1})
    assert finding["code"] == "union"
    assert finding["help"].startswith("it is nearest to `B`")


@pytest.mark.parametrize(
    ("kind", "form", "good", "bad"),
    [
        ("integer", "int64", 2**63 - 1, 2**63),
        ("integer", "uint128", 2**128 - 1, 2**128),
        ("number", "int32", 4.0, 4.5),
        ("number", "float", 3e38, 4e38),
        ("string", "uint32", "0", "01"),
        ("string", "double", "-1.5e3", "1e999"),
        ("string", "decimal", "1.50", "1\n"),
        ("string", "duration", "P1Y2DT0.5S", "P1DT"),
    ],
)
def test_edges_of_formats(judge, kind, form, good, bad):
    schema = {"$schema": DIALECT, **record({key: {"type": kind, "format": form} for key in ("good", "bad")})}
    findings = judge(schema, {"good": good, "bad": bad})
    assert brief(each for each in findings if each["severity"] == "error") == [("format", "/bad")]


def test_yaml_scalars_are_text_where_only_text_will_do(judge):
    assert judge(LOG, "build: 1.10\nname: true\n", name="d.yml") == []


@pytest.mark.parametrize("container", ["", "definitions"])
def test_a_type_can_be_named(judge, container):
    types = {"A": record({"n": {"type": "integer"}}), "B": record({})}
    schema = {container: types}
    assert brief(judge(schema, {"n": "x"})) == [("root-implied", "")]
    assert brief(judge(schema, {"n": "x"}, "--type", "A")) == [("primitive", "/n")]
    assert judge(schema, {}, "--type", "Aa")[0]["help"] == "did you mean `A`?"


@pytest.mark.parametrize("address", [{}, {"$id": "https://example.com/v1/s.json"}])
def test_json_schema_reaches_the_file_beside_it_and_no_further(judge, tmp_path, address):
    (tmp_path / "unit.json").write_text(json.dumps({"definitions": {"N<1>": {"minimum": 1}}}))
    properties = {"n": {"$ref": "unit.json#/definitions/N<1>"}, "far": {"$ref": "https://far.invalid/x#/y"}}
    findings = judge(record(properties, **address), {"n": 0, "far": 0})
    assert brief(findings) == [("compat-meaning", "/n"), ("RemoteReference", "/properties/far/$ref")]


def test_json_schema_is_held_to_json_cs_only_on_request(judge):
    schema = {"$schema": "http://json-schema.org/draft-07/schema#", **record({"a b": string(minLength=1)})}
    assert judge(schema) == []
    assert brief(judge(schema, None, "--dialect", "json-cs")) == [
        ("not-compact", "/properties/a b"),
        ("not-compact", "/properties/a b/minLength"),
    ]


def test_json_structure_is_never_taken_for_json_cs(judge):
    schema = {"$schema": "https://json-structure.org/meta/core/v0/#", "$root": "#/definitions/A"}
    assert brief(judge(schema | {"definitions": {"A": {"type": "int8"}}}, 1)) == [("dialect", "/$schema")]


def test_editors_get_schemas_that_judge_the_site(cli, sample):
    sample.write(".vscode/settings.json", '{"editor.tabSize": 2}')
    assert cli("init", "--editor", cwd=sample.root).returncode == 0
    settings = json.loads((sample.root / ".vscode/settings.json").read_text("utf-8"))
    assert settings["editor.tabSize"] == 2
    assert settings["yaml.schemas"]["./.vscode/schemas/Plan.schema.json"] == ["/reference/home-plan.yml"]
    plan = jsonschema_rs.validator_for(
        json.loads((sample.root / ".vscode/schemas/Plan.schema.json").read_text("utf-8"))
    )
    document = parse_yaml((sample.root / "reference/home-plan.yml").read_text("utf-8"), "").value
    assert plan.is_valid(document)
    assert not plan.is_valid(document | {"historyDays": 1})
    assert cli("schema", "check", ".vscode/schemas/docfx.json", "docfx.json", cwd=sample.root).returncode == 0
    sample.edit("docfx.json", '"images/**"', "3")
    assert cli("schema", "check", ".vscode/schemas/docfx.json", "docfx.json", cwd=sample.root).returncode == 1


def test_editor_settings_with_a_comment_are_left_alone(cli, sample):
    sample.write(".vscode/settings.json", "// mine\n{}")
    assert "yaml.schemas" in cli("init", "--editor", cwd=sample.root).stderr
    assert (sample.root / ".vscode/settings.json").read_text("utf-8") == "// mine\n{}"
