"""Know a file's digest without reading it, while nothing about the file has changed.

A file's stat holds its change time, which no program can set back. A stat is trusted only if that time was already
past when it was taken, since a second edit within the same tick of the clock would leave the time as it is.
"""

import os
import time

from docbuild.cache.store import Store

# Size, modification time, change time and inode.
FileStat = tuple[int, int, int, int]

_FINE_TICK_NS = 20_000_000
_COARSE_TICK_NS = 3_000_000_000


def stat_of(file: str) -> FileStat | None:
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    # The cache holds integers of 64 bits.
    return status.st_size, status.st_mtime_ns % 2**63, status.st_ctime_ns, status.st_ino % 2**63


class StatCache:
    """The digests of files, each with the stat that the file had when it was read."""

    def __init__(self, store: Store, name: str) -> None:
        self._store = store
        self._name = f"{name}-stats"
        self._before: dict[str, tuple[FileStat, str]] = (
            store.load_records(self._name, dict[str, tuple[FileStat, str]]) or {}
        )
        self._kept: dict[str, tuple[FileStat, str]] = {}
        # A file server's clock may be behind this machine's.
        self._started = min(time.time_ns(), store.opened_at)

    def digest_of(self, path: str, stat: FileStat | None) -> str | None:
        known = self._kept.get(path) or self._before.get(path)
        if known is None or known[0] != stat:
            return None
        self._kept[path] = known
        return known[1]

    def is_trustworthy(self, stat: FileStat | None) -> bool:
        """Tell whether any later edit is sure to change the stat. Windows reports no change time."""
        if stat is None or os.name == "nt":
            return False
        return stat[2] + (_FINE_TICK_NS if _has_fine_clock(stat) else _COARSE_TICK_NS) < self._started

    def record(self, path: str, stat: FileStat | None, content_digest: str) -> None:
        """Remember a file's digest. `stat` must have been taken before the content was read."""
        if stat and self.is_trustworthy(stat):
            self._kept[path] = stat, content_digest

    def record_written(self, path: str, stat: FileStat | None, content_digest: str) -> None:
        """Remember the digest of a file that this build has just written, in a folder that it has locked."""
        if stat and _has_fine_clock(stat) and os.name != "nt":
            self._kept[path] = stat, content_digest

    def save(self) -> None:
        if self._kept != self._before:
            self._store.save_records(self._name, self._kept)


def _has_fine_clock(stat: FileStat) -> bool:
    """Tell whether the file system counts fractions of a second. Some count in whole seconds, or in two."""
    return stat[2] % 1_000_000_000 != 0
