import json
import os
import subprocess
from types import SimpleNamespace

import yaml

from docbuild.scaffold import ci_workflow


def read(repository):
    return yaml.safe_load((repository / ".github/workflows/docs.yml").read_text())


def test_commands_of_the_workflow_make_the_site_that_it_uploads(cli, tmp_path):
    repository = tmp_path / "repository"
    subprocess.run(["git", "init", "-q", "-b", "trunk", repository], check=True)
    assert cli("init", "my docs", "--ci", "github", cwd=repository).returncode == 0
    written = read(repository)
    # YAML 1.1 reads the key `on` as true.
    assert "trunk" in written[True]["push"]["branches"]
    assert written["jobs"]["deploy"]["permissions"] == {"pages": "write", "id-token": "write"}
    steps = {step.get("name") or step["uses"].partition("@")[0]: step for step in written["jobs"]["build"]["steps"]}
    assert "my docs/.docbuild" in steps["actions/cache"]["with"]["path"].splitlines()

    with (repository / "my docs/index.md").open("a") as page:
        page.write("\n[x](nowhere.md)\n")
    variables = {"DOCS": written["env"]["DOCS"], "RUNNER_TEMP": str(tmp_path), "BASE_URL": "https://example.org/r"}
    check, build = (
        subprocess.run(
            steps[name]["run"], shell=True, cwd=repository, env=os.environ | variables, capture_output=True
        )
        for name in ("Check", "Build")
    )
    assert b"::warning file=my docs/index.md,line=" in check.stdout and build.returncode == 0, build.stderr
    assert steps["actions/upload-pages-artifact"]["with"]["path"] == "${{ runner.temp }}/site"
    assert 'href="/r/public/' in (tmp_path / "site/404.html").read_text()


def test_existing_site_gets_only_the_workflow_and_only_once(cli, site):
    root = site("-- a.md --\n# A\n").root
    assert cli("init", "--ci", "github", cwd=root).returncode == 0
    assert sorted(path.name for path in root.iterdir()) == [".github", "a.md", "docfx.json"]
    assert "already exists" in cli("init", "--ci", "github", cwd=root).stderr


def test_docbuild_is_installed_from_where_it_came_and_never_by_name(tmp_path, monkeypatch):
    def source(name, origin):
        found = SimpleNamespace(read_text=lambda file: origin and json.dumps(origin))
        monkeypatch.setattr(ci_workflow.metadata, "distribution", lambda name: found)
        ci_workflow.write_github_workflow(tmp_path / name)
        return read(tmp_path / name)["env"]["DOCBUILD_SOURCE"]

    clone = {"url": "https://me:token@example.org/docbuild.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}}
    assert source("a", clone) == "git+https://example.org/docbuild.git@abc"
    assert source("b", {"url": "file:///home/me/docbuild"}) == source("c", None) == "${{ vars.DOCBUILD_SOURCE }}"
