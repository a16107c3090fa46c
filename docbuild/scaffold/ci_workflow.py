"""Write a CI workflow for a site."""

import json
import re
import subprocess
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from docbuild.templates.search_path import THEMES

SOURCE_VARIABLE = "DOCBUILD_SOURCE"
_WORKFLOW = ".github/workflows/docs.yml"


def write_github_workflow(folder: Path) -> tuple[Path, bool]:
    """Write the workflow, and return its path and whether it knows where to get docbuild.

    No file is replaced. Raises OSError.
    """
    folder = folder.resolve()
    repository = next((above for above in (folder, *folder.parents) if (above / ".git").exists()), folder)
    file = repository / _WORKFLOW
    if file.exists():
        raise FileExistsError(f"{file} already exists")
    default = _git(repository, "symbolic-ref", "--short", "refs/remotes/origin/HEAD").removeprefix("origin/")
    branches = {default} if default else {"main", "master", _git(repository, "branch", "--show-current")} - {""}
    source = _own_source()
    values = {
        "branches": json.dumps(sorted(branches)),
        "folder": json.dumps(folder.relative_to(repository).as_posix()),
        "cache": (folder / ".docbuild").relative_to(repository).as_posix(),
        "source": json.dumps(source) if source else f"${{{{ vars.{SOURCE_VARIABLE} }}}}",
    }
    text = re.sub(r"@(\w+)@", lambda name: values[name[1]], (THEMES / "ci/github.yml").read_text("utf-8"))
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, "utf-8", newline="\n")
    return file, bool(source)


def _own_source() -> str:
    """Return where this docbuild came from, if CI can reach it. Its bare name on PyPI could be a stranger's."""
    with suppress(metadata.PackageNotFoundError, ValueError, KeyError):
        origin = json.loads(metadata.distribution("docbuild").read_text("direct_url.json") or "{}")
        if found := re.fullmatch(r"https://(?:[^/]*@)?([^?#]+)", origin["url"]):
            control = origin.get("vcs_info")
            return (
                f"{control['vcs']}+https://{found[1]}@{control['commit_id']}" if control else f"https://{found[1]}"
            )
    return ""


def _git(repository: Path, *arguments: str) -> str:
    try:
        return subprocess.run(["git", *arguments], cwd=repository, capture_output=True, text=True).stdout.strip()
    except OSError:
        return ""
