"""Identify the code that is running, since a cached result holds only for the code that made it."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from docbuild.system.atomic_write import atomic_write, read_file
from docbuild.system.serialization import digest

_PACKAGE = os.path.dirname(os.path.dirname(__file__))
# In the cache folder: a digest of the stats of docbuild's files, and then a digest of their content.
_MEMO = "code-version"
# The code that a process runs stays the same, even if its files change meanwhile.
_version: str | None = None


def code_version(cache_folder: Path) -> str:
    """Return a digest of docbuild's source, the installed libraries' versions and Python's version."""
    global _version
    if _version is None:
        _version = digest(
            [_own_source_digest(cache_folder / _MEMO), _installed_distributions(), sys.version_info[:2]]
        )
    return _version


def _own_source_digest(memo: Path) -> str:
    """Digest docbuild's source.

    Its hundreds of files are read only if one has changed since the memo was written.
    """
    stats = ((file.path, file.stat()) for file in _source_files(_PACKAGE))
    key = digest(repr([(path, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for path, stat in stats]))
    with suppress(OSError, ValueError):
        if memo.is_file():
            known_key, content_digest, checksum = memo.read_text("ascii").split()
            if known_key == key and checksum == digest(content_digest):
                return content_digest
    content_digest = source_digest(_PACKAGE)
    with suppress(OSError):
        atomic_write(memo, f"{key} {content_digest} {digest(content_digest)}".encode())
    return content_digest


def source_digest(folder: str) -> str:
    """Return a digest of all the Python and JavaScript below a folder."""
    return digest(b"\0".join(read_file(file.path) for file in _source_files(folder)))


def _installed_distributions() -> list[str]:
    """List the metadata folder of every installed package. Its name holds the package's name and version.

    All packages count, since a plugin may import any. Listing the folders is far quicker than `importlib.metadata`.
    """
    names: set[str] = set()
    for folder in sys.path:
        with suppress(OSError):
            names.update(name for name in os.listdir(folder) if name.endswith((".dist-info", ".egg-info")))
    return sorted(names)


def _source_files(folder: str) -> Iterator[os.DirEntry[str]]:
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        if entry.name.endswith((".py", ".js")):
            yield entry
        # The theme is left out, since each page tracks the files of it that it reads.
        elif entry.name not in ("__pycache__", "themes") and "." not in entry.name and entry.is_dir():
            yield from _source_files(entry.path)
