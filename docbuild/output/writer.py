"""Keep account of the output folder during a build: what is in place, what is to be copied, and what must go."""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from docbuild.cache.stat_cache import FileStat, StatCache, stat_of
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.output.folder import FileInUse, OutputFolder
from docbuild.system.atomic_write import read_file
from docbuild.system.busy_files import BUSY_ADVICE
from docbuild.system.paths import paths_in_the_way
from docbuild.system.serialization import digest

_LFS_POINTER_START = b"version https://git-lfs.github.com/spec/"
# No file of another size is opened to see whether it is a pointer.
_LFS_POINTER_SIZES = range(100, 1024)


class SiteWriter:
    """Writes the files of one build, and removes those of earlier builds that are no longer wanted."""

    def __init__(self, output: OutputFolder, stat_cache: StatCache, report: FindingSink) -> None:
        self._output = output
        self._stat_cache = stat_cache
        self._report = report
        # Old files that could not be removed, because another program has them open.
        self._in_use: set[str] = set()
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
        stat = stat_of(self._output.file_of(path))
        known = self._stat_cache.digest_of(path, stat)
        if known is None and stat:
            try:
                known = digest(read_file(self._output.file_of(path)))
            except OSError:
                return None
            self._stat_cache.record(path, stat, known)
        return known

    def note_written(self, files: Mapping[str, str]) -> None:
        """Record the digests of files that were just written, so that the next build need not read them."""
        if not self._output.enabled:
            return
        for path, content_digest in files.items():
            self._stat_cache.record_written(path, stat_of(self._output.file_of(path)), content_digest)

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
        original = stat_of(str(file))
        if _is_lfs_pointer(file, original):
            message = f"`{path}` holds only a pointer, because its content has not been fetched from Git LFS"
            advice = "run `git lfs pull`, or let the CI job check out LFS content"
            report(codes.GIT_LFS_POINTER.at(Location(source) if source else None, message, advice))
        if not self._output.enabled:
            self.write(path, file, source, report)
            return
        # In place of a digest, the stat cache keeps the stat of the original, under a key that no path can be.
        key = f"\0{path}"
        fingerprint = f"a copy of {original}"
        if self._stat_cache.digest_of(key, stat_of(self._output.file_of(path))) == fingerprint:
            self.written.add(path)
        elif self.write(path, file, source, report) and self._stat_cache.is_trustworthy(original):
            self._stat_cache.record_written(key, stat_of(self._output.file_of(path)), fingerprint)

    def keep(self, paths: Iterable[str]) -> None:
        """Leave what an earlier build wrote at these paths."""
        self.written.update(path for path in paths if path in self.written_before and self._output.exists(path))

    def remove_conflicting(self, planned: Collection[str], spared: Collection[str]) -> None:
        """Remove old files that are in the way of new ones."""
        if old := self.written_before.difference(planned, spared):
            self._remove(paths_in_the_way(old, set(planned) - self.written_before))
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
        # They are no part of the site, but the next build must know that they are docbuild's.
        self._add_to_journal(sorted(self._in_use))
        if self._output.enabled:
            self._stat_cache.save()

    def _add_to_journal(self, paths: list[str]) -> None:
        """Add paths to the journal, unless it or the manifest has them."""
        new = [path for path in paths if path not in self._listed]
        self._output.append_journal(new)
        self._listed.update(new)

    def _remove(self, paths: Iterable[str]) -> None:
        for path in sorted(paths):
            try:
                self._output.remove(path)
            except FileInUse:
                self._in_use.add(path)
                message = f"the old file `{path}` cannot be removed, and stays until a later build"
                self._report(codes.FILE_IN_USE.at(None, message, BUSY_ADVICE))
            self.written_before.discard(path)


def _is_lfs_pointer(file: Path, stat: FileStat | None) -> bool:
    if stat is None or stat[0] not in _LFS_POINTER_SIZES:
        return False
    try:
        return read_file(file).startswith(_LFS_POINTER_START)
    except OSError:
        return False
