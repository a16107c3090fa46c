"""Track what each job reads, so that it runs again only when one of those things has changed.

Anything outside a page's own model reaches it through a `TrackedInput`, which records the key that was looked up
and a digest of its value. A cached result is current while every one of its keys has the same value.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

from docbuild.diagnostics.finding import FindingError
from docbuild.system.serialization import digest

T = TypeVar("T")
Key = TypeVar("Key", bound=Hashable)

# One read. It is kept as a single string, since a large site has millions; `parse_dependency` takes it apart.
Dependency = str
# An ordered set.
Dependencies = dict[Dependency, None]

_SEPARATOR = "\x01"


class DependencyParts(NamedTuple):
    kind: str
    value_digest: str
    key: str

    def joined(self) -> Dependency:
        return _SEPARATOR.join(self)


def parse_dependency(dependency: Dependency) -> DependencyParts:
    return DependencyParts(*dependency.split(_SEPARATOR, 2))


def kind_of(dependency: Dependency) -> str:
    return dependency[: dependency.find(_SEPARATOR)]


def dependency_prefix(kind: str) -> str:
    """Return what every dependency of this kind starts with."""
    return kind + _SEPARATOR


def describe(dependency: Dependency) -> str:
    """Name a dependency for the user, as in "file `a.md`"."""
    kind, _, key = parse_dependency(dependency)
    # A source's key starts with its group, which says little.
    name = key.rpartition("\0")[2]
    return f"{kind} `{name}`" if key else kind


class DependencyTracker:
    """Defines the inputs of a build, and records which of them the running job reads."""

    def __init__(self) -> None:
        self._inputs: dict[str, TrackedInput[Any]] = {}
        self._scope_version: str | None = None
        # The version of each kind of input that was defined within `versioned_by`.
        self.scope_versions: dict[str, str] = {}
        # What the running job has read so far. None between jobs.
        self.recorded: Dependencies | None = None

    def input(
        self,
        kind: str,
        fetch: Callable[[str], T],
        *,
        fingerprint: Callable[[T], object] | None = None,
        memoize: bool = True,
    ) -> "TrackedInput[T]":
        """Define a kind of input, whose values `fetch` looks up by key.

        `kind` must be unique, and is shown when `--verbose` says why a page was rendered. `fingerprint` picks the
        part of a value that is digested. Turn `memoize` off for values that are too large to keep.
        """
        kind = kind.replace(_SEPARATOR, " ")
        tracked = TrackedInput(self, kind, fetch, fingerprint, memoize)
        self._inputs[kind] = tracked
        if self._scope_version:
            self.scope_versions[kind] = self._scope_version
        return tracked

    def value(
        self, kind: str, fetch: Callable[[], T], *, fingerprint: Callable[[T], object] | None = None
    ) -> Callable[[], T]:
        """Define an input that has one value, which is computed when it is first read."""
        tracked = self.input(kind, lambda _: fetch(), fingerprint=fingerprint)
        return lambda: tracked("")

    def setting(self, name: str, value: T) -> Callable[[], T]:
        """Define an input whose one value is already known."""
        return self.value(f"setting {name}", lambda: value)

    def cached(self, function: Callable[[Key], T], limit: int) -> Callable[[Key], T]:
        """Memoize a function that reads tracked inputs. A repeated call depends on what the first one read."""
        results: dict[Key, tuple[T, Dependencies]] = {}

        def call(key: Key) -> T:
            known = results.get(key)
            if known is None:
                with self.recording() as dependencies:
                    known = function(key), dependencies
                if len(results) >= limit:
                    results.clear()
                results[key] = known
            self.record(known[1])
            return known[0]

        return call

    @contextmanager
    def versioned_by(self, version: str) -> Iterator[None]:
        """Promise that the inputs defined in this block cannot change while `version` stays the same.

        A rebuild with the same version then skips checking them.
        """
        outer = self._scope_version
        self._scope_version = version
        try:
            yield
        finally:
            self._scope_version = outer

    @contextmanager
    def recording(self, *, also_outside: bool = False) -> Iterator[Dependencies]:
        """Collect the dependencies of the code in this block, and if asked pass them on to the running job."""
        outer = self.recorded
        inner: Dependencies = {}
        self.recorded = inner
        try:
            yield inner
        finally:
            self.recorded = outer
            if also_outside:
                self.record(inner)

    def record(self, dependencies: Dependencies) -> None:
        """Add to the running job's dependencies, for a result that it takes from an earlier computation."""
        if self.recorded is not None:
            self.recorded.update(dependencies)

    def unchanged_kinds(self, scope_versions: dict[str, str]) -> set[str]:
        """Return the kinds of input that need no check, since their version is as it was then."""
        return {kind for kind, version in scope_versions.items() if self.scope_versions.get(kind) == version}

    def is_current(self, dependency: Dependency) -> bool:
        """Tell whether the dependency's key still has the value that was read."""
        kind, value_digest, key = dependency.split(_SEPARATOR, 2)
        tracked = self._inputs.get(kind)
        try:
            return tracked is not None and tracked.current_digest(key) == value_digest
        # The job will run again, meet the same failure and report it.
        except Exception:
            return False


class TrackedInput(Generic[T]):
    """A look-up by key that records each call as a dependency of the running job.

    A key's value, or the FindingError raised in its place, holds for the whole build.
    """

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
        value, dependency = self._values.get(key) or self._fetch_and_digest(key)
        recorded = self._tracker.recorded
        if recorded is not None:
            recorded[dependency] = None
        if isinstance(value, FindingError):
            raise FindingError(value.finding)
        return value

    @property
    def keys(self) -> list[str]:
        """Every key that this process has looked up or checked."""
        return list(self._digests)

    def seed_digest(self, key: str, value_digest: str) -> None:
        """Take a key's digest from the stat cache, so that checking it needs no fetch."""
        self._digests[key] = value_digest

    def current_digest(self, key: str) -> str:
        if key not in self._digests:
            self._fetch_and_digest(key)
        return self._digests[key]

    def _fetch_and_digest(self, key: str) -> tuple[T | FindingError, Dependency]:
        value: T | FindingError
        # What the fetch reads in turn need not be recorded, since the digest of the value covers it.
        outer = self._tracker.recorded
        self._tracker.recorded = None
        try:
            value = self._fetch(key)
            value_digest = digest(self._fingerprint(value) if self._fingerprint else value)
        except FindingError as error:
            value = error
            value_digest = digest(error.finding)
        finally:
            self._tracker.recorded = outer
        self._digests[key] = value_digest
        result = value, f"{self._kind}{_SEPARATOR}{value_digest}{_SEPARATOR}{key}"
        if self._memoize:
            self._values[key] = result
        return result
