"""Keep account of the output folder during a build: what is in place, what is to be copied, and what must go."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from docbuild.cache.stat_cache import StatCache, stat_of
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.output.folder import OutputFolder
from docbuild.system.atomic_write import read_file
from docbuild.system.serialization import digest


class SiteWriter:
    def __init__(self, output: OutputFolder, stamps: StatCache) -> None:
        self._output = output
        self._stamps = stamps
        self.written_before = output.written_before()
        self._announced = set(self.written_before)
        # The paths of this build, as far as it has come.
        self.written: set[str] = set()

    def is_intact(self, files: Mapping[str, str]) -> bool:
        """Whether each of these paths has the content with that digest."""
        return not self._output.enabled or all(self._digest_of(path) == name for path, name in files.items())

    def _digest_of(self, path: str) -> str | None:
        stamp = stat_of(self._output.prefix + path)
        known = self._stamps.digest_of(path, stamp)
        if known is None and stamp:
            try:
                known = digest(read_file(self._output.prefix + path))
            except OSError:
                return None
            self._stamps.record(path, stamp, known)
        return known

    def note_written(self, files: Mapping[str, str]) -> None:
        """These were put in place a moment ago."""
        for path, name in files.items() if self._output.enabled else ():
            self._stamps.record_written(path, stat_of(self._output.prefix + path), name)

    def write(self, path: str, content: bytes | Path, source: str | None, report: FindingSink) -> bool:
        try:
            self._announce([path])
            self._output.write(path, content, source)
        except FindingError as failure:
            report(failure.finding)
            # An old file serves readers better than none, as when the disk is full.
            self.keep([path])
            return False
        self.written.add(path)
        return True

    def copy(self, path: str, file: Path, source: str | None, report: FindingSink) -> None:
        original = stat_of(str(file))
        name = f"a copy of {original}"
        if (
            self._output.enabled
            and self._stamps.digest_of(f"\0{path}", stat_of(self._output.prefix + path)) == name
        ):
            self.written.add(path)
        elif (
            self.write(path, file, source, report)
            and self._output.enabled
            and self._stamps.is_trustworthy(original)
        ):
            self._stamps.record_written(f"\0{path}", stat_of(self._output.prefix + path), name)

    def keep(self, paths: Iterable[str]) -> None:
        """Leave what an earlier build wrote at these paths."""
        self.written.update(path for path in paths if path in self.written_before and self._output.exists(path))

    def remove_conflicting(self, planned: Collection[str], spared: Collection[str]) -> None:
        """Remove old files that are in the way of new ones."""
        if old := self.written_before.difference(planned, spared):
            new = set(planned) - self.written_before
            folders = {path[:end] for path in new for end, character in enumerate(path) if character == "/"}
            by_lower_case = {path.lower() for path in new}
            self._remove(
                path
                for path in old
                if path in folders
                or path.lower() in by_lower_case
                or not new.isdisjoint(map(str, Path(path).parents))
            )
        self._announce([path for path in planned if path not in self._announced and not self._output.exists(path)])

    def remove_stale(self, spared: Collection[str]) -> None:
        self._remove(self.written_before.difference(self.written, spared))

    def finish(self, also: Iterable[str] = ()) -> None:
        """Write the manifest, with those of `also` that an earlier build wrote."""
        self._announced = self.written | self.written_before.intersection(also)
        self._output.write_manifest(self._announced)
        if self._output.enabled:
            self._stamps.save()

    def _announce(self, paths: list[str]) -> None:
        new = [path for path in paths if path not in self._announced]
        self._output.append_journal(new)
        self._announced.update(new)

    def _remove(self, paths: Iterable[str]) -> None:
        for path in sorted(paths):
            self._output.remove(path)
            self.written_before.discard(path)
