"""Tell which of two files was changed later. A checkout gives every file the same time, so git is asked first."""

import os
from datetime import datetime
from pathlib import Path
from unicodedata import normalize

from docbuild.project.git_history import GitError, commit_times, head_and_cut_off, run_git


class ChangeTimes:
    """A committed file's time is that of its last commit, and any other file's is its modification time."""

    def __init__(self) -> None:
        self._commit_times: dict[Path, dict[str, str] | None] = {}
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
        time = times.get(normalize("NFC", file.relative_to(repository).as_posix()))
        return datetime.fromisoformat(time).timestamp() if time else file.stat().st_mtime

    def _read_commit_times(self, repository: Path) -> dict[str, str] | None:
        """Return the time of each file that is as it was committed, or None for a clone without its history."""
        try:
            _, cut_off = head_and_cut_off(repository)
            if cut_off:
                self.shallow_repositories.append(repository)
                return None
            times = commit_times(repository)
            changed = run_git(repository, "diff", "-z", "--name-only", "HEAD")
        except GitError:
            return {}
        for path in normalize("NFC", changed).split("\0"):
            times.pop(path, None)
        return times
