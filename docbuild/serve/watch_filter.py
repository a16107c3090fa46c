"""Which files matter to a site: all that its last build read, and all that its patterns could take."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress

from docbuild.project.config.load import CONFIG_NAMES
from docbuild.project.files import real_path
from docbuild.project.globs import Globs, exclusions
from docbuild.project.model import Project
from docbuild.serve.plan import PreviewPlan

_NEVER = frozenset((".git", ".docbuild"))
_SETTINGS_FILES = (".json", ".yml", ".yaml")
# Each watch costs a thread, and Linux allows a user 128 by default.
_MAX_WATCHES = 24


class WatchFilter:
    """Every path is absolute. Without a project, the config or a file that it names is faulty."""

    def __init__(self, plan: PreviewPlan, project: Project | None, read: Iterable[str], is_faulty: bool) -> None:
        self._root = str(plan.root)
        self._is_faulty = is_faulty
        self._ignored = [str(plan.cache)]
        self._content = set(self._with_link_targets(read))
        names = [plan.config.name] if plan.config != plan.root else [*CONFIG_NAMES, "template"]
        self._mappings: list[tuple[str, Globs, Globs]] = []
        if project:
            if not project.root.is_relative_to(project.configured_output):
                self._ignored.append(str(project.configured_output))
            named = (*project.templates, *project.themes, *project.xref_maps)
            names += [each.value for each in named if "://" not in each.value]
            names += [*project.metadata_files, *(source.path for source in project.compat.sources)]
            names += [f"node_modules/{source.path}" for source in project.compat.sources if source.path[:1] == "@"]
            self._mappings = [
                (
                    os.path.realpath(plan.root / each.src),
                    Globs(each.files, case=each.case, dot=each.dot),
                    exclusions(each.exclude, case=each.case, dot=each.dot),
                )
                for each in (*project.content, *project.resource, *project.overwrite)
            ]
        # Files, or folders with all that is in them.
        self._settings = set(self._with_link_targets(name.replace("\\", "/") for name in names))
        self._folders = {os.path.dirname(path) for path in self._content | self._settings}
        self._ancestors = {above for folder in self._folders for above in _lineage(folder)}

    def _with_link_targets(self, paths: Iterable[str]) -> Iterator[str]:
        real_folders: dict[str, str] = {}
        for path in paths:
            if "\0" not in path:
                yield (file := os.path.normpath(os.path.join(self._root, path)))
                yield real_path(file, real_folders)

    def is_ignored(self, path: str) -> bool:
        folder, name = os.path.split(path)
        if not _NEVER.isdisjoint(path.removeprefix(self._root).split(os.sep)):
            return True
        if any(path == top or _below(folder, top) is not None for top in self._ignored):
            return path not in self._content
        # What editors keep beside a file while it is open or being saved.
        return (name.startswith((".#", "#")) and path not in self._content) or name.endswith(("~", ".swp", ".swx"))

    def is_setting(self, path: str) -> bool:
        """Whether it is a template, a schema, compat data or the like, which many pages share."""
        return not self._settings.isdisjoint(_lineage(path))

    def matters(self, path: str, is_folder: bool) -> bool:
        if self.is_ignored(path):
            return False
        if path in self._content or self.is_setting(path):
            return True
        if is_folder:
            return path in self._ancestors or self._may_hold_sources(path)
        return (self._is_faulty and path.lower().endswith(_SETTINGS_FILES)) or any(
            (below := _below(path, top)) and wanted.match(below) and not unwanted.match(below)
            for top, wanted, unwanted in self._mappings
        )

    def _may_hold_sources(self, folder: str) -> bool:
        for top, wanted, unwanted in self._mappings:
            below = _below(folder, top)
            if _below(top, folder) is not None or (
                below and wanted.may_match_below(below) and not unwanted.covers(below)
            ):
                return True
        return False

    def watches(self) -> dict[str, bool]:
        """The folders to watch, each with whether all below it is meant. The output and .git are passed by."""
        wanted = dict.fromkeys((self._root, *self._folders), False)
        wanted |= {path: True for path in self._settings if os.path.isdir(path)}
        wanted |= {top: True for top, _, _ in self._mappings if top != self._root}
        with suppress(OSError), os.scandir(self._root) as entries:
            folders = (entry.path for entry in entries if entry.is_dir(follow_symlinks=False))
            wanted |= {folder: True for folder in folders if self.matters(folder, is_folder=True)}
        watches: dict[str, bool] = {}
        for folder, deep in wanted.items():
            # For a folder that is not there, its coming is watched.
            present = next((above for above in _lineage(folder) if os.path.isdir(above)), self._root)
            watches[present] = watches.get(present, False) or (deep and present == folder)
        while len(watches := _without_covered(watches)) > _MAX_WATCHES:
            parents = [os.path.dirname(folder) for folder in watches]
            watches[max(parents, key=lambda parent: (parents.count(parent), len(parent)))] = True
        return watches


def _without_covered(watches: dict[str, bool]) -> dict[str, bool]:
    return {
        folder: deep for folder, deep in watches.items() if not any(map(watches.get, list(_lineage(folder))[1:]))
    }


def _lineage(path: str) -> Iterator[str]:
    yield path
    while path != (path := os.path.dirname(path)):
        yield path


def _below(path: str, top: str) -> str | None:
    """The path from `top`, as patterns see it."""
    prefix = os.path.join(top, "")
    return "" if path == top else path[len(prefix) :].replace(os.sep, "/") if path.startswith(prefix) else None
