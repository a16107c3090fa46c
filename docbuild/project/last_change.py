"""Find the day on which each source was last changed, for `docbuild.lastModified`."""

import posixpath
from collections.abc import Callable
from functools import cached_property
from unicodedata import normalize

from msgspec import Struct

from docbuild.cache.dependencies import DependencyTracker
from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.project.git_history import GitError, commit_times, head_and_cut_off
from docbuild.project.model import Project


class _History(Struct):
    # By the file's path in the repository.
    times: dict[str, str] = {}
    is_shallow: bool = False
    # Why there are no times at all.
    fault: str = ""


class LastChanges:
    """Gives the day of a source's last commit, as a tracked input. It is empty if unknown or not wanted."""

    def __init__(self, project: Project, tracker: DependencyTracker, store: Store) -> None:
        self._project = project
        self._store = store
        self._is_wanted = tracker.setting("lastModified", _is_wanted(project))
        self._day: Callable[[str], str] = tracker.input("last change of", self._find_day)

    def __call__(self, path: str) -> str:
        return self._day(path) if self._is_wanted() else ""

    def _find_day(self, path: str) -> str:
        time = self._history.times.get(normalize("NFC", _in_repository(self._project, path)), "")
        return time.partition("T")[0]

    @cached_property
    def _history(self) -> _History:
        return _read_history(self._project, self._store)


def check_history(project: Project, store: Store, report: FindingSink) -> None:
    """Report why pages will lack their dates. This also reads the history into the store, for all workers."""
    if not _is_wanted(project):
        return
    history = _read_history(project, store)
    setting = project.config["docbuild"]["lastModified"]
    if history.fault:
        report(
            codes.NO_HISTORY.at(setting.key_location, f"pages get no date of their last change: {history.fault}")
        )
    elif history.is_shallow:
        message = "this is a shallow clone, so a page that was last changed before it starts gets no date"
        advice = "run `git fetch --unshallow`, or give GitHub's checkout action `fetch-depth: 0`"
        report(codes.NO_HISTORY.at(setting.key_location, message, advice))


def _is_wanted(project: Project) -> bool:
    return project.theme.last_modified and project.git_features


def _in_repository(project: Project, path: str) -> str:
    folder = project.root.relative_to(project.repository or project.root).as_posix()
    return posixpath.normpath(posixpath.join(folder, path))


def _read_history(project: Project, store: Store) -> _History:
    repository = project.repository
    if repository is None:
        return _History(fault="the project is in no git repository")
    folders = {_in_repository(project, mapping.src) for mapping in project.content} | {_in_repository(project, "")}
    paths = sorted(folder for folder in folders if folder.split("/")[0] != "..")
    try:
        head, cut_off = head_and_cut_off(repository)
        if not head:
            return _History()

        def read() -> _History:
            return _History(commit_times(repository, paths, cut_off), is_shallow=bool(cut_off))

        return store.memo("history", repr([head, cut_off, paths]), read, _History)
    except GitError as error:
        return _History(fault=str(error))
