"""Keep the results of a pure function between builds."""

from collections.abc import Callable
from typing import Any, TypeVar

from docbuild.cache.store import Store
from docbuild.system.serialization import digest, pack, unpack

T = TypeVar("T")


class MemoTable:
    """Results by the digest of their input. Those that a run does not ask for are dropped when it is saved."""

    def __init__(self, store: Store, name: str, version: str) -> None:
        self._store = store
        self._name = name
        self._version = version
        self._before: dict[str, bytes] | None = None
        self._used: dict[str, bytes] = {}

    def get(self, key: object, make: Callable[[], T], shape: Any) -> T:
        """Return what `make` gave for this key before, or call it now."""
        if self._before is None:
            self._before = self._store.load_records(self._name, dict[str, bytes]) or {}
        name = digest([self._version, key])
        data = self._used.get(name) or self._before.get(name) or pack(make())
        self._used[name] = data
        # A new result is unpacked too, so that the caller gets the same with and without a cache.
        result: T = unpack(data, shape)
        return result

    def save(self) -> None:
        if self._before is not None and self._used.keys() != self._before.keys():
            self._store.save_records(self._name, self._used)
