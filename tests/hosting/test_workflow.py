import json
import os
import subprocess
from types import SimpleNamespace

import pytest
import yaml
from check_jsonschema import main as check_jsonschema
from click.testing import CliRunner

from docbuild.scaffold import ci_workflow
from tests.compat.test_compat_package import publish as publish_package
from tests.helpers.git import git
from tests.helpers.hosts import serving
from tests.helpers.platforms import needs_posix_shell

SCHEMAS = {"github": "github-workflows", "gitlab": "gitlab-ci", "azure": "azure-pipelines"}
CLONE = {"url": "https://me:token@example.org/docbuild.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}}


def written(folder, service):
    return yaml.safe_load(ci_workflow.write_workflow(folder, service).file.read_text("utf-8"))


def installed_from(monkeypatch, origin):
    found = SimpleNamespace(read_text=lambda file: origin and json.dumps(origin))
    monkeypatch.setattr(ci_workflow.metadata, "distribution", lambda name: found)


def deployment(workflow, service):
    """Return a workflow's variables, its shell scripts, and the folder that it uploads."""
    if service == "github":
        steps = workflow["jobs"]["build"]["steps"]
        folder = steps[-1]["with"]["path"].removeprefix("${{ runner.temp }}/")
        return workflow["env"], [step["run"] for step in steps if "run" in step], folder
    if service == "gitlab":
        scripts = workflow[".docs"]["before_script"] + workflow["pages"]["script"]
        return workflow[".docs"]["variables"], scripts, workflow["pages"]["pages"]["publish"]
    steps = workflow["steps"]
    scripts = [step["bash"] for step in steps if "bash" in step]
    return workflow["variables"], scripts, steps[-1]["inputs"]["app_location"]


def run_script(script, folder, variables):
    command = ["bash", "-eo", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=folder, env=os.environ | variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("service", SCHEMAS)
def test_workflow_is_valid_by_the_services_own_schema(tmp_path, monkeypatch, service):
    files = []
    for name, origin in (("known", CLONE), ("unknown", None)):
        installed_from(monkeypatch, origin)
        files.append(str(ci_workflow.write_workflow(tmp_path / name, service).file))
    arguments = ["--builtin-schema", f"vendor.{SCHEMAS[service]}", *files]
    if service != "github":
        arguments += ["--data-transform", SCHEMAS[service], "--regex-variant", "nonunicode"]
    result = CliRunner().invoke(check_jsonschema, arguments)
    assert result.exit_code == 0, result.output


@needs_posix_shell
@pytest.mark.parametrize("service", SCHEMAS)
def test_commands_of_the_workflow_make_the_whole_site_that_it_uploads(site, tmp_path, service):
    docs = site('-- a.md --\n{{Compat("kit")}}\n\n[x](nowhere.md)\n-- t/x --\n')
    git(tmp_path, "init", "-b", "trunk")
    docs.root = docs.root.rename(tmp_path / "my docs")
    workflow = written(docs.root, service)
    assert "my docs/.docbuild" in json.dumps(workflow)
    variables, (install, *scripts), folder = deployment(workflow, service)

    for source, argument in [("git+https://h/r@1", "docbuild[js] @ git+https://h/r@1"), ("a b.whl", "a b.whl[js]")]:
        printed = run_script(f'pip() {{ echo "$2"; }}\n{install}', tmp_path, {"DOCBUILD_SOURCE": source})
        assert printed == f"{argument}\n"

    with serving() as registry:
        publish_package(registry, registry.origin)
        environment = {"DOCS": variables["DOCS"], "RUNNER_TEMP": str(tmp_path)}
        environment |= dict.fromkeys(("BASE_URL", "CI_PAGES_URL"), "https://example.org/r")
        environment |= {"NPM_CONFIG_REGISTRY": f"{registry.origin}/npm", "NPM_CONFIG_USERCONFIG": os.devnull}
        printed = "".join(run_script(script, tmp_path, environment) for script in scripts)
    assert "10.0.1" in (tmp_path / folder / "a.html").read_text("utf-8")
    assert ('href="/r/public/' in (tmp_path / folder / "404.html").read_text("utf-8")) == (service != "azure")
    assert ("::warning file=my docs/a.md,line=" in printed) == (service == "github")


def test_checkout_has_lfs_content_and_submodules_and_the_default_branch_deploys(tmp_path):
    git(tmp_path, "init", "-b", "trunk")
    github = written(tmp_path, "github")
    # YAML 1.1 reads the key `on` as true.
    assert "trunk" in github[True]["push"]["branches"]
    assert github["jobs"]["deploy"]["permissions"] == {"pages": "write", "id-token": "write"}
    azure = written(tmp_path, "azure")
    assert "'refs/heads/trunk'" in azure["variables"]["DEPLOYS"]
    for checkout in (github["jobs"]["build"]["steps"][0]["with"], azure["steps"][0]):
        assert (str(checkout["lfs"]).lower(), checkout["submodules"]) == ("true", "recursive")


def test_whole_history_is_fetched_only_for_dates(site, tmp_path):
    dated = site(top={"docbuild": {"lastModified": True}}).root
    depths = [written(folder, "gitlab")[".docs"]["variables"]["GIT_DEPTH"] for folder in (dated, tmp_path / "new")]
    assert depths == ["0", "1"]


def test_lfs_pointer_in_place_of_an_image_is_reported_in_every_build(site):
    pointer = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 2048\n"
    docs = site("-- a.md --\n-- t/x --\n").write("pot.png", pointer)
    for _ in range(2):
        assert (docs.build().finding.code, docs.finding.location.file) == ("GitLfsPointer", "pot.png")
    assert docs.write("pot.png", "x" * len(pointer)).build().codes == []


def test_existing_site_gets_only_the_workflow_and_only_once(cli, site):
    root = site("-- a.md --\n# A\n").root
    assert cli("init", "--ci", "github", cwd=root).returncode == 0
    assert sorted(path.name for path in root.iterdir()) == [".github", "a.md", "docfx.json"]
    assert "already exists" in cli("init", "--ci", "github", cwd=root).stderr


def test_pipeline_of_the_product_is_left_alone(tmp_path):
    (tmp_path / ".gitlab-ci.yml").write_text("test: {script: make}")
    workflow = ci_workflow.write_workflow(tmp_path, "gitlab")
    assert workflow.file == tmp_path / ".gitlab/docs.yml" and "include: .gitlab/docs.yml" in workflow.next_steps[0]
    assert (tmp_path / ".gitlab-ci.yml").read_text("utf-8") == "test: {script: make}"


def test_docbuild_is_installed_from_where_it_came_and_never_by_name(tmp_path, monkeypatch):
    def source(name, origin):
        installed_from(monkeypatch, origin)
        return written(tmp_path / name, "github")["env"]["DOCBUILD_SOURCE"]

    assert source("a", CLONE) == "git+https://example.org/docbuild.git@abc"
    assert source("b", {"url": "file:///home/me/docbuild"}) == source("c", None) == "${{ vars.DOCBUILD_SOURCE }}"
    assert "DOCBUILD_SOURCE" not in written(tmp_path / "d", "azure")["variables"]
