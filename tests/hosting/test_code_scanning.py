"""What GitHub needs of annotations and SARIF."""

import json


def test_paths_start_at_the_repositorys_root(site, cli, tmp_path):
    (tmp_path / ".git").mkdir()
    root = site("-- a.md --\n[x](A{0}.md)\n-- index.md --\n-- t/x --\n").root
    assert cli("check", "--format", "github", cwd=root).stdout.startswith("::warning file=project/a.md,")
    (run,) = json.loads(cli("check", "--format", "sarif", cwd=root).stdout)["runs"]
    (result,) = run["results"]
    assert result["locations"][0]["physicalLocation"]["artifactLocation"] == {"uri": "project/a.md"}
    assert "A{{0}}.md" in result["message"]["text"]
    (rule,) = run["tool"]["driver"]["rules"]
    assert rule["fullDescription"]["text"] and "`InvalidFileLink` under `rules`" in rule["help"]["text"]


def test_finding_with_no_place_is_put_at_the_config(site, cli):
    root = site("-- a.md --\n-- t/x --\n-- _site --\na file\n").root
    (result,) = json.loads(cli("build", "--format", "sarif", cwd=root).stdout)["runs"][0]["results"]
    assert result["ruleId"] == "CannotWrite"
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "docfx.json"},
        "region": {"startLine": 1, "startColumn": 1},
    }
