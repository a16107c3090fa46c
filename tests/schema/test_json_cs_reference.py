"""JSON-CS on the model-labelled cases, and on the examples of its README."""

import json
import re

import jsonschema_rs
from click.testing import CliRunner

from docbuild.cli import main


def cases(shared):
    return [json.loads(line) for line in (shared / "data/json-cs/cases.jsonl").read_text("utf-8").splitlines()]


def write_schema(case, folder):
    file = folder / "schema.json"
    file.write_text(case["schema"] if isinstance(case["schema"], str) else json.dumps(case["schema"]), "utf-8")
    return str(file)


def test_every_case(shared, tmp_path):
    wrong = {}
    for case in cases(shared):
        files = [write_schema(case, tmp_path)]
        if "instance" in case:
            (tmp_path / "document.json").write_text(json.dumps(case["instance"]))
            files.append(str(tmp_path / "document.json"))
        done = CliRunner().invoke(main, ["schema", "check", *files, "--format", "json"], catch_exceptions=False)
        findings = [json.loads(line) for line in done.stdout.splitlines()]
        errors = [each for each in findings if each["severity"] == "error"]
        right = done.exit_code == (0 if case["valid"] else 1) and bool(errors) != case["valid"]
        if "pointer" in case:
            right &= any(each.get("pointer") == case["pointer"] and each["file"] == files[-1] for each in errors)
        if "instance" not in case:
            speaks = not case["valid"] or case["name"].endswith("-warns")
            right &= {each["code"] for each in findings} == ({case["rule"]} if speaks else set())
        if not right:
            wrong[case["name"]] = findings
    assert len(cases(shared)) == 118
    assert not wrong


def test_an_export_gives_the_same_verdicts(shared, tmp_path):
    # JSON Schema can state the range of no string, and has no verdict for a library.
    beyond = ("int64-string-overflow", "library-cannot-judge-document")
    for case in (each for each in cases(shared) if "instance" in each and not each["name"].startswith(beyond)):
        exported = json.loads(CliRunner().invoke(main, ["schema", "export", write_schema(case, tmp_path)]).stdout)
        validator = jsonschema_rs.validator_for(exported, validate_formats=True, offline=True)
        assert validator.is_valid(case["instance"]) == case["valid"], case["name"]


def test_every_example_of_the_readme_gets_a_page(shared, site):
    readme = (shared / "spec/sources/json-cs-readme.md").read_text("utf-8")
    examples = re.findall(r"(?ms)^```\w* *\n(.*?)^```", readme)
    built = site(content="*.schema.json")
    for number, text in enumerate(examples):
        built.write(f"{number}.schema.json", text)
    assert len(examples) >= 12
    assert set(built.build().codes) == {"trailing-comma", "required-unknown", "ref-unresolved", "union-list"}
    assert all("db-property" in built.html(f"{number}.schema.html") for number in range(len(examples)))
