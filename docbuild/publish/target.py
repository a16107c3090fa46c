"""What every kind of target can do."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from docbuild.publish.record import Entry


class ConcurrentUpdate(Exception):
    """Someone else has changed the target since it was loaded."""


@dataclass(frozen=True)
class Item:
    """A file that a target should have."""

    # None for one that is there already and stays as it is.
    file: Path | None
    entry: Entry
    is_page: bool = False
    # It leads readers to other files, so it is sent after them.
    is_index: bool = False


class Target(ABC):
    """Paths start at the site's root. Any method may raise a FindingError or an OSError."""

    name: str
    # The size of every file there, docbuild's or not. `load` sets it.
    sizes: dict[str, int]
    # How many files to send at a time.
    threads = 1
    # Whether readers see nothing until `finish`.
    is_atomic = False
    # Whether a file and a folder cannot have one name.
    has_folders = True

    @abstractmethod
    def load(self) -> bytes | None:
        """Look at the target anew, and give its record."""

    @abstractmethod
    def read(self, path: str) -> bytes:
        pass

    @abstractmethod
    def holds(self, path: str, file: Path, new: Entry, old: Entry | None) -> bool:
        """Whether the file that is at `path` needs no sending."""

    @abstractmethod
    def put(self, path: str, file: Path, entry: Entry) -> Entry:
        """Replace a file whole, and give what to record of it."""

    @abstractmethod
    def remove(self, paths: Sequence[str]) -> dict[str, str]:
        """Remove at most 1,000 files, and give the reason for each that is still there."""

    @abstractmethod
    def save_record(self, data: bytes | None) -> None:
        """None removes it. Raises Moved."""

    def adapt(self, items: dict[str, Item], clean_urls: bool) -> dict[str, Item]:
        """With what this kind of target needs to serve one build."""
        return items

    def complete(self, items: dict[str, Item], empty_file: Path) -> dict[str, Item]:
        """With what this kind of target needs at its root, or for each file."""
        return items

    def finish(self, summary: str) -> None:  # noqa: B027
        """Raises Moved."""

    def close(self) -> None:  # noqa: B027
        pass
