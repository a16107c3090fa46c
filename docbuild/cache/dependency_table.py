"""What a stage's jobs read, as the cache keeps it. A read that a thousand pages made is kept and checked once."""

from array import array
from collections.abc import Iterable

from msgspec import Struct

from docbuild.cache.dependencies import Dependency, DependencyTracker, start_of


class DependencyTable(Struct):
    reads: list[Dependency] = []
    # `DependencyTracker.bases`, when the reads were made.
    scope_versions: dict[str, str] = {}
    # For each job, the numbers of its reads.
    numbers: dict[str, bytes] = {}

    def changes(self, tracker: DependencyTracker, keys: Iterable[str]) -> dict[str, Dependency]:
        """For each of these jobs that has one, the first read whose answer is different now."""
        settled = tuple(
            start_of(kind)
            for kind, version in self.scope_versions.items()
            if tracker.scope_versions.get(kind) == version
        )
        changed = {
            number
            for number, read in enumerate(self.reads)
            if read and not read.startswith(settled) and not tracker.is_current(read)
        }
        if not changed:
            return {}
        by_job = ((key, self._numbers_of(key)) for key in keys)
        return {
            key: self.reads[next(filter(changed.__contains__, numbers))]
            for key, numbers in by_job
            if not changed.isdisjoint(numbers)
        }

    def updated(
        self, tracker: DependencyTracker, keys: Iterable[str], fresh: dict[str, list[Dependency]]
    ) -> "DependencyTable":
        """The table for exactly the jobs `keys`, of which those in `fresh` have run again."""
        kept = {key: self.numbers[key] for key in keys if key not in fresh}
        in_use = set(array("I", b"".join(kept.values())))
        number_of = {self.reads[number]: number for number in in_use}
        # A place that falls free is taken by a new read, so that no kept job needs new numbers.
        reads = [read if number in in_use else "" for number, read in enumerate(self.reads)]
        free = [number for number, read in enumerate(reads) if not read][::-1]
        for key, own in fresh.items():
            for read in own:
                if read not in number_of:
                    if not free:
                        free.append(len(reads))
                        reads.append("")
                    number_of[read] = free.pop()
                    reads[number_of[read]] = read
            kept[key] = array("I", map(number_of.__getitem__, own)).tobytes()
        return DependencyTable(reads, dict(tracker.scope_versions), kept)

    def of(self, key: str) -> list[Dependency]:
        return [self.reads[number] for number in self._numbers_of(key)]

    def _numbers_of(self, key: str) -> "array[int]":
        return array("I", self.numbers.get(key, b""))
