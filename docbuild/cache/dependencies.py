"""The recorder: what a page read is what it depends on.

Anything outside a page's own model reaches it through an `TrackedInput`, which notes each question with
a digest of the answer. A result is still good while every question gets the same answer.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

from docbuild.diagnostics.finding import FindingError
from docbuild.system.serialization import digest

T = TypeVar("T")

# The kind of input, the digest of the answer and the question, with `_APART` between them.
Dependency = str
# In the order in which they were made.
Dependencies = dict[Dependency, None]

_APART = "\x01"


def parts_of(read: Dependency) -> tuple[str, str, str]:
    kind, value_digest, key = read.split(_APART, 2)
    return kind, value_digest, key


def start_of(kind: str) -> str:
    """What every read of this kind starts with."""
    return kind + _APART


def describe(read: Dependency) -> str:
    kind, _, key = parts_of(read)
    return f"{kind} `{key.rpartition(chr(0))[2]}`" if key else kind


class DependencyTracker:
    def __init__(self) -> None:
        self._inputs: dict[str, TrackedInput[Any]] = {}
        self._scope_version: str | None = None
        # For some kinds of input: a name for all that their answers come from.
        self.scope_versions: dict[str, str] = {}
        self.reads: Dependencies | None = None

    def input(
        self,
        kind: str,
        fetch: Callable[[str], T],
        *,
        fingerprint: Callable[[T], object] | None = None,
        memoize: bool = True,
    ) -> "TrackedInput[T]":
        """Define a kind of read. `essence` picks what to digest; without `keep`, answers are fetched anew."""
        kind = kind.replace(_APART, " ")
        self._inputs[kind] = created = TrackedInput(self, kind, fetch, fingerprint, memoize)
        if self._scope_version:
            self.scope_versions[kind] = self._scope_version
        return created

    def setting(self, name: str, value: T) -> Callable[[], T]:
        """Define a read with one answer."""
        read = self.input(f"setting {name}", lambda _: value)
        return lambda: read("")

    @contextmanager
    def versioned_by(self, version: str) -> Iterator[None]:
        """The inputs defined in here answer from what `basis` names alone, so need no asking while it stays."""
        outer, self._scope_version = self._scope_version, version
        try:
            yield
        finally:
            self._scope_version = outer

    @contextmanager
    def recording(self) -> Iterator[Dependencies]:
        outer, self.reads = self.reads, {}
        try:
            yield self.reads
        finally:
            self.reads = outer

    def is_current(self, read: Dependency) -> bool:
        """Whether the question gets the same answer now."""
        kind, value_digest, key = parts_of(read)
        source = self._inputs.get(kind)
        try:
            return source is not None and source.current_digest(key) == value_digest
        # The job that asks again will report it.
        except Exception:
            return False


class TrackedInput(Generic[T]):
    """One kind of read. An answer, or the FindingError raised in its place, holds for the whole build."""

    def __init__(
        self,
        tracker: DependencyTracker,
        kind: str,
        fetch: Callable[[str], T],
        fingerprint: Callable[[T], object] | None,
        memoize: bool,
    ) -> None:
        self._tracker = tracker
        self._kind = kind
        self._fetch = fetch
        self._fingerprint = fingerprint
        self._memoize = memoize
        self._values: dict[str, tuple[T | FindingError, Dependency]] = {}
        self._digests: dict[str, str] = {}

    def __call__(self, key: str) -> T:
        value, read = self._values.get(key) or self._fetch_and_digest(key)
        if (reads := self._tracker.reads) is not None:
            reads[read] = None
        if isinstance(value, FindingError):
            raise FindingError(value.finding)
        return value

    @property
    def keys(self) -> list[str]:
        """All that this process has asked."""
        return list(self._digests)

    def seed_digest(self, key: str, value_digest: str) -> None:
        """Take the digest from someone who knows it without asking."""
        self._digests[key] = value_digest

    def current_digest(self, key: str) -> str:
        if key not in self._digests:
            self._fetch_and_digest(key)
        return self._digests[key]

    def _fetch_and_digest(self, key: str) -> tuple[T | FindingError, Dependency]:
        value: T | FindingError
        # What the fetch reads in turn is covered by the digest of its answer.
        outer, self._tracker.reads = self._tracker.reads, None
        try:
            value = found = self._fetch(key)
            value_digest = digest(self._fingerprint(found) if self._fingerprint else found)
        except FindingError as failure:
            value, value_digest = failure, digest(failure.finding)
        finally:
            self._tracker.reads = outer
        self._digests[key] = value_digest
        result = value, f"{self._kind}{_APART}{value_digest}{_APART}{key}"
        if self._memoize:
            self._values[key] = result
        return result
