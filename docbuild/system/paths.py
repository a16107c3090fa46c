"""Handle paths in ways that hold on Windows too, with its drives, its limit on length and its one letter case."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Set
from pathlib import Path

# Unless long paths are switched on, Windows takes 259 characters for a file and 247 for a folder. This leaves
# room for the name of a temporary file.
_MAX_PLAIN_LENGTH = 220
_EXTENDED_PREFIX = "\\\\?\\"
_JUNCTION_TAG = 0xA0000003


def relative_path(path: str | Path, start: str | Path) -> str:
    """Return `path` as seen from `start`, with `/`. A path on another drive of Windows stays absolute."""
    try:
        relative = os.path.relpath(path, start)
    except ValueError:
        relative = os.path.abspath(path)
    return relative.replace(os.sep, "/")


def without_length_limit(path: str) -> str:
    """Return a form of a path that the system accepts however long it is."""
    if sys.platform == "win32" and len(path) > _MAX_PLAIN_LENGTH:
        return extended_path(path)
    return path


def folder_without_length_limit(folder: Path) -> Path:
    """Return a form of a folder to which paths of any length can be joined."""
    return Path(extended_path(str(folder))) if sys.platform == "win32" else folder


def extended_path(path: str) -> str:
    r"""Write a path of Windows in the form `\\?\C:\…`, which may have 32,767 characters."""
    import ntpath

    absolute = ntpath.abspath(path)
    if absolute.startswith(_EXTENDED_PREFIX):
        return absolute
    if absolute.startswith("\\\\"):
        return f"{_EXTENDED_PREFIX}UNC{absolute[1:]}"
    return _EXTENDED_PREFIX + absolute


def is_link(path: str) -> bool:
    """Whether a path is a symbolic link, or a junction: Windows' other link, which Python takes for a folder."""
    try:
        status = os.lstat(path)
    except (OSError, ValueError):
        return False
    return stat.S_ISLNK(status.st_mode) or getattr(status, "st_reparse_tag", 0) == _JUNCTION_TAG


def ignores_case(folder: Path) -> bool:
    """Whether names that differ only in letter case are one file where this folder is, or will be."""
    for existing in (folder, *folder.parents):
        other_spelling = existing.parent / existing.name.swapcase()
        if other_spelling.name != existing.name and os.path.exists(existing):
            return os.path.exists(other_spelling) and os.path.samefile(existing, other_spelling)
    return sys.platform == "win32"


def paths_in_the_way(old: Iterable[str], new: Set[str]) -> Iterator[str]:
    """Yield the old files that must be removed before the new ones are written.

    They are those where a file is to be a folder or the reverse, and those whose name, or whose folder's name,
    changes only in letter case. A disk that ignores case would keep the old spelling.
    """
    new_folders = {folder for path in new for folder in folders_of(path)}
    new_in_lower_case = {path.lower() for path in (*new, *new_folders)}
    for path in old:
        other_folders = [folder for folder in folders_of(path) if folder not in new_folders]
        if any(name.lower() in new_in_lower_case for name in (path, *other_folders)):
            yield path


def folders_of(path: str) -> list[str]:
    """List the folders that a path with `/` leads through: `a` and `a/b` for `a/b/c`."""
    return [path[:end] for end, character in enumerate(path) if character == "/"]
