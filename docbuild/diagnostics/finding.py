"""What docbuild says about a fault, and where the fault is."""

from collections.abc import Callable
from enum import StrEnum

from msgspec import Struct


class Severity(StrEnum):
    """How much a finding matters. Only an error fails a build."""

    VERBOSE = "verbose"
    INFO = "info"
    SUGGESTION = "suggestion"
    WARNING = "warning"
    ERROR = "error"

    @property
    def rank(self) -> int:
        return _RANKS[self]


_RANKS = {severity: rank for rank, severity in enumerate(Severity)}


class Location(Struct, frozen=True, array_like=True):
    """A place in a file, whose path starts at the config's folder. Lines and columns count from 1; 0 is unknown."""

    file: str
    line: int = 0
    column: int = 0
    length: int = 0
    pointer: str | None = None
    # While this is set, line and column count within the YAML value at `pointer`. Finding the
    # value's own position costs a second parse, which only a reported fault should pay for.
    in_value: bool = False


class Finding(Struct, frozen=True, array_like=True):
    """One thing that docbuild has to say about a project, such as a broken link."""

    severity: Severity
    code: str
    message: str
    location: Location | None = None
    #: What to do about it.
    help: str | None = None
    #: For a failure in docbuild or in a plugin: the Python traceback, which `--verbose` prints.
    traceback: str | None = None

    def sort_key(self) -> tuple[str, int, int, str, str, str]:
        place = self.location or Location("")
        return place.file, place.line, place.column, self.code, self.message, self.help or ""


# The function that a job calls with each of its findings. By custom it is named `report`.
FindingSink = Callable[[Finding], None]


class FindingError(Exception):
    """Raised to give up on one file, or on the whole build if the file is the config."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        return self.finding.message


def discard_finding(finding: Finding) -> None:
    """Drop a finding. This is the sink for faults that are reported elsewhere."""
