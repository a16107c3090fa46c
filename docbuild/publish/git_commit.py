"""Make a commit straight in git's object store, with no work tree and no index."""

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from docbuild.publish.git_command import Git

# fast-import wants a name for its commit. It is reset before the end, so it is never written.
_TEMPORARY_REF = b"refs/docbuild/draft"
_FALLBACK_IDENTITY = ("user.name=docbuild", "user.email=docbuild@localhost")


def write_tree(git: Git, base: str | None, changes: Mapping[str, Path | None]) -> str:
    """Return the id of the tree of commit `base` after some changes: a path's new content, or None to remove it."""
    # Where git ignores case, as on Windows and macOS, fast-import would keep the old spelling of a name.
    git = git.with_settings("core.ignorecase=false")
    # With `--done`, a run that is cut short writes nothing.
    with closing(git.start("fast-import", "--quiet", "--done")) as writer:
        writer.send(b"commit %b\nmark :1\ncommitter <> 0 +0000\ndata 0\n" % _TEMPORARY_REF)
        if base:
            writer.send(f"from {base}\n".encode())
        for path, file in changes.items():
            quoted = '"{}"'.format(path.replace('"', '\\"')).encode()
            if file is None:
                writer.send(b"D %b\n" % quoted)
            else:
                data = file.read_bytes()
                writer.send(b"M 100644 inline %b\ndata %d\n%b\n" % (quoted, len(data), data))
        writer.send(b"\nget-mark :1\nreset %b\n\ndone\n" % _TEMPORARY_REF)
        draft = writer.finish().decode().strip()
    return git.run("rev-parse", f"{draft}^{{tree}}")


def write_commit(git: Git, tree: str, parent: str | None, summary: str) -> str:
    """Return the id of a new commit. It has the author, committer and signature that `git commit` would give it."""
    arguments = [tree, "-m", summary]
    if source := git.try_run("rev-parse", "-q", "--verify", "--short", "HEAD"):
        arguments += ["-m", f"From {source}."]
    if parent:
        arguments += ["-p", parent]
    if git.try_run("config", "--type=bool", "commit.gpgsign") == "true":
        arguments.append("--gpg-sign")
    if not (git.try_run("var", "GIT_AUTHOR_IDENT") and git.try_run("var", "GIT_COMMITTER_IDENT")):
        git = git.with_settings(*_FALLBACK_IDENTITY)
    return git.run("commit-tree", *arguments)
