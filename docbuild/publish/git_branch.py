"""A git branch as a target. The commit is made straight in the object store, and pushed by its id."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from docbuild.diagnostics.finding import FindingError
from docbuild.project.config.load import CONFIG_NAMES
from docbuild.publish.failure import failure, without_secrets
from docbuild.publish.git_command import Git, GitProcess
from docbuild.publish.record import RECORD, Entry
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import ConcurrentUpdate, Item, Target

# fast-import wants a name for its commit. It is reset before the end, so it is never written.
_DRAFT = b"refs/docbuild/draft"


class GitBranch(Target):
    is_atomic = True

    def __init__(
        self, branch: str, folder: str, root: Path, remote: str | None, force: bool, scratch: Scratch
    ) -> None:
        """`folder` is the site's place in the branch, and `root` the project's folder."""
        self._ref, self._prefix, self._force = f"refs/heads/{branch}", f"{folder}/" if folder else "", force
        self._scratch = scratch
        self._git = Git(root)
        if self._git.ask("check-ref-format", self._ref) is None:
            raise failure(f"`{branch}` cannot be the name of a branch")
        # Where the project lies in its repository.
        self._sources = self._git.ask("rev-parse", "--show-prefix")
        if self._sources is None:
            if remote is None:
                raise failure(f"git finds no repository that it may use at `{root}`", "name one with `--remote`")
            (bare := scratch.new_file()).mkdir()
            self._git = Git(bare)
            self._git.run("init", "--quiet", "--bare")
        self._remote = self._choose_remote(remote)
        place = f"`{branch}` at {without_secrets(self._remote)}" if self._remote else f"the local branch `{branch}`"
        self.name = f"{self._prefix} of {place}" if folder else place
        self._is_own_repository = self._sources is not None and remote in (None, *self._git.run("remote").split())
        self._refuse_checked_out(branch)
        self._hash = self._git.ask("rev-parse", "--show-object-format") or "sha1"
        self._base: str | None = None
        self._blobs: dict[str, str] = {}
        # The new content of each path, or None to remove it.
        self._changes: dict[str, Path | None] = {}
        self._reader: GitProcess | None = None

    def _choose_remote(self, given: str | None) -> str:
        """Empty in a repository that has none."""
        names = self._git.run("remote").split()
        if given is not None:
            if not given or given.startswith("-"):
                raise failure("`--remote` takes the name or the address of a repository")
            return os.path.abspath(given) if given not in names and os.path.exists(given) else given
        if len(names) > 1 and "origin" not in names:
            raise failure(f"the repository has the remotes {', '.join(names)}", "choose one with `--remote`")
        return "origin" if "origin" in names else "".join(names)

    def _refuse_checked_out(self, branch: str) -> None:
        if not self._remote:
            # Moving the branch would leave its work tree and index behind.
            if f"branch {self._ref}" in self._git.run("worktree", "list", "--porcelain").splitlines():
                raise failure(f"the branch `{branch}` is checked out", "publish to another, such as `git:gh-pages`")
        elif (
            self._is_own_repository
            and not self._prefix
            and self._git.ask("symbolic-ref", "-q", "HEAD") == self._ref
        ):
            raise self._holds_sources()

    def _holds_sources(self) -> FindingError:
        return failure(f"{self.name} holds the site's sources", "publish to another branch, such as `git:gh-pages`")

    def load(self) -> bytes | None:
        self.close()
        self._base, self._blobs, self.sizes, self._changes = self._fetch(), {}, {}, {}
        listing = self._git.run("ls-tree", "-r", "-l", "-z", "--full-tree", self._base) if self._base else ""
        configs = {f"{self._sources or ''}{name}" for name in CONFIG_NAMES}
        has_config = False
        for facts, _, path in (line.partition("\t") for line in listing.split("\0") if line):
            if self._prefix.startswith(f"{path}/"):
                raise failure(f"`{path}` is a file of the branch, so the site cannot go there")
            has_config |= path in configs and (self._force or path.startswith(self._prefix))
            if path.startswith(self._prefix):
                _, _, name, size = facts.split()
                path = path.removeprefix(self._prefix)
                self._blobs[path], self.sizes[path] = name, int(size) if size.isdigit() else 0
        # A site may have its config among its resources.
        if has_config and (self._prefix or RECORD not in self._blobs):
            raise self._holds_sources()
        return self.read(RECORD) if RECORD in self._blobs else None

    def _tip(self) -> str | None:
        if not self._remote:
            return self._git.ask("rev-parse", "-q", "--verify", self._ref)
        lines = (line.split("\t") for line in self._git.run("ls-remote", self._remote, self._ref).splitlines())
        return next((fields[0] for fields in lines if fields[-1] == self._ref), None)

    def _fetch(self) -> str | None:
        tip = self._tip()
        if tip and not self._has(tip):
            # A full clone must not become shallow, and any other needs no history.
            is_shallow = self._sources is None or self._git.ask("rev-parse", "--is-shallow-repository") == "true"
            options = ["--quiet", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules", "--no-auto-gc"]
            self._git.run("fetch", *options, *["--depth=1"] * is_shallow, self._remote, self._ref)
            if not self._has(tip):
                raise ConcurrentUpdate
        return tip

    def _has(self, commit: str) -> bool:
        return self._git.ask("cat-file", "-e", f"{commit}^{{tree}}") is not None

    def read(self, path: str) -> bytes:
        self._reader = self._reader or self._git.start("cat-file", "--batch")
        self._reader.send(f"{self._blobs[path]}\n".encode())
        facts = self._reader.output.readline().split()
        if len(facts) != 3:
            raise failure(f"git cannot read `{path}` in {self.name}")
        return self._reader.output.read(int(facts[2]) + 1)[:-1]

    def holds(self, path: str, file: Path, new: Entry, old: Entry | None) -> bool:
        if (size := file.stat().st_size) != self.sizes[path]:
            return False
        with file.open("rb") as stream:
            name = hashlib.file_digest(stream, lambda: hashlib.new(self._hash, b"blob %d\0" % size))
        return name.hexdigest() == self._blobs[path]

    def complete(self, items: dict[str, Item], empty_file: Path) -> dict[str, Item]:
        # Without it, GitHub runs Jekyll, which drops every name that starts with `_`.
        added = {".nojekyll": Item(empty_file, Entry())} if items else {}
        # The custom domain stays even if it came from the site, and the site no longer has it.
        return added | ({"CNAME": Item(None, Entry())} if "CNAME" in self.sizes else {}) | items

    def put(self, path: str, file: Path, entry: Entry) -> Entry:
        self._changes[path] = file
        return entry

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        self._changes |= dict.fromkeys(paths)
        return {}

    def save_record(self, data: bytes | None) -> None:
        self._changes[RECORD] = None if data is None else self._scratch.file_with(data)

    def finish(self, summary: str) -> None:
        commit = self._commit(summary)
        try:
            if self._remote:
                # Even when asked to force, replace only the commit that this one was made from.
                lease = [f"--force-with-lease={self._ref}:{self._base or ''}"] if self._force else []
                options = ["--quiet", "--no-follow-tags", "--recurse-submodules=no", *lease]
                self._git.run("push", *options, self._remote, f"{commit}:{self._ref}")
            else:
                self._git.run("update-ref", self._ref, commit, self._base or "")
        except FindingError:
            if self._tip() != self._base:
                raise ConcurrentUpdate from None
            raise

    def _commit(self, summary: str) -> str:
        source = self._git.ask("rev-parse", "-q", "--verify", "--short", "HEAD")
        message = (f"{summary}\n\nFrom {source}.\n" if source else f"{summary}\n").encode()
        who = self._git.ask("var", "GIT_COMMITTER_IDENT") or "docbuild <docbuild@localhost> 0 +0000"
        header = b"commit %b\nmark :1\ncommitter %b now\n" % (_DRAFT, os.fsencode(who.rsplit(" ", 2)[0]))
        start = self._git.run("rev-parse", f"{self._base}^{{tree}}") if self._base else None
        # With `--done`, a run that is cut short makes no commit.
        with closing(self._git.start("fast-import", "--quiet", "--done", "--date-format=now")) as writer:
            writer.send(header + b"data %d\n%b\n" % (len(message), message))
            if self._base:
                writer.send((f'M 040000 {start} ""\n' if self._force else f"from {self._base}\n").encode())
            for path, file in self._changes.items():
                quoted = '"{}"'.format((self._prefix + path).replace('"', '\\"')).encode()
                if file is None:
                    writer.send(b"D %b\n" % quoted)
                else:
                    data = file.read_bytes()
                    writer.send(b"M 100644 inline %b\ndata %d\n%b\n" % (quoted, len(data), data))
            writer.send(b"\nget-mark :1\nreset %b\n\ndone\n" % _DRAFT)
            return writer.finish().decode().strip()

    def close(self) -> None:
        if self._reader:
            self._reader.close()
            self._reader = None
