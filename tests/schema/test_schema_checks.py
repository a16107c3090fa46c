"""What is wrong with a schema is reported by a build, and refused by `schema check`."""

import json

import pytest
from click.testing import CliRunner

from docbuild.cli import main
from tests.helpers.sites import schema, string

PROSE = string("markdown")
DEFINITIONS = {"prose": PROSE, "plain": string()}


@pytest.mark.parametrize(
    ("member", "severity", "said"),
    [
        ({"contenttype": "markdown"}, "warning", "did you mean `contentType`?"),
        ({"requierd": ["a"]}, "suggestion", "did you mean `required`?"),
        ({"summary": PROSE}, "warning", "move it under `properties`"),
        ({"additionalProperties": PROSE}, "warning", "has no effect"),
        ({"patternProperties": {"a": PROSE}}, "warning", "has no effect"),
        ({"items": [PROSE]}, "warning", "has no effect"),
        ({"allOf": [{"properties": {"a": {"reference": "file"}}}]}, "warning", "`reference` has no effect"),
        ({"oneOf": [{"$ref": "#/definitions/prose"}]}, "warning", "has no effect"),
        ({"$ref": "#/definitions/plain", "contentType": "href"}, "warning", "beside `$ref`"),
        ({"items": string("uid")}, "warning", "define nothing"),
        ({"type": "integer", "default": "deep"}, "warning", "must be a whole number"),
        ({"type": "array", "items": {"type": "integer"}, "default": ["a"]}, "warning", "item 1 of it"),
        ({"type": "string", "default": None}, "suggestion", "leave the default out"),
        ({"enum": ["a"], "default": "b"}, "suggestion", "cannot be `b`"),
    ],
)
def test_a_build_reports(site, member, severity, said):
    built = (
        site("-- index.md --\n# A")
        .write("t/schemas/T.schema.json", schema({"p": member}, definitions=DEFINITIONS))
        .build()
    )
    [finding] = [finding for finding in built.result.findings if finding.severity != "info"]
    assert finding.severity == severity
    assert said in f"{finding.message} {finding.help}"
    assert finding.location.column > 1


def test_keywords_that_take_effect_are_not_reported(site):
    members = {
        "a": {"$ref": "#/definitions/prose"},
        "b": {"contentType": "markdown", "anyOf": [PROSE, {"type": "null"}]},
        "contentTyp": {"type": "number", "default": 1, "x-own": 1, "owner": "me"},
    }
    built = (
        site("-- index.md --\n# A")
        .write("t/schemas/T.schema.json", schema(members, definitions=DEFINITIONS))
        .build()
    )
    assert [finding for finding in built.result.findings if finding.severity != "info"] == []


def check(*files):
    done = CliRunner().invoke(main, ["schema", "check", *map(str, files), "--format=json"], catch_exceptions=False)
    return done.exit_code, [json.loads(line)["message"] for line in done.stdout.splitlines()]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("T", schema({}, title="Sea.Buoy")),
        ("Sea.Buoy", schema({})),
        ("T", schema({}, version=1)),
        ("T", schema({}, id=7)),
        ("T", schema({}, metadata="/a~2")),
        ("T", schema({"a": string("uid")})),
        ("T", schema({"a": {"type": "integer", "default": "deep"}})),
        ("T", json.dumps({"type": "object", "version": "1", "properties": {"a": string("markdwn")}})),
    ],
)
def test_check_refuses(tmp_path, name, text):
    (tmp_path / f"{name}.schema.json").write_text(text)
    status, messages = check(tmp_path / f"{name}.schema.json")
    assert (status, len(messages)) == (1, 1)


def test_a_schema_in_a_template_folder_is_checked_as_a_page_type(site):
    built = site().write("t/schemas/T.schema.json", '{"type": "array"}').write("T.schema.json", '{"type": "array"}')
    assert check(built.root / "T.schema.json") == (0, [])
    assert check(built.root / "t/schemas/T.schema.json") == (1, ["the root `type` of a schema must be `object`"])


def test_check_refuses_the_values_that_a_build_refuses(tmp_path):
    members = {"a": {"contentType": "markdown"}, "b": string("file"), "c": string(reference="file")}
    (tmp_path / "T.schema.json").write_text(schema(members, metadata="/meta"))
    (tmp_path / "d.yml").write_text("a: [1]\nb: /root\nc: gone.md\nmeta: 1")
    status, messages = check(tmp_path / "T.schema.json", tmp_path / "d.yml")
    assert (status, len(messages)) == (1, 4)


def test_a_near_miss_in_json_schema(tmp_path):
    (tmp_path / "s.json").write_text('{"properties": {"a": {"maxLenght": 3}}}')
    assert check(tmp_path / "s.json") == (0, ["`maxLenght` is not a keyword, and is ignored"])
