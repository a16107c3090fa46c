"""Write the file by which a CI service checks and deploys a site."""

import json
import re
import textwrap
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from docbuild.diagnostics.finding import FindingError, discard_finding
from docbuild.project.config.load import load_project
from docbuild.project.git import ask_git
from docbuild.project.options import Options
from docbuild.templates.search_path import THEMES

_SOURCE_VARIABLE = "DOCBUILD_SOURCE"
_TEMPLATES = THEMES / "ci"


class _Service(NamedTuple):
    # From the repository's root.
    path: str
    # What is left to do by hand.
    advice: str
    # What the service calls a variable that is set outside the file.
    variable_kind: str
    # Where the file goes if the repository uses `path` for something else, and how to make that one count.
    second_path: str = ""
    second_advice: str = ""


_SERVICES = {
    "github": _Service(
        ".github/workflows/docs.yml",
        "On GitHub, choose `GitHub Actions` as the source under Settings > Pages.",
        "repository variable",
    ),
    "gitlab": _Service(
        ".gitlab-ci.yml",
        "On GitLab, the site's address shows under Deploy > Pages after the first run.",
        "CI/CD variable",
        ".gitlab/docs.yml",
        "Add `include: .gitlab/docs.yml` to .gitlab-ci.yml.",
    ),
    "azure": _Service(
        "azure-pipelines.yml",
        "In Azure DevOps, make a pipeline of it, with the secret variable AZURE_STATIC_WEB_APPS_API_TOKEN.\n"
        'In the config, set `"docbuild": {"host": "azure-static-web-apps"}`.',
        "pipeline variable",
        "azure-pipelines-docs.yml",
    ),
}


class Workflow(NamedTuple):
    """A file that was written, and what its user must still do."""

    file: Path
    next_steps: list[str]


def write_workflow(folder: Path, service_name: str) -> Workflow:
    """Write the workflow of a service for the site in `folder`. No file is replaced. Raises OSError."""
    service = _SERVICES[service_name]
    folder = folder.resolve()
    repository = next((above for above in (folder, *folder.parents) if (above / ".git").exists()), folder)
    file = repository / service.path
    next_steps = [service.advice]
    if service.second_path and file.exists() and "docbuild" not in file.read_text("utf-8", "replace"):
        file = repository / service.second_path
        if service.second_advice:
            next_steps.insert(0, service.second_advice)
    if file.exists():
        raise FileExistsError(f"{file} already exists")
    source = _own_source()
    if not source:
        next_steps.append(
            f"Set the {service.variable_kind} {_SOURCE_VARIABLE} to where pip can get docbuild: `git+URL`."
        )
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(_workflow_text(service_name, repository, folder, source), "utf-8", newline="\n")
    return Workflow(file, next_steps)


def _workflow_text(service_name: str, repository: Path, folder: Path, source: str) -> str:
    text = (_TEMPLATES / f"{service_name}.yml").read_text("utf-8")
    if not source and service_name != "github":
        # The other services hand their variables to a script by themselves, and in Azure the file's would win.
        text = text.replace(f"{_SOURCE_VARIABLE}: @source@", f"# {_SOURCE_VARIABLE}:")
    branches = _default_branches(repository)
    quoted_refs = ("'refs/heads/{}'".format(branch.replace("'", "''")) for branch in branches)
    cache = (folder / ".docbuild").relative_to(repository).as_posix()
    values = {
        "branches": json.dumps(branches),
        "depth": "0" if _needs_history(folder) else "1",
        "refs": ", ".join(quoted_refs),
        "folder": json.dumps(folder.relative_to(repository).as_posix()),
        "cache": json.dumps(cache),
        "cache_line": cache,
        "source": json.dumps(source) if source else f"${{{{ vars.{_SOURCE_VARIABLE} }}}}",
    }
    text = re.sub(r"(?m)^( +)@(install|fetch)@\n", _shell_script, text)
    return re.sub(r"@(\w+)@", lambda name: values[name[1]], text)


def _shell_script(placeholder: re.Match[str]) -> str:
    """Return a step that all services share, indented as its placeholder is."""
    indentation, name = placeholder.groups()
    return textwrap.indent((_TEMPLATES / f"{name}.sh").read_text("utf-8"), indentation)


def _needs_history(folder: Path) -> bool:
    with suppress(FindingError):
        return load_project(folder, Options(), discard_finding).theme.last_modified
    return False


def _default_branches(repository: Path) -> list[str]:
    """Return the default branch if git knows it, and otherwise the likely ones."""
    if default := ask_git(repository, "symbolic-ref", "--short", "refs/remotes/origin/HEAD"):
        return [default.removeprefix("origin/")]
    return sorted({"main", "master", ask_git(repository, "branch", "--show-current")} - {""})


def _own_source() -> str:
    """Return where this docbuild came from, if CI can reach it. Its bare name on PyPI could be a stranger's."""
    with suppress(metadata.PackageNotFoundError, ValueError, KeyError):
        origin = json.loads(metadata.distribution("docbuild").read_text("direct_url.json") or "{}")
        if found := re.fullmatch(r"https://(?:[^/]*@)?([^?#]+)", origin["url"]):
            url = f"https://{found[1]}"
            vcs = origin.get("vcs_info")
            return f"{vcs['vcs']}+{url}@{vcs['commit_id']}" if vcs else url
    return ""
