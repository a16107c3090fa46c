"""What every kind of target can do."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from docbuild.publish.record import FileRecord


class ConcurrentUpdate(Exception):
    """Someone else has changed the target since it was loaded."""


@dataclass(frozen=True)
class PlannedFile:
    """A file that a target should have."""

    # None for one that is there already and stays as it is.
    file: Path | None
    entry: FileRecord
    is_page: bool = False
    # It leads readers to other files, so it is sent after them.
    is_index: bool = False


class PublishTarget(ABC):
    """A place that a site is published to: a branch, a bucket, a folder or an archive.

    Paths start at the site's root. Any method may raise a FindingError or an OSError.
    """

    name: str
    # The size of every file there, docbuild's or not. `load` sets it.
    sizes: dict[str, int]
    # How many files to send at a time.
    threads = 1
    # Whether readers see nothing until `finish`.
    is_atomic = False
    # Whether it has real folders, so that a file and a folder cannot share a name.
    has_folders = True

    @abstractmethod
    def load(self) -> bytes | None:
        """Read the target as it is now, and return its record."""

    @abstractmethod
    def read(self, path: str) -> bytes:
        """Return the content of a file that is there."""

    @abstractmethod
    def holds(self, path: str, file: Path, new: FileRecord, old: FileRecord | None) -> bool:
        """Whether the file that is at `path` needs no sending."""

    @abstractmethod
    def put(self, path: str, file: Path, entry: FileRecord) -> FileRecord:
        """Replace a file whole, and return what to record of it."""

    @abstractmethod
    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        """Remove at most 1,000 files, and return the reason for each that is still there."""

    @abstractmethod
    def save_record(self, data: bytes | None) -> None:
        """Write the record, or with None remove it. Raises ConcurrentUpdate."""

    def adapt(self, items: dict[str, PlannedFile], clean_urls: bool) -> dict[str, PlannedFile]:
        """Add what this kind of target needs to serve one build."""
        return items

    def complete(self, items: dict[str, PlannedFile], empty_file: Path) -> dict[str, PlannedFile]:
        """Add what this kind of target needs at its root, or for each file."""
        return items

    def finish(self, summary: str) -> None:  # noqa: B027
        """Make the changes final, as with a commit. Raises ConcurrentUpdate."""

    def close(self) -> None:  # noqa: B027
        """Release connections and processes."""
