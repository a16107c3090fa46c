"""List the files of a folder in a stable order."""

import os
from collections.abc import Iterator
from pathlib import Path

_SKIPPED_FOLDERS = (".git", ".docbuild", "node_modules", "__pycache__")


def files_below(folder: Path, output: Path) -> Iterator[str]:
    """Yield the path of each file below `folder`, leaving out the `output` folder."""
    for parent, folders, names in os.walk(folder):
        inside = os.path.join(parent, "")
        folders[:] = sorted(
            name for name in folders if name not in _SKIPPED_FOLDERS and inside + name != str(output)
        )
        below = inside[len(os.path.join(folder, "")) :].replace(os.sep, "/")
        yield from (below + name for name in sorted(names) if name.isprintable() and os.path.isfile(inside + name))
