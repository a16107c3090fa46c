"""Find the files that projects name, whose paths are often written for Windows."""

import posixpath
import re

from docbuild.plugins import FindingError, Inputs

# What stands for the config's folder in a property such as `MSBuildThisFileDirectory`, which holds a full path.
_CONFIG_FOLDER = "/<config>/"
_MAX_FOLDERS_ABOVE = 40


def full_path(path: str) -> str:
    """Return a path in a form that means the same in whichever file it is used."""
    return _CONFIG_FOLDER + path


def resolve(folder: str, written: str) -> str:
    """Return the path, from the config's folder, that is written in a project in `folder`."""
    written = written.strip().replace("\\", "/")
    if _CONFIG_FOLDER in written:
        return posixpath.normpath(written.rpartition(_CONFIG_FOLDER)[2].lstrip("/"))
    return posixpath.normpath(posixpath.join(folder, written))


def has_wildcard(path: str) -> bool:
    return "*" in path or "?" in path


def wildcard_pattern(path: str) -> re.Pattern[str]:
    """Compile a path with MSBuild's wildcards, to match whole paths in any letter case."""
    replacements = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}
    pieces = re.split(r"(\*\*/?|[*?])", re.sub(r"(?:\*\*/)+", "**/", path))
    return re.compile("".join(replacements.get(piece) or re.escape(piece) for piece in pieces) + r"\Z", re.I)


def find_files(inputs: Inputs, path: str) -> list[str]:
    """Return the files that a path names, as they are spelt on disk. It may have wildcards and any letter case."""
    if path.startswith("/") or re.match(r"(?:.*/)?[A-Za-z]:/", path):
        return []
    steps = path.split("/")
    first_pattern = next((index for index, step in enumerate(steps) if has_wildcard(step)), len(steps) - 1)
    # The exact folder is tried first, since its parents may be out of bounds.
    for start in dict.fromkeys([first_pattern, steps.count("..")]):
        pattern = re.sub(r"[\[\]{}!]", r"\\\g<0>", "/".join(steps[start:]))
        try:
            found = inputs.find("/".join(steps[:start]) or ".", [pattern])
        except FindingError:
            if start == first_pattern:
                raise
            found = []
        if found:
            return found
    return []


def find_above(inputs: Inputs, folder: str, name: str) -> str | None:
    """Return the nearest file of this name in the folder or above it, as far up as may be read."""
    for _ in range(_MAX_FOLDERS_ABOVE):
        folder = posixpath.normpath(folder)
        try:
            found = inputs.find(folder, [name])
        except FindingError:
            return None
        if found:
            return found[0]
        folder = posixpath.join(folder, "..")
    return None
