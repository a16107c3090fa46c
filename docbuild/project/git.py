"""Find out where a project's sources are kept, and make the URLs for editing them there."""

import os
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from msgspec import Struct

from docbuild.project.git_ci import ref_in_ci
from docbuild.project.model import Project

_HOSTS = {"github.com": "github", "bitbucket.org": "bitbucket", "dev.azure.com": "vso", "visualstudio.com": "vso"}
# These take SSH on the port of HTTPS, and show no pages.
_SSH_HOSTS = {"ssh.github.com": "github.com", "altssh.bitbucket.org": "bitbucket.org"}
_AZURE_SSH_HOSTS = ("ssh.dev.azure.com", "vs-ssh.visualstudio.com")
_PATTERNS = {
    "github": "{repo}/blob/{name}/{path}/#L1",
    "bitbucket": "{repo}/src/{name}/{path}#lines-1",
    "vso": "{repo}?path={path}&version={kind}{name}&line=1",
}
_TAG_PREFIX = "refs/tags/"


class Repository(Struct, frozen=True):
    """A checked-out repository, as its host shows it."""

    # The URL for a browser, or empty if it has no remote.
    remote: str
    # A branch, a commit's id, or a tag with `refs/tags/` before it.
    ref: str


class Checkout(Struct, frozen=True):
    """Where a project's sources are kept."""

    repository: Repository
    # The config's folder, from the repository's root.
    folder: str
    # By their path from the repository's root, with the inner ones first.
    submodules: dict[str, Repository] = {}


def read_checkout(project: Project) -> Checkout | None:
    """Find the remote and the branch of a project. It runs git once, and once more for each submodule."""
    if not project.git_features:
        return None
    chosen_ref = os.environ.get("DOCFX_SOURCE_BRANCH_NAME")
    root = project.repository
    if root is None:
        # `_gitContribute` can still say where the sources are kept.
        return Checkout(Repository("", chosen_ref or ref_in_ci(()) or "main"), "")
    remotes = _remotes(root)
    # The variables of CI speak of the outermost repository.
    ci_ref = None if _is_submodule(root) else ref_in_ci(remotes)
    repository = Repository(_main_remote(remotes), chosen_ref or ci_ref or _head(root))
    return Checkout(repository, project.root.relative_to(root).as_posix(), _submodules(root))


def checked_out_repository(folder: Path) -> Path | None:
    """Return the root of the repository that CI would check out to get this folder. That is never a submodule."""
    folder = folder.resolve()
    for candidate in (folder, *folder.parents):
        if os.path.exists(candidate / ".git") and not _is_submodule(candidate):
            return candidate
    return None


def edit_url(checkout: Checkout | None, source: str, metadata: dict[str, Any]) -> str | None:
    """Return the URL of a source at its git host, or None if the host or the repository is unknown."""
    contribute = metadata.get("_gitContribute")
    if checkout is None or not (contribute or checkout.repository.remote or checkout.submodules):
        return None
    path = posixpath.normpath(posixpath.join(checkout.folder, source))
    if path.startswith("../") or os.path.isabs(source):
        return None
    repository, path = _repository_of(path, checkout, contribute if isinstance(contribute, dict) else {})
    pattern = _PATTERNS.get(str(metadata.get("_gitUrlPattern") or _style_of(repository.remote)).lower())
    if not (repository.remote and pattern):
        return None
    name = repository.ref.removeprefix("refs/heads/").removeprefix(_TAG_PREFIX)
    return pattern.format(
        repo=repository.remote, kind=_azure_kind(repository.ref), name=quote(name), path=quote(path)
    )


def remote_file(checkout: Checkout | None, source: str) -> tuple[Repository, str] | None:
    """Return the repository that holds a source and the path within it, or None if there is no remote."""
    path = posixpath.normpath(posixpath.join(checkout.folder, source)) if checkout else ""
    if checkout is None or path.startswith("../"):
        return None
    repository, path = _repository_of(path, checkout, {})
    return (repository, path) if repository.remote else None


def _repository_of(path: str, checkout: Checkout, contribute: dict[str, Any]) -> tuple[Repository, str]:
    """Return the repository that holds a path, and the path within it."""
    for folder, submodule in checkout.submodules.items():
        if path.startswith(f"{folder}/"):
            return submodule, path.removeprefix(f"{folder}/")
    remote = _web_url(str(contribute["repo"])) if contribute.get("repo") else checkout.repository.remote
    return Repository(remote, str(contribute.get("branch") or checkout.repository.ref)), path


def _style_of(remote: str) -> str:
    host = remote.partition("://")[2].partition("/")[0].lower()
    return next((style for name, style in _HOSTS.items() if f".{host}".endswith(f".{name}")), "")


def _azure_kind(ref: str) -> str:
    """Return the letters by which Azure DevOps tells a commit, a tag and a branch apart."""
    if re.fullmatch(r"[0-9a-f]{40}|[0-9a-f]{64}", ref):
        return "GC"
    return "GT" if ref.startswith(_TAG_PREFIX) else "GB"


def _submodules(root: Path) -> dict[str, Repository]:
    """Find the submodules that are checked out, at any depth."""
    found: dict[str, Repository] = {}
    for written in re.findall(r"(?m)^\s*path\s*=\s*(.+?)\s*$", _read_text(root / ".gitmodules")):
        path = posixpath.normpath(written.strip('"'))
        folder = root / path
        # A `.gitmodules` is content, and must not lead out of the repository or in a circle.
        if os.path.exists(folder / ".git") and root in folder.resolve().parents:
            found |= {f"{path}/{inner}": submodule for inner, submodule in _submodules(folder.resolve()).items()}
            found[path] = Repository(_main_remote(_remotes(folder)), _head(folder))
    return found


def _is_submodule(root: Path) -> bool:
    # A linked work tree has its git folder elsewhere too, but under `worktrees`.
    return "/modules/" in _read_text(root / ".git")


def _remotes(root: Path) -> dict[str, str]:
    """Return the URL of each remote, by its name."""
    remotes = {}
    for line in ask_git(root, "config", "--get-regexp", r"^remote\..*\.url$").splitlines():
        key, _, url = line.partition(" ")
        remotes[key.removeprefix("remote.").removesuffix(".url")] = url
    return remotes


def _main_remote(remotes: dict[str, str]) -> str:
    return _web_url(remotes.get("origin") or next(iter(remotes.values()), ""))


def _head(root: Path) -> str:
    """Return the branch that is checked out, or else the commit. Reading the file is quicker than running git."""
    pointer = _read_text(root / ".git").removeprefix("gitdir:").strip()
    head = _read_text(root / (pointer or ".git") / "HEAD").strip().removeprefix("ref: refs/heads/")
    if head == ".invalid":
        # The repository keeps its refs in git's reftable format.
        head = ask_git(root, "branch", "--show-current") or ask_git(root, "rev-parse", "HEAD")
    return head or "main"


def ask_git(folder: Path, *arguments: str) -> str:
    """Return what a git command prints. That is empty if the command fails or git is not installed."""
    import subprocess

    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=20
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace").strip()


def _read_text(file: Path) -> str:
    try:
        return file.read_text("utf-8") if os.path.isfile(file) else ""
    except (OSError, ValueError):
        return ""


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
    if host in _AZURE_SSH_HOSTS:
        return "https://dev.azure.com" + re.sub(r"^/v3(/.*)/", r"\1/_git/", path)
    if parts.scheme not in ("http", "https"):
        return f"https://{_SSH_HOSTS.get(host, host)}{path}"
    return f"{parts.scheme}://{host}:{port}{path}" if port else f"{parts.scheme}://{host}{path}"
