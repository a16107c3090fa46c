"""Load a document only once where its file is repeated in other folders, as in the versions of an API.

Such twins share one stored page. The places in it name the file that was loaded, which the result has as
`loaded_as`, so whatever is reported from that page is moved to the twin's own file.
"""

import posixpath
import re
from collections.abc import Callable
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from docbuild.cache.dependencies import Dependency, DependencyTracker, parse_dependency
from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.index.model import LoadResult, moved_to
from docbuild.project.discovery import Source
from docbuild.project.files import FILE, Files
from docbuild.system.serialization import pack

# The placeholder of a link to a file, whose target was found from the page's own folder.
_LINK_TO_A_FILE = re.compile(rb'\["file","[^"]')

# Loads a source, and also gives its page as it was stored.
Load = Callable[[Source, FindingSink], tuple[LoadResult, bytes]]


class _Original(NamedTuple):
    source: Source
    result: LoadResult
    # What loading it read, apart from and about its own path.
    shared_reads: dict[Dependency, None]
    own_reads: list[Dependency]


class TwinLoader:
    """Loads sources, and reuses the result of an equal file where the file's place made no difference to it."""

    def __init__(self, load: Load, files: Files, tracker: DependencyTracker) -> None:
        self._load = load
        self._files = files
        self._tracker = tracker
        # By the name of the file and the digest of its content.
        self._originals: dict[tuple[str, str], _Original] = {}

    def __call__(self, source: Source, report: FindingSink) -> LoadResult:
        if not source.path.endswith((".yml", ".yaml")):
            return self._load(source, report)[0]
        key = posixpath.basename(source.path), self._files.bytes.current_digest(source.path)
        original = self._originals.get(key)
        if original and self._reads_the_same(source, original):
            return _as_twin(source, original)

        findings: list[Finding] = []
        try:
            with self._tracker.recording(also_outside=True) as reads:
                result, stored_page = self._load(source, findings.append)
        finally:
            for finding in findings:
                report(finding)
        if not findings and _is_placeless(source.path, result, stored_page):
            self._remember(key, source, result, reads)
        return result

    def _remember(
        self, key: tuple[str, str], source: Source, result: LoadResult, reads: dict[Dependency, None]
    ) -> None:
        original = _Original(source, result, {}, [])
        for read in reads:
            kind, _, read_key = parse_dependency(read)
            if read_key.startswith(source.path):
                original.own_reads.append(read)
            elif kind == FILE:
                # It was found from the page's folder, so a twin may have another.
                return
            else:
                original.shared_reads[read] = None
        self._originals[key] = original

    def _reads_the_same(self, source: Source, original: _Original) -> bool:
        """Tell whether the twin has the same metadata and fragments too. If so, it depends on all of that."""
        reads = dict(original.shared_reads)
        for read in original.own_reads:
            parts = parse_dependency(read)
            own = parts._replace(key=source.path + parts.key.removeprefix(original.source.path)).joined()
            if not self._tracker.is_current(own):
                return False
            reads[own] = None
        self._tracker.record(reads)
        return True


def _is_placeless(path: str, result: LoadResult, stored_page: bytes) -> bool:
    """Tell whether a page has its path only in the places that findings would point at."""
    if result.page is None or result.parts or _LINK_TO_A_FILE.search(stored_page):
        return False
    in_places = stored_page.count(b"[" + msgspec.json.encode(path) + b",")
    rest = pack(replace(result.summary, outputs=[]))
    return stored_page.count(path.encode()) == in_places and path.encode() not in rest


def _as_twin(source: Source, original: _Original) -> LoadResult:
    folder = posixpath.dirname(source.dest)
    summary = original.result.summary
    outputs = [posixpath.join(folder, posixpath.basename(output)) for output in summary.outputs]
    return replace(original.result, summary=replace(summary, outputs=outputs), loaded_as=original.source.path)


def reporting_at(path: str, loaded_as: str, report: FindingSink) -> FindingSink:
    if not loaded_as:
        return report
    return lambda finding: report(replace(finding, location=moved_to(path, loaded_as, finding.location)))
