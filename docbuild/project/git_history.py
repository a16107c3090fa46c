"""Find when each file of a git repository was last committed, in one pass over its history."""

from collections.abc import Collection, Sequence
from pathlib import Path
from unicodedata import normalize

_TIME_LIMIT_SECONDS = 300
# Starts the line of a commit in the log, as no file's name does.
_COMMIT = "\x01"
# `-c` lists the files that a merge itself changed. The others undo settings that a user may have.
_LOG_OPTIONS = "-z -c --name-only --date-order --root --no-renames --no-follow --no-show-signature"


class GitError(Exception):
    """git could not answer. The message says why."""


def head_and_cut_off(repository: Path) -> tuple[str, list[str]]:
    """Give the commit that is checked out, if any, and those whose parents a shallow clone lacks."""
    answer = run_git(repository, "rev-parse", "--git-path", "shallow", "--revs-only", "HEAD")
    shallow_file, _, head = answer.strip().partition("\n")
    try:
        return head, sorted((repository / shallow_file).read_text("ascii", "replace").split())
    except OSError:
        return head, []


def commit_times(repository: Path, folders: Sequence[str] = (), cut_off: Collection[str] = ()) -> dict[str, str]:
    """Give the time of each file's last commit in ISO 8601, by its path in the repository, in Unicode form NFC.

    A commit in `cut_off` seems to add every file, so the time of those files is unknown, and empty.
    """
    command = ["--literal-pathspecs", "log", *_LOG_OPTIONS.split(), "--format=%x01%H %cI", "HEAD", "--", *folders]
    times: dict[str, str] = {}
    time = ""
    for field in run_git(repository, *command).split("\0"):
        field = field.removeprefix("\n")
        if field.startswith(_COMMIT):
            commit, time = field[1:].split()[:2]
            if commit in cut_off:
                time = ""
        elif field:
            times.setdefault(normalize("NFC", field), time)
    return times


def run_git(repository: Path, *arguments: str) -> str:
    """Give what a git command prints. Raises GitError."""
    import subprocess

    try:
        done = subprocess.run(["git", *arguments], cwd=repository, capture_output=True, timeout=_TIME_LIMIT_SECONDS)
    except OSError:
        raise GitError("git is not installed") from None
    except subprocess.TimeoutExpired:
        raise GitError(f"git took more than {_TIME_LIMIT_SECONDS} seconds") from None
    if done.returncode:
        first_line = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise GitError(f"git says `{first_line}`")
    return done.stdout.decode(errors="replace")
