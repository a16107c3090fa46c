"""Make a target hold a set of files, in an order that leaves a working site at every moment."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import groupby
from typing import TypeVar

from msgspec.structs import replace

from docbuild.publish.failure import failure
from docbuild.publish.record import FileRecord, PublishRecord
from docbuild.publish.target import PlannedFile, PublishTarget
from docbuild.system.paths import folders_of, paths_in_the_way

T = TypeVar("T")
# The stage, how many files are done, and how many there are.
Progress = Callable[[str, int, int], None]
_MAX_REMOVALS_AT_ONCE = 1000


@dataclass
class Changes:
    """What a publish does to the target. It is false if there is nothing to do."""

    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    unchanged: int = 0
    bytes_sent: int = 0

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.removed)


class Transfer:
    """Brings a target to a planned set of files. It only compares when it is made, and writes in `run`."""

    def __init__(
        self, target: PublishTarget, record: PublishRecord, items: dict[str, PlannedFile], progress: Progress
    ) -> None:
        self._target = target
        self._record = record
        self._items = items
        self._progress = progress
        self.changes = Changes(removed=sorted(self._published_paths() - items.keys()))
        # What the record says in the end. A file that is kept but was never docbuild's stays out of it.
        self._entries = {path: item.entry for path, item in items.items() if item.file or path in record.files}
        self._compare()
        self._obstacles = self._find_obstacles() if target.has_folders else []

    def _published_paths(self) -> set[str]:
        """Return the paths at the target that docbuild put there."""
        published = self._record.files.keys() & self._target.sizes.keys()
        if self._target.is_atomic:
            # Every recorded file did arrive, but docbuild 0.1.0 let git store some in another letter case.
            lost = {path.lower() for path in self._record.files.keys() - published}
            published.update(path for path in self._target.sizes if path.lower() in lost)
        return published

    def _compare(self) -> None:
        files = sorted((path, item.file) for path, item in self._items.items() if item.file)
        for done, (path, file) in enumerate(files, 1):
            old = self._record.files.get(path)
            is_there = path in self._target.sizes
            if is_there and self._target.holds(path, file, self._entries[path], old):
                self._entries[path] = replace(self._entries[path], stamp=old.stamp if old else "")
                self.changes.unchanged += 1
            else:
                paths = self.changes.changed if is_there else self.changes.added
                paths.append(path)
                self.changes.bytes_sent += file.stat().st_size
            self._progress("compare", done, len(files))

    def _find_obstacles(self) -> list[str]:
        """Return the old files that must go first. Raises FindingError if someone else's file is in the way."""
        added = set(self.changes.added)
        if not added:
            return []
        folders = {parent for path in added for parent in folders_of(path)}
        clashing = {
            path for path in self._target.sizes if path in folders or not added.isdisjoint(folders_of(path))
        }
        if foreign := sorted(clashing.difference(self.changes.removed)):
            message = (
                f"`{foreign[0]}` in {self._target.name} is not docbuild's, and is in the way of the site's files"
            )
            raise failure(message, "move it away")
        return list(paths_in_the_way(self.changes.removed, added))

    def run(self, goal: PublishRecord, summary: str) -> None:
        """Send and remove the files. `goal` is the record to end with, apart from its list of files.

        Raises ConcurrentUpdate, a FindingError or an OSError.
        """
        saved = self._record
        if not self.changes and replace(goal, files=self._entries) == saved:
            return
        # A version is on the list only while all of it is there.
        staying = {version.version for version in goal.versions}
        complete_versions = tuple(version for version in saved.versions if version.version in staying)
        if not self._target.is_atomic:
            meanwhile = PublishRecord(self._entries_while_sending(), saved.root, complete_versions)
            if meanwhile != saved:
                self._target.save_record(meanwhile.encode())
                saved = meanwhile
        self._remove(self._obstacles)
        self._send()
        self._remove(sorted(set(self.changes.removed).difference(self._obstacles)))
        final = replace(goal, files=self._entries)
        # With versions it is saved even if it is the same, since that detects a run for another version.
        if final != saved or final.versions:
            self._target.save_record(final.encode() if final.files else None)
        self._progress("finish", 0, 0)
        self._target.finish(summary)

    def _entries_while_sending(self) -> dict[str, FileRecord]:
        """Return a list of files that stays true wherever the run stops.

        It has the old files and the new. What differs between the two is marked as unknown.
        """
        entries = self._entries | {
            path: replace(self._record.files[path], leaving=True) for path in self.changes.removed
        }
        for path in self.changes.changed:
            old = self._record.files.get(path, FileRecord())
            new = entries[path]
            if old.canonical != new.canonical:
                new = replace(new, canonical="?" if new.canonical else "")
            if (old.type, old.cache) != (new.type, new.cache):
                new = replace(new, type="", cache="")
            entries[path] = new
        return entries

    def _send(self) -> None:
        def stage(path: str) -> tuple[bool, bool, bool]:
            # A file that is replaced is in use at once, so whatever it may refer to goes before it.
            return self._items[path].is_index, self._items[path].is_page, path in self._target.sizes

        def put(path: str) -> tuple[str, FileRecord]:
            file = self._items[path].file
            assert file is not None
            return path, self._target.put(path, file, self._entries[path])

        paths = sorted(self.changes.added + self.changes.changed, key=stage)
        done = 0
        for _, paths_of_stage in groupby(paths, stage):
            for path, entry in _map(put, list(paths_of_stage), self._target.threads):
                self._entries[path] = entry
                done += 1
                self._progress("send", done, len(paths))

    def _remove(self, paths: list[str]) -> None:
        # Pages go before the styles and images that they use.
        paths = sorted(paths, key=lambda path: not path.endswith(".html"))
        kept: dict[str, str] = {}
        for start in range(0, len(paths), _MAX_REMOVALS_AT_ONCE):
            kept |= self._target.remove(paths[start : start + _MAX_REMOVALS_AT_ONCE])
            self._progress("remove", min(start + _MAX_REMOVALS_AT_ONCE, len(paths)), len(paths))
        if kept:
            path = min(kept)
            others = f" and {len(kept) - 1:,} more" if len(kept) > 1 else ""
            message = f"cannot remove `{path}`{others} from {self._target.name}: {kept[path]}"
            raise failure(message, "the next run tries again")


def _map(work: Callable[[str], T], paths: Sequence[str], threads: int) -> Iterator[T]:
    """Do the work for each path, in threads, and stop at the first failure."""
    if threads == 1:
        yield from map(work, paths)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(work, paths)
    finally:
        pool.shutdown(cancel_futures=True)
