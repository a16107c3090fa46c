"""Keep account of the output folder during a build: what is in place, what is to be copied, and what must go."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from docbuild.cache.stat_cache import StatCache, stat_of
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.output.folder import OutputFolder
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest


class SiteWriter:
    """Writes the files of one build, and removes those of earlier builds that are no longer wanted."""

    def __init__(self, output: OutputFolder, stat_cache: StatCache) -> None:
        self._output = output
        self._stat_cache = stat_cache
        self.written_before = output.written_before()
        # The paths that the manifest or the journal has.
        self._listed = set(self.written_before)
        # The paths of this build, as far as it has come.
        self.written: set[str] = set()

    def is_intact(self, files: Mapping[str, str]) -> bool:
        """Whether each of these paths has the content with that digest."""
        if not self._output.enabled:
            return True
        return all(self._digest_of(path) == expected for path, expected in files.items())

    def _digest_of(self, path: str) -> str | None:
        stat = stat_of(self._output.prefix + path)
        known = self._stat_cache.digest_of(path, stat)
        if known is None and stat:
            try:
                known = digest(read_file(self._output.prefix + path))
            except OSError:
                return None
            self._stat_cache.record(path, stat, known)
        return known

    def note_written(self, files: Mapping[str, str]) -> None:
        """Record the digests of files that were just written, so that the next build need not read them."""
        if not self._output.enabled:
            return
        for path, content_digest in files.items():
            self._stat_cache.record_written(path, stat_of(self._output.prefix + path), content_digest)

    def write(self, path: str, content: bytes | Path, source: str | None, report: FindingSink) -> bool:
        """Write a file, and return whether that worked. A failure is reported."""
        try:
            self._add_to_journal([path])
            self._output.write(path, content, source)
        except FindingError as failure:
            report(failure.finding)
            # An old file serves readers better than none, as when the disk is full.
            self.keep([path])
            return False
        self.written.add(path)
        return True

    def copy(self, path: str, file: Path, source: str | None, report: FindingSink) -> None:
        """Copy a file into the site, unless neither it nor its copy has changed since the last build."""
        if not self._output.enabled:
            self.write(path, file, source, report)
            return
        # In place of a digest, the stat cache keeps the stat of the original, under a key that no path can be.
        key = f"\0{path}"
        original = stat_of(str(file))
        fingerprint = f"a copy of {original}"
        if self._stat_cache.digest_of(key, stat_of(self._output.prefix + path)) == fingerprint:
            self.written.add(path)
        elif self.write(path, file, source, report) and self._stat_cache.is_trustworthy(original):
            self._stat_cache.record_written(key, stat_of(self._output.prefix + path), fingerprint)

    def keep(self, paths: Iterable[str]) -> None:
        """Leave what an earlier build wrote at these paths."""
        self.written.update(path for path in paths if path in self.written_before and self._output.exists(path))

    def remove_conflicting(self, planned: Collection[str], spared: Collection[str]) -> None:
        """Remove old files that are in the way of new ones."""
        if old := self.written_before.difference(planned, spared):
            self._remove(_in_the_way(old, set(planned) - self.written_before))
        self._add_to_journal(
            [path for path in planned if path not in self._listed and not self._output.exists(path)]
        )

    def remove_stale(self, spared: Collection[str]) -> None:
        """Remove what earlier builds wrote and this one did not, except for the `spared` paths."""
        self._remove(self.written_before.difference(self.written, spared))

    def finish(self, also: Iterable[str] = ()) -> None:
        """Write the manifest, with those of `also` that an earlier build wrote."""
        self._listed = self.written | self.written_before.intersection(also)
        self._output.write_manifest(self._listed)
        if self._output.enabled:
            self._stat_cache.save()

    def _add_to_journal(self, paths: list[str]) -> None:
        """Add paths to the journal, unless it or the manifest has them."""
        new = [path for path in paths if path not in self._listed]
        self._output.append_journal(new)
        self._listed.update(new)

    def _remove(self, paths: Iterable[str]) -> None:
        for path in sorted(paths):
            self._output.remove(path)
            self.written_before.discard(path)


def _in_the_way(old: set[str], new: set[str]) -> Iterator[str]:
    """Yield the old paths that clash with a new one: as file and folder, or by letter case alone."""
    new_folders = {folder for path in new for folder in _folders_of(path)}
    new_in_lower_case = {path.lower() for path in new}
    for path in old:
        if path in new_folders or path.lower() in new_in_lower_case or not new.isdisjoint(_folders_of(path)):
            yield path


def _folders_of(path: str) -> list[str]:
    return [path[:end] for end, character in enumerate(path) if character == "/"]
