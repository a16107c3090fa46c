"""The dependencies of all the jobs of a stage, in the compact form that the cache keeps."""

from array import array
from collections.abc import Iterable, Iterator

from msgspec import Struct

from docbuild.cache.dependencies import Dependency, DependencyTracker, dependency_prefix, kind_of, parse_dependency

# Marks a place in the table that no job uses any more.
_FREE = ""


class DependencyTable(Struct):
    """Numbers each distinct dependency, so that one that a thousand pages share is stored and checked once."""

    dependencies: list[Dependency] = []
    # `DependencyTracker.scope_versions` as it was when the jobs ran.
    scope_versions: dict[str, str] = {}
    # By the key of each job's source: the numbers of its dependencies, as a packed array.
    numbers: dict[str, bytes] = {}

    def changes(self, tracker: DependencyTracker, jobs: Iterable[str]) -> dict[str, Dependency]:
        """Find the jobs that read something that has changed, each with the first such dependency."""
        changed = self._changed_numbers(tracker)
        if not changed:
            return {}
        first_changes = {}
        for job in jobs:
            numbers = self._numbers_of(job)
            if not changed.isdisjoint(numbers):
                first_changes[job] = self.dependencies[next(number for number in numbers if number in changed)]
        return first_changes

    def _changed_numbers(self, tracker: DependencyTracker) -> set[int]:
        unchanged_kinds = tracker.unchanged_kinds(self.scope_versions)
        return {
            number
            for number, dependency in enumerate(self.dependencies)
            if dependency and kind_of(dependency) not in unchanged_kinds and not tracker.is_current(dependency)
        }

    def updated(
        self, tracker: DependencyTracker, jobs: Iterable[str], fresh: dict[str, list[Dependency]]
    ) -> "DependencyTable":
        """Return the table for exactly these jobs, of which those in `fresh` have just run again."""
        numbers = {job: self.numbers[job] for job in jobs if job not in fresh}
        in_use = set(array("I", b"".join(numbers.values())))
        number_of = {self.dependencies[number]: number for number in in_use}
        table = [dependency if number in in_use else _FREE for number, dependency in enumerate(self.dependencies)]
        # New dependencies fill the free places first, so that the kept jobs need no new numbers.
        free = [number for number in reversed(range(len(table))) if number not in in_use]
        for job, dependencies in fresh.items():
            for dependency in dependencies:
                if dependency in number_of:
                    continue
                if not free:
                    free.append(len(table))
                    table.append(_FREE)
                number = free.pop()
                table[number] = dependency
                number_of[dependency] = number
            numbers[job] = array("I", map(number_of.__getitem__, dependencies)).tobytes()
        return DependencyTable(table, dict(tracker.scope_versions), numbers)

    def of(self, job: str) -> list[Dependency]:
        return [self.dependencies[number] for number in self._numbers_of(job)]

    def keys_of_kind(self, kind: str) -> Iterator[str]:
        """Yield every key of this kind that some job has read."""
        prefix = dependency_prefix(kind)
        for dependency in self.dependencies:
            if dependency.startswith(prefix):
                yield parse_dependency(dependency).key

    def _numbers_of(self, job: str) -> "array[int]":
        return array("I", self.numbers.get(job, b""))
