"""Identify the code that is running, since a cached result holds only for the code that made it."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from docbuild.system.serialization import digest


@cache
def code_version() -> str:
    """Return a digest of docbuild's source, the installed libraries' versions and Python's version."""
    package = os.path.dirname(os.path.dirname(__file__))
    return digest([source_digest(package), _installed_distributions(), sys.version_info[:2]])


def source_digest(folder: str) -> str:
    """Return a digest of all the Python and JavaScript below a folder."""
    return digest(b"\0".join(_source_files(folder)))


def _installed_distributions() -> list[str]:
    """List the metadata folder of every installed package. Its name holds the package's name and version.

    All packages count, since a plugin may import any. Listing the folders is far quicker than `importlib.metadata`.
    """
    names: set[str] = set()
    for folder in sys.path:
        with suppress(OSError):
            names.update(name for name in os.listdir(folder) if name.endswith((".dist-info", ".egg-info")))
    return sorted(names)


def _source_files(folder: str) -> Iterator[bytes]:
    for name in sorted(os.listdir(folder)):
        path = f"{folder}/{name}"
        if name.endswith((".py", ".js")):
            with open(path, "rb", buffering=0) as file:
                yield file.read()
        # The theme is left out, since each page tracks the files of it that it reads.
        elif name not in ("__pycache__", "themes") and "." not in name and os.path.isdir(path):
            yield from _source_files(path)
