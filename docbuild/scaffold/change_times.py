"""Tell which of two files was changed later. A checkout gives every file the same time, so git is asked first."""

import os
import subprocess
from pathlib import Path


class ChangeTimes:
    """A committed file's time is that of its last commit, and any other file's is its modification time."""

    def __init__(self) -> None:
        self._commit_times: dict[Path, dict[str, int] | None] = {}
        self.shallow_repositories: list[Path] = []

    def is_newer(self, file: Path, other: Path) -> bool:
        """Tell whether `file` is known to have changed after `other`."""
        time = self._time_of(file.resolve())
        other_time = self._time_of(other.resolve())
        return time is not None and other_time is not None and time > other_time

    def _time_of(self, file: Path) -> float | None:
        repository = next((folder for folder in file.parents if os.path.exists(folder / ".git")), None)
        if repository is None:
            return file.stat().st_mtime
        if repository not in self._commit_times:
            self._commit_times[repository] = self._read_commit_times(repository)
        times = self._commit_times[repository]
        if times is None:
            return None
        return times.get(file.relative_to(repository).as_posix()) or file.stat().st_mtime

    def _read_commit_times(self, repository: Path) -> dict[str, int] | None:
        """Return the time of each file that is as it was committed, or None for a clone without its history."""
        if _git(repository, "rev-parse", "--is-shallow-repository").strip() == "true":
            self.shallow_repositories.append(repository)
            return None
        times: dict[str, int] = {}
        for commit in _git(repository, "log", "-z", "--name-only", "--no-renames", "--format=%x01%ct").split(
            "\x01"
        )[1:]:
            time, _, paths = commit.partition("\0")
            for path in paths.removeprefix("\n").split("\0"):
                times.setdefault(path, int(time))
        for path in _git(repository, "diff", "-z", "--name-only", "HEAD").split("\0"):
            times.pop(path, None)
        return times


def _git(repository: Path, *arguments: str) -> str:
    """Return git's output. It is empty if git is not installed or has nothing to say."""
    try:
        return os.fsdecode(subprocess.run(["git", *arguments], cwd=repository, capture_output=True).stdout)
    except OSError:
        return ""
