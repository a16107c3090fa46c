"""Make the URLs for editing a source file at its git host."""

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from msgspec import Struct

from docbuild.project.model import Project

_BRANCH_VARIABLES = (
    "DOCFX_SOURCE_BRANCH_NAME", "GITHUB_REF_NAME", "APPVEYOR_REPO_BRANCH", "CI_COMMIT_REF_NAME", "GIT_LOCAL_BRANCH",
    "GIT_BRANCH", "BUILD_SOURCEBRANCHNAME",
)  # fmt: skip
_HOSTS = {"github.com": "github", "bitbucket.org": "bitbucket", "dev.azure.com": "vso", "visualstudio.com": "vso"}
_PATTERNS = {
    "github": "{repo}/blob/{branch}/{path}/#L1",
    "bitbucket": "{repo}/src/{branch}/{path}#lines-1",
    "vso": "{repo}?path={path}&version=GB{branch}&line=1",
}


class Checkout(Struct, frozen=True):
    """Where a project's sources are kept."""

    remote: str
    branch: str
    # The config's folder, from the repository's root.
    folder: str


def read_checkout(project: Project) -> Checkout | None:
    """Find the remote and the branch of a project. It runs git once."""
    if not project.git_features:
        return None
    branch = next(filter(None, map(os.environ.get, _BRANCH_VARIABLES)), None)
    if project.repository is None:
        # `_gitContribute` can still say where the sources are kept.
        return Checkout("", branch or "main", "")
    import subprocess

    command = ["git", "config", "--get-regexp", r"^remote\..*\.url$"]
    try:
        listing = subprocess.run(command, cwd=project.repository, capture_output=True, timeout=20).stdout
    except (OSError, subprocess.TimeoutExpired):
        listing = b""
    remotes = dict(line.partition(" ")[::2] for line in listing.decode(errors="replace").splitlines())
    remote = remotes.get("remote.origin.url") or next(iter(remotes.values()), "")
    branch = branch or _head(project.repository)
    return Checkout(_web_url(remote), branch, project.root.relative_to(project.repository).as_posix())


def edit_url(checkout: Checkout | None, source: str, metadata: dict[str, Any]) -> str | None:
    """Return the URL of a source at its git host, or None if the host or the repository is unknown."""
    given = metadata.get("_gitContribute")
    if checkout is None or not (given or checkout.remote):
        return None
    own = given if isinstance(given, dict) else {}
    repo = _web_url(str(own.get("repo") or checkout.remote))
    host = repo.partition("://")[2].partition("/")[0].lower()
    known = next((style for name, style in _HOSTS.items() if f".{host}".endswith(f".{name}")), "")
    pattern = _PATTERNS.get(str(metadata.get("_gitUrlPattern") or known).lower())
    path = os.path.normpath(os.path.join(checkout.folder, source)).replace(os.sep, "/")
    if not (repo and pattern) or path.startswith("../"):
        return None
    return pattern.format(repo=repo, branch=quote(str(own.get("branch") or checkout.branch)), path=quote(path))


def _head(repository: Path) -> str:
    folder = repository / ".git"
    try:
        if folder.is_file():
            folder = repository / folder.read_text("utf-8").removeprefix("gitdir:").strip()
        return (folder / "HEAD").read_text("utf-8").strip().removeprefix("ref: refs/heads/")
    except (OSError, ValueError):
        return "main"


def _web_url(remote: str) -> str:
    """Turn a remote into a URL for a browser, without the credentials that CI puts in it."""
    if "://" not in remote:
        remote = re.sub(r"^([^/:]{2,}):/?", r"ssh://\1/", remote)
    try:
        parts = urlsplit(remote)
        host = parts.hostname
        port = parts.port
    except ValueError:
        return ""
    if not host:
        return ""
    path = parts.path.rstrip("/").removesuffix(".git")
    if host == "ssh.dev.azure.com":
        return "https://dev.azure.com" + re.sub(r"^/v3(/.*)/", r"\1/_git/", path)
    if parts.scheme in ("http", "https"):
        return f"{parts.scheme}://{host}{f':{port}' if port else ''}{path}"
    return f"https://{host}{path}"
