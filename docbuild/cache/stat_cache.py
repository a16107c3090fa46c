"""Know a file's digest without reading it, while nothing about the file has changed.

A stamp holds the inode's change time, which no program can set back. It is trusted only if that time was already
past when the stamp was taken, since a second edit within the same tick of the clock would leave it as it is.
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
    def __init__(self, store: Store, name: str) -> None:
        self._store = store
        self._name = f"{name}-stamps"
        self._before: dict[str, tuple[FileStat, str]] = (
            store.load_records(self._name, dict[str, tuple[FileStat, str]]) or {}
        )
        self._kept: dict[str, tuple[FileStat, str]] = {}
        # A file server's clock may be behind this machine's.
        self._started = min(time.time_ns(), store.opened_at)

    def digest_of(self, path: str, stamp: FileStat | None) -> str | None:
        known = self._kept.get(path) or self._before.get(path)
        if known is None or known[0] != stamp:
            return None
        self._kept[path] = known
        return known[1]

    def is_trustworthy(self, stamp: FileStat | None) -> bool:
        """Whether any later edit is sure to give another stamp. Windows reports no change time."""
        if stamp is None or os.name == "nt":
            return False
        return stamp[2] + (_FINE_TICK_NS if _is_fine(stamp) else _COARSE_TICK_NS) < self._started

    def record(self, path: str, stamp: FileStat | None, content_digest: str) -> None:
        """`stamp` must have been taken before the content was read."""
        if stamp and self.is_trustworthy(stamp):
            self._kept[path] = stamp, content_digest

    def record_written(self, path: str, stamp: FileStat | None, content_digest: str) -> None:
        """For a file that this build has just put in place, in a folder that it has locked."""
        if stamp and _is_fine(stamp) and os.name != "nt":
            self._kept[path] = stamp, content_digest

    def save(self) -> None:
        if self._kept != self._before:
            self._store.save_records(self._name, self._kept)


def _is_fine(stamp: FileStat) -> bool:
    """Some file systems count in whole seconds, or in two."""
    return stamp[2] % 1_000_000_000 != 0
