"""Decide which files matter to a site: all that its last build read, and all that its patterns could take."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from docbuild.project.config.load import CONFIG_NAMES
from docbuild.project.files import folded, real_path
from docbuild.project.globs import Globs, exclusions
from docbuild.project.model import FileMapping, Project
from docbuild.serve.plan import PreviewPlan

_NEVER_WATCHED = frozenset((".git", ".docbuild"))
_SETTINGS_SUFFIXES = (".json", ".yml", ".yaml")
# Each watch costs a thread, and Linux allows a user 128 by default.
_MAX_WATCHES = 24


class WatchFilter:
    """Says which changes call for a rebuild, and which folders to watch for them. Its paths are absolute."""

    def __init__(
        self,
        plan: PreviewPlan,
        project: Project,
        read: Iterable[str],
        is_faulty: bool,
        searched: Iterable[FileMapping] = (),
    ) -> None:
        """`read` has the files of the last build, and `searched` the patterns that its plugins looked for.

        With `is_faulty`, an error in the settings stopped that build.
        """
        self._root = str(plan.root)
        self._is_faulty = is_faulty
        self._ignored = [str(plan.cache)]
        if not project.root.is_relative_to(project.configured_output):
            self._ignored.append(str(project.configured_output))
        content = set(self._with_link_targets(read))
        # Files, or folders with all that is in them.
        self._settings = set(self._with_link_targets(_setting_paths(plan, project)))
        # On Windows and macOS, a page may name a file in another letter case than the one that an event has.
        self._folded_content = set(map(folded, content))
        self._folded_settings = set(map(folded, self._settings))
        mappings = (*project.content, *project.resource, *project.overwrite, *searched)
        mappings += tuple(FileMapping(("**",), src=language.folder) for language in project.languages[1:])
        self._patterns = [_SourcePatterns(plan.root, mapping) for mapping in mappings]
        self._folders = {os.path.dirname(path) for path in content | self._settings}
        self._folded_ancestors = {above for folder in self._folders for above in _self_and_parents(folded(folder))}

    def _with_link_targets(self, paths: Iterable[str]) -> Iterator[str]:
        """Yield each path as it is written, and again with its symbolic links resolved."""
        real_folders: dict[str, str] = {}
        for path in paths:
            if "\0" not in path:
                file = os.path.normpath(os.path.join(self._root, path))
                yield file
                yield real_path(file, real_folders)

    def is_ignored(self, path: str) -> bool:
        """Whether a path belongs to git, the cache, the output or an editor."""
        folder, name = os.path.split(path)
        if not _NEVER_WATCHED.isdisjoint(path.removeprefix(self._root).split(os.sep)):
            return True
        if any(path == top or _path_from(top, folder) is not None for top in self._ignored):
            return folded(path) not in self._folded_content
        # What editors keep beside a file while it is open or being saved.
        return (name.startswith((".#", "#")) and folded(path) not in self._folded_content) or name.endswith(
            ("~", ".swp", ".swx")
        )

    def is_setting(self, path: str) -> bool:
        """Whether a path is a template, a schema, compat data or the like, which many pages share."""
        return not self._folded_settings.isdisjoint(_self_and_parents(folded(path)))

    def triggers_rebuild(self, path: str, is_folder: bool) -> bool:
        """Whether a change at this path may change the site."""
        if self.is_ignored(path):
            return False
        if folded(path) in self._folded_content or self.is_setting(path):
            return True
        # Windows reports a folder that has gone as a file.
        if folded(path) in self._folded_ancestors:
            return True
        if is_folder:
            return any(patterns.may_match_in(path) for patterns in self._patterns)
        if self._is_faulty and path.lower().endswith(_SETTINGS_SUFFIXES):
            # The faulty config may name this file.
            return True
        return any(patterns.match(path) for patterns in self._patterns)

    def watches(self) -> dict[str, bool]:
        """Return the folders to watch, each with whether the watch is recursive."""
        watches: dict[str, bool] = {}
        for folder, is_recursive in self._wanted_watches().items():
            # For a folder that is not there yet, the nearest parent is watched.
            existing = next(filter(os.path.isdir, _self_and_parents(folder)), self._root)
            watches[existing] = watches.get(existing, False) or (is_recursive and existing == folder)
        watches = _without_covered(watches)
        while len(watches) > _MAX_WATCHES:
            watches[_most_shared_parent(watches)] = True
            watches = _without_covered(watches)
        return watches

    def _wanted_watches(self) -> dict[str, bool]:
        # The root is not watched recursively, so that the output and .git are passed by.
        wanted = dict.fromkeys((self._root, *self._folders), False)
        wanted |= {path: True for path in self._settings if os.path.isdir(path)}
        wanted |= {patterns.folder: True for patterns in self._patterns if patterns.folder != self._root}
        with suppress(OSError), os.scandir(self._root) as entries:
            for entry in entries:
                if entry.is_dir(follow_symlinks=False) and self.triggers_rebuild(entry.path, is_folder=True):
                    wanted[entry.path] = True
        return wanted


class _SourcePatterns:
    """The patterns of one file mapping of the config, applied to absolute paths."""

    def __init__(self, root: Path, mapping: FileMapping) -> None:
        self.folder = os.path.realpath(root / mapping.src)
        self._included = Globs(mapping.files, case=mapping.case, dot=mapping.dot)
        self._excluded = exclusions(mapping.exclude, case=mapping.case, dot=mapping.dot)

    def match(self, file: str) -> bool:
        path = _path_from(self.folder, file)
        if not path:
            return False
        return self._included.match(path) and not self._excluded.match(path)

    def may_match_in(self, folder: str) -> bool:
        if _path_from(folder, self.folder) is not None:
            return True
        path = _path_from(self.folder, folder)
        if not path:
            return False
        return self._included.may_match_below(path) and not self._excluded.covers(path)


def _setting_paths(plan: PreviewPlan, project: Project) -> list[str]:
    """Return the files and folders that many pages share, from the config's folder."""
    has_config = plan.config != plan.root
    paths = [plan.config.name] if has_config else [*CONFIG_NAMES, "template"]
    for setting in (*project.templates, *project.themes, *project.xref_maps, *project.plugins):
        if "://" not in setting.value:
            paths.append(setting.value)
    paths += project.metadata_files
    for source in project.compat.sources:
        paths.append(source.path)
        if source.path.startswith("@"):
            paths.append(f"node_modules/{source.path}")
    paths.append("node_modules/web-specs")
    return [path.replace("\\", "/") for path in paths]


def _without_covered(watches: dict[str, bool]) -> dict[str, bool]:
    """Leave out the folders that a recursive watch of a parent covers."""
    kept = {}
    for folder, is_recursive in watches.items():
        _, *parents = _self_and_parents(folder)
        if not any(watches.get(parent) for parent in parents):
            kept[folder] = is_recursive
    return kept


def _most_shared_parent(folders: Iterable[str]) -> str:
    """Return the parent that most of the folders have, and of several such the deepest."""
    counts = Counter(os.path.dirname(folder) for folder in folders)
    return max(counts, key=lambda parent: (counts[parent], len(parent)))


def _self_and_parents(path: str) -> Iterator[str]:
    while True:
        yield path
        parent = os.path.dirname(path)
        if parent == path:
            return
        path = parent


def _path_from(folder: str, path: str) -> str | None:
    """Return `path` from `folder`, with `/` as patterns have it. Return None if it lies outside."""
    if path == folder:
        return ""
    prefix = os.path.join(folder, "")
    if not path.startswith(prefix):
        return None
    return path.removeprefix(prefix).replace(os.sep, "/")
