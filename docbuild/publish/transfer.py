"""Make a target hold a set of files, in an order that leaves a working site at every moment."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import PurePosixPath
from typing import TypeVar

from msgspec.structs import replace

from docbuild.publish.failure import failure
from docbuild.publish.record import Entry, Record
from docbuild.publish.target import Item, Target

T = TypeVar("T")
# The stage, how many files are done, and how many there are.
Progress = Callable[[str, int, int], None]
_BATCH = 1000


@dataclass
class Changes:
    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    unchanged: int = 0
    bytes_sent: int = 0

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.removed)


class Transfer:
    """Works out the changes when it is made, and touches the target only in `run`."""

    def __init__(self, target: Target, record: Record, items: dict[str, Item], progress: Progress) -> None:
        self._target, self._record, self._items, self._progress = target, record, items, progress
        self.changes = Changes(removed=sorted(record.files.keys() & target.sizes.keys() - items.keys()))
        # What the record says in the end. A file that is kept but was never docbuild's stays out of it.
        self._entries = {path: item.entry for path, item in items.items() if item.file or path in record.files}
        self._compare()
        self._in_the_way = self._find_obstacles() if target.has_folders else []

    def _compare(self) -> None:
        files = sorted((path, item.file) for path, item in self._items.items() if item.file)
        for done, (path, file) in enumerate(files, 1):
            old = self._record.files.get(path)
            is_there = path in self._target.sizes
            if is_there and self._target.holds(path, file, self._entries[path], old):
                self._entries[path] = replace(self._entries[path], stamp=old.stamp if old else "")
                self.changes.unchanged += 1
            else:
                (self.changes.changed if is_there else self.changes.added).append(path)
                self.changes.bytes_sent += file.stat().st_size
            self._progress("compare", done, len(files))

    def _find_obstacles(self) -> list[str]:
        """The old files that must go first: one where a folder will be, or in a folder where a file will be."""
        added = set(self.changes.added)
        folders = {parent for path in added for parent in _parents(path)}
        there = self._target.sizes if added else {}
        clashing = {path for path in there if path in folders or not added.isdisjoint(_parents(path))}
        if foreign := sorted(clashing.difference(self.changes.removed)):
            message = (
                f"`{foreign[0]}` in {self._target.name} is not docbuild's, and is in the way of the site's files"
            )
            raise failure(message, "move it away")
        # Where letter case does not count, removing the old spelling last would remove the new file.
        lower = {path.lower() for path in added}
        return [path for path in self.changes.removed if path in clashing or path.lower() in lower]

    def run(self, goal: Record, summary: str) -> None:
        """`goal` is the record to end with, but for its files. Raises Moved, a FindingError or an OSError."""
        saved = self._record
        if not self.changes and replace(goal, files=self._entries) == saved:
            return
        # A version is on the list only while all of it is there.
        names = {each.version for each in goal.versions}
        whole = tuple(each for each in saved.versions if each.version in names)
        meanwhile = Record(self._entries_while_sending(), saved.root, whole)
        if meanwhile != saved and not self._target.is_atomic:
            self._target.save_record((saved := meanwhile).encode())
        self._remove(self._in_the_way)
        self._send()
        self._remove(sorted(set(self.changes.removed).difference(self._in_the_way)))
        # With versions it is saved even if it is the same, since that finds out about a run for another version.
        if (final := replace(goal, files=self._entries)) != saved or final.versions:
            self._target.save_record(final.encode() if final.files else None)
        self._progress("finish", 0, 0)
        self._target.finish(summary)

    def _entries_while_sending(self) -> dict[str, Entry]:
        """True wherever a run stops: the old files and the new are docbuild's, and what may differ is unknown."""
        entries = self._entries | {
            path: replace(self._record.files[path], leaving=True) for path in self.changes.removed
        }
        for path in self.changes.changed:
            old, new = self._record.files.get(path, Entry()), entries[path]
            if old.canonical != new.canonical:
                new = replace(new, canonical="?" if new.canonical else "")
            entries[path] = (
                new if (old.type, old.cache) == (new.type, new.cache) else replace(new, type="", cache="")
            )
        return entries

    def _send(self) -> None:
        def stage(path: str) -> tuple[bool, bool, bool]:
            # A file that is replaced is in use at once, so whatever it may refer to goes before it.
            return self._items[path].is_index, self._items[path].is_page, path in self._target.sizes

        def put(path: str) -> tuple[str, Entry]:
            file = self._items[path].file
            assert file is not None
            return path, self._target.put(path, file, self._entries[path])

        paths = sorted(self.changes.added + self.changes.changed, key=stage)
        sent = (each for _, group in groupby(paths, stage) for each in _map(put, list(group), self._target.threads))
        for done, (path, entry) in enumerate(sent, 1):
            self._entries[path] = entry
            self._progress("send", done, len(paths))

    def _remove(self, paths: list[str]) -> None:
        # Pages go before the styles and images that they use.
        paths = sorted(paths, key=lambda path: not path.endswith(".html"))
        kept: dict[str, str] = {}
        for start in range(0, len(paths), _BATCH):
            kept |= self._target.remove(paths[start : start + _BATCH])
            self._progress("remove", min(start + _BATCH, len(paths)), len(paths))
        if kept:
            path, others = min(kept), f" and {len(kept) - 1:,} more" if len(kept) > 1 else ""
            message = f"cannot remove `{path}`{others} from {self._target.name}: {kept[path]}"
            raise failure(message, "the next run tries again")


def _parents(path: str) -> Iterable[str]:
    return map(str, PurePosixPath(path).parents[:-1])


def _map(work: Callable[[str], T], paths: Sequence[str], threads: int) -> Iterator[T]:
    """Stops at the first failure."""
    if threads == 1:
        yield from map(work, paths)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(work, paths)
    finally:
        pool.shutdown(cancel_futures=True)
