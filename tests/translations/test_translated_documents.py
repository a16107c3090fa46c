"""Translated YAML documents, and the `translations` commands."""

import json
import os
import subprocess

import pytest
import yaml

from tests.helpers.sites import REPOSITORY, list_of, schema, string

TEXT = string("markdown", tags=["localizable"])
TOOL = schema(
    {
        "uid": string("uid"),
        "name": string(tags=["localizable"]),
        "version": string(),
        "summary": TEXT,
        "flags": list_of({"id": string(mergeType="key"), "since": string(), "text": TEXT}),
        "steps": list_of({"image": string(), "text": TEXT}),
        "tips": {"type": "array", "mergeType": "replace", "items": TEXT},
    },
    required=["uid", "version"],
)
COMPACT_TOOL = json.dumps(
    {
        "$schema": "https://schemas.microsoft.com/experimental/json-cs/v0",
        "name": "Tool",
        "type": "object",
        "properties": {
            "uid": string("uid"),
            "version": string(),
            "notes": {"type": "map", "values": TEXT},
        },
    }
)
ORIGINAL = """\
### YamlMime:Tool
uid: tool
name: Saw
version: 1.10
summary: |
  Cuts.
  See [home](index.md).
flags:
- {id: fast, since: "1.0", text: Quickly}
- {id: bare, since: "1.1"}
- {id: slow, since: "1.2", text: Slowly}
steps:
- {image: one.png}
- {image: two.png, text: Second}
tips: [Careful]
"""


@pytest.fixture
def tool(site):
    project = site("-- index.md --\n<xref:tool>\n", top={"docbuild": {"languages": {"en": ".", "de": "de"}}})
    project.write("t/Tool.html.primary.jinja", "{{ _model | tojson }}").write("de/index.md", "<xref:tool>\n")
    return project.write("t/schemas/Tool.schema.json", TOOL).write("tool.yml", ORIGINAL)


def translate(project, text):
    built = project.write("de/tool.yml", f"### YamlMime:Tool\n{text}").build()
    return built.json("de/tool.html")


def test_translation_holds_only_keys_and_text(tool):
    model = translate(
        tool,
        "uid: tool\nname: Säge\nflags:\n- {id: slow, text: Langsam}\nsteps: [{}, {text: Zweitens}]\ntips: [A, B]\n",
    )
    assert tool.codes == []
    assert (model["name"], model["version"]) == ("Säge", "1.10")
    assert 'href="index.html"' in model["summary"]
    assert [(flag["since"], flag.get("text")) for flag in model["flags"]] == [
        ("1.0", "<p>Quickly</p>\n"),
        ("1.1", None),
        ("1.2", "<p>Langsam</p>\n"),
    ]
    assert model["steps"] == [{"image": "one.png"}, {"image": "two.png", "text": "<p>Zweitens</p>\n"}]
    assert len(model["tips"]) == 2
    assert ">Säge</a>" in tool.html("de/index.html")
    assert ">Saw</a>" in tool.html("index.html")
    assert tool.edit("tool.yml", "1.10", "2.0").build().json("de/tool.html")["version"] == "2.0"


def test_whole_copy_works_though_the_original_has_moved_on(tool):
    copy = ORIGINAL.partition("\n")[2].replace("Second", "Zweitens").replace("id: slow", "id: gone")
    model = translate(tool.edit("tool.yml", "tips:", "- {image: three.png}\ntips:"), copy)
    assert tool.codes == []
    assert [step["image"] for step in model["steps"]] == ["one.png", "two.png"]
    assert [flag["id"] for flag in model["flags"]] == ["fast", "bare", "gone"]


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("uid: werkzeug\n", "TranslationMismatch de/tool.yml:2:6"),
        ("flags:\n- {id: gone, text: Weg}\n", "TranslationMismatch de/tool.yml:3:3"),
        ("steps:\n- text: Eins\n", "TranslationMismatch de/tool.yml:2:1"),
        ("flags:\n- id: slow\n  text: Siehe [x](gone.md)\n", "InvalidFileLink de/tool.yml:4:19"),
    ],
)
def test_fault_is_located_in_the_translation(tool, text, where):
    assert translate(tool, text)["uid"] == "tool"
    assert tool.where == where


def test_violation_is_located_in_the_file_that_has_the_value(tool):
    tool.write("de/tool.yml", "### YamlMime:Tool\n\nversion: [x]\n").build()
    assert tool.where == "ViolateSchema de/tool.yml:3:10"
    translate(tool.edit("tool.yml", "index.md", "gone.md"), "name: Säge\n")
    assert tool.where == "InvalidFileLink tool.yml:7:14"


def test_overwrite_files_and_fragments_are_translated(tool):
    tool.write("ow/a.md", "---\nuid: tool\nsummary: '*content'\n---\nEnglish\n")
    tool.write("de/ow/a.md", "---\nuid: tool\nsummary: '*content'\n---\nDeutsch\n").build()
    assert "Deutsch" in tool.json("de/tool.html")["summary"]
    assert "English" in tool.json("tool.html")["summary"]
    tool.remove("ow/a.md").remove("de/ow/a.md").write("tool.yml.md", "# `tool`\n## `summary`\nFragment\n")
    tool.write("de/tool.yml.md", "# `tool`\n## `summary`\nBruchstück\n").build()
    assert "Bruchstück" in tool.json("de/tool.html")["summary"]
    assert not tool.has("de/tool.yml.html")


def test_compact_schema_type(tool, cli):
    tool.write("t/schemas/Tool.schema.json", COMPACT_TOOL)
    tool.write("tool.yml", "### YamlMime:Tool\nuid: tool\nversion: '1'\nnotes: {a: One, b: Two}\n")
    cli("translations", "new", "de", "tool.yml", cwd=tool.root)
    assert "version" not in (tool.root / "de/tool.yml").read_text("utf-8")
    model = tool.edit("de/tool.yml", "Two", "Zwei").build().json("de/tool.html")
    assert (model["version"], model["notes"]) == ("1", {"a": "<p>One</p>\n", "b": "<p>Zwei</p>\n"})


def test_every_built_in_type_with_text_has_localizable_properties():
    schemas = (REPOSITORY / "themes/default/schemas").iterdir()
    without = [file.name for file in schemas if "localizable" not in file.read_text("utf-8")]
    # A context file holds only paths and ids.
    assert without == ["ContextObject.schema.yml"]


def test_new_writes_only_what_is_to_be_translated(tool, cli):
    tool.write("guide/a.md", "# A\n[!include[](../inc/i.md)]\n").write("inc/i.md", "I").write("inc/unused.md", "U")
    printed = cli("translations", "new", "de", ".", cwd=tool.root).stdout.splitlines()
    assert printed == [
        "Wrote de/guide/a.md",
        "Wrote de/inc/i.md",
        "Skipped de/index.md: it exists",
        "Wrote de/tool.yml",
    ]
    text = (tool.root / "de/tool.yml").read_text("utf-8")
    assert text.startswith("### YamlMime:Tool\nuid: tool\nname: Saw\nsummary: |\n")
    assert yaml.safe_load(text) == {
        "uid": "tool",
        "name": "Saw",
        "summary": "Cuts.\nSee [home](index.md).\n",
        "flags": [{"id": "fast", "text": "Quickly"}, {"id": "slow", "text": "Slowly"}],
        "steps": [{}, {"text": "Second"}],
        "tips": ["Careful"],
    }
    assert tool.build().codes == []
    wrong = cli("translations", "new", "fr", "index.md", cwd=tool.root)
    assert (wrong.returncode, "no translation `fr`" in wrong.stderr) == (1, True)


def test_status_goes_by_commits_and_not_by_the_times_of_a_checkout(tool, cli):
    def commit(day):
        date = {"GIT_COMMITTER_DATE": f"2026-01-{day}T12:00:00Z"}
        for command in ("add -A", "-c user.name=Test -c user.email=test@example.org commit -qm change"):
            subprocess.run(["git", *command.split()], cwd=tool.root, env=os.environ | date, check=True)

    def status():
        return json.loads(cli("translations", "status", "--format", "json", cwd=tool.root).stdout)["de"]

    subprocess.run(["git", "init", "-q"], cwd=tool.root, check=True)
    tool.write("de/old.md", "Alt")
    commit("01")
    os.utime(tool.root / "de/index.md", (0, 0))
    assert status() == {"total": 2, "missing": ["tool.yml"], "outdated": [], "orphaned": ["de/old.md"]}
    tool.write("index.md", "Changed")
    commit("02")
    assert cli("translations", "status", cwd=tool.root).stdout.splitlines() == [
        "de: 1 of 2 files translated",
        "  missing  tool.yml",
        "  outdated de/index.md",
        "  orphaned de/old.md",
    ]
    tool.write("de/index.md", "Geändert")
    assert status()["outdated"] == []
