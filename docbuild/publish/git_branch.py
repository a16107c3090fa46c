"""A git branch as a target. The commit is made straight in the object store, and pushed by its id."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from docbuild.diagnostics.finding import FindingError
from docbuild.project.config.load import CONFIG_NAMES
from docbuild.publish.failure import failure, without_secrets
from docbuild.publish.git_command import Git, GitProcess
from docbuild.publish.git_commit import write_commit, write_tree
from docbuild.publish.record import RECORD, FileRecord
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import ConcurrentUpdate, PlannedFile, PublishTarget

_FETCH_OPTIONS = ("--quiet", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules", "--no-auto-gc")


class GitBranch(PublishTarget):
    """A branch of a remote, or of the local repository if that has none. A publish is one commit."""

    is_atomic = True

    def __init__(
        self, branch: str, folder: str, root: Path, remote: str | None, force: bool, scratch: Scratch
    ) -> None:
        """`folder` is the site's place in the branch, and `root` the project's folder."""
        self._ref = f"refs/heads/{branch}"
        self._prefix = f"{folder}/" if folder else ""
        self._force = force
        self._scratch = scratch
        self._git = Git(root)
        if self._git.try_run("check-ref-format", self._ref) is None:
            raise failure(f"`{branch}` cannot be the name of a branch")
        # Where the project lies in its repository, or None if it is in none.
        self._project_prefix = self._git.try_run("rev-parse", "--show-prefix")
        self._hash_name = self._git.try_run("rev-parse", "--show-object-format") or "sha1"
        if self._project_prefix is None:
            if remote is None:
                raise failure(f"git finds no repository that it may use at `{root}`", "name one with `--remote`")
            self._use_temporary_repository("sha1")
        self._remote = self._choose_remote(remote)
        place = f"`{branch}` at {without_secrets(self._remote)}" if self._remote else f"the local branch `{branch}`"
        self.name = f"{self._prefix} of {place}" if folder else place
        is_named_remote = remote is None or remote in self._git.run("remote").split()
        self._is_own_repository = self._project_prefix is not None and is_named_remote
        self._refuse_checked_out(branch)
        # The commit that the branch had when it was loaded, and the blob id of each path in it.
        self._base: str | None = None
        self._blobs: dict[str, str] = {}
        # The new content of each path, or None to remove it.
        self._changes: dict[str, Path | None] = {}
        self._reader: GitProcess | None = None

    def _use_temporary_repository(self, hash_name: str) -> None:
        """Work in a new bare repository. It can exchange objects only with a remote that has the same hash."""
        folder = self._scratch.new_file()
        folder.mkdir()
        self._git = Git(folder)
        self._git.run("init", "--quiet", "--bare", f"--object-format={hash_name}")
        self._hash_name = hash_name

    def _choose_remote(self, given: str | None) -> str:
        """Return the name or URL of the remote to publish to, or "" in a repository that has none."""
        names = self._git.run("remote").split()
        if given is not None:
            if not given or given.startswith("-"):
                raise failure("`--remote` takes the name or the address of a repository")
            return os.path.abspath(given) if given not in names and os.path.exists(given) else given
        if len(names) > 1 and "origin" not in names:
            raise failure(f"the repository has the remotes {', '.join(names)}", "choose one with `--remote`")
        if "origin" in names:
            return "origin"
        return names[0] if names else ""

    def _refuse_checked_out(self, branch: str) -> None:
        if not self._remote:
            # Moving the branch would leave its work tree and index behind.
            if f"branch {self._ref}" in self._git.run("worktree", "list", "--porcelain").splitlines():
                raise failure(f"the branch `{branch}` is checked out", "publish to another, such as `git:gh-pages`")
        elif (
            self._is_own_repository
            and not self._prefix
            and self._git.try_run("symbolic-ref", "-q", "HEAD") == self._ref
        ):
            raise self._sources_error()

    def _sources_error(self) -> FindingError:
        return failure(f"{self.name} holds the site's sources", "publish to another branch, such as `git:gh-pages`")

    def load(self) -> bytes | None:
        self.close()
        self._base = self._fetch()
        self._blobs = {}
        self.sizes = {}
        self._changes = {}
        configs = {f"{self._project_prefix or ''}{name}" for name in CONFIG_NAMES}
        has_config = False
        for path, blob_id, size in self._list_files():
            if self._prefix.startswith(f"{path}/"):
                raise failure(f"`{path}` is a file of the branch, so the site cannot go there")
            is_in_site = path.startswith(self._prefix)
            if path in configs and (self._force or is_in_site):
                has_config = True
            if is_in_site:
                site_path = path.removeprefix(self._prefix)
                self._blobs[site_path] = blob_id
                self.sizes[site_path] = size
        # A site may have its config among its resources.
        if has_config and (self._prefix or RECORD not in self._blobs):
            raise self._sources_error()
        return self.read(RECORD) if RECORD in self._blobs else None

    def _list_files(self) -> Iterator[tuple[str, str, int]]:
        """Yield the path, blob id and size of each file in the branch."""
        if self._base is None:
            return
        for line in self._git.run("ls-tree", "-r", "-l", "-z", "--full-tree", self._base).split("\0"):
            if line:
                fields, _, path = line.partition("\t")
                _, _, blob_id, size = fields.split()
                yield path, blob_id, int(size) if size.isdigit() else 0

    def _tip(self) -> str | None:
        """Return the commit that the branch has now, or None if there is no such branch."""
        if not self._remote:
            return self._git.try_run("rev-parse", "-q", "--verify", self._ref)
        for line in self._git.run("ls-remote", self._remote, self._ref).splitlines():
            commit, _, ref = line.partition("\t")
            if ref == self._ref:
                return commit
        return None

    def _fetch(self) -> str | None:
        """Fetch the branch's newest commit unless it is here already, and return its id."""
        tip = self._tip()
        if tip and not self._has(tip):
            if self._project_prefix is None:
                self._use_temporary_repository("sha256" if len(tip) == 64 else "sha1")
            # A full clone must not become shallow, and any other needs no history.
            is_shallow = self._git.try_run("rev-parse", "--is-shallow-repository") == "true"
            depth = ["--depth=1"] if is_shallow or self._project_prefix is None else []
            self._git.run("fetch", *_FETCH_OPTIONS, *depth, self._remote, self._ref)
            if not self._has(tip):
                raise ConcurrentUpdate
        if tip and self._remote:
            self._fetch_missing_blobs(tip)
        return tip

    def _fetch_missing_blobs(self, commit: str) -> None:
        """Fetch in one request the files that a partial clone has left out. Git would fetch them one by one."""
        objects = self._git.run("rev-list", "--objects", "--missing=print", "--no-walk", commit).splitlines()
        missing = [line.removeprefix("?") for line in objects if line.startswith("?")]
        if not missing:
            return
        # If the remote were told which commits are here, it would take their files to be here too.
        git = self._git.with_settings("fetch.negotiationAlgorithm=noop")
        # After a failure, git's slow way still works.
        with suppress(FindingError, OSError):
            fetch = git.start("fetch", *_FETCH_OPTIONS, "--stdin", self._remote)
            fetch.send("\n".join(missing).encode() + b"\n")
            fetch.finish()

    def _has(self, commit: str) -> bool:
        return self._git.try_run("cat-file", "-e", f"{commit}^{{tree}}") is not None

    def read(self, path: str) -> bytes:
        self._reader = self._reader or self._git.start("cat-file", "--batch")
        self._reader.send(f"{self._blobs[path]}\n".encode())
        header = self._reader.output.readline().split()
        if len(header) != 3:
            raise failure(f"git cannot read `{path}` in {self.name}")
        return self._reader.output.read(int(header[2]) + 1)[:-1]

    def holds(self, path: str, file: Path, new: FileRecord, old: FileRecord | None) -> bool:
        size = file.stat().st_size
        if size != self.sizes[path]:
            return False
        with file.open("rb") as stream:
            blob_id = hashlib.file_digest(stream, lambda: hashlib.new(self._hash_name, b"blob %d\0" % size))
        return blob_id.hexdigest() == self._blobs[path]

    def complete(self, items: dict[str, PlannedFile], empty_file: Path) -> dict[str, PlannedFile]:
        added = {}
        if items:
            # Without it, GitHub runs Jekyll, which drops every name that starts with `_`.
            added[".nojekyll"] = PlannedFile(empty_file, FileRecord())
        if "CNAME" in self.sizes:
            # The custom domain stays even if it came from the site, and the site no longer has it.
            added["CNAME"] = PlannedFile(None, FileRecord())
        return added | items

    def put(self, path: str, file: Path, entry: FileRecord) -> FileRecord:
        self._changes[path] = file
        return entry

    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        self._changes |= dict.fromkeys(paths)
        return {}

    def save_record(self, data: bytes | None) -> None:
        self._changes[RECORD] = None if data is None else self._scratch.file_with(data)

    def finish(self, summary: str) -> None:
        changes = {self._prefix + path: file for path, file in self._changes.items()}
        tree = write_tree(self._git, self._base, changes)
        commit = write_commit(self._git, tree, None if self._force else self._base, summary)
        try:
            if self._remote:
                options = ["--quiet", "--no-follow-tags", "--recurse-submodules=no"]
                if self._force:
                    # Even when asked to force, replace only the commit that this one was made from.
                    options.append(f"--force-with-lease={self._ref}:{self._base or ''}")
                self._git.run("push", *options, self._remote, f"{commit}:{self._ref}")
            else:
                self._git.run("update-ref", self._ref, commit, self._base or "")
        except FindingError as error:
            if self._tip() != self._base:
                raise ConcurrentUpdate from None
            is_guess = self._project_prefix is None and self._hash_name == "sha1"
            if is_guess and "hash algorithm" in error.finding.message:
                # A remote without the branch shows its hash only by refusing a push.
                self._use_temporary_repository("sha256")
                raise ConcurrentUpdate from None
            raise

    def close(self) -> None:
        if self._reader:
            self._reader.close()
            self._reader = None
