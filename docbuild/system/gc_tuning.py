"""Slow down the garbage collector. A build makes millions of objects and few cycles, so it finds little."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_rarely() -> None:
    gc.set_threshold(200_000, 5, 20)


@contextmanager
def rare_collections() -> Iterator[None]:
    """Collect garbage rarely within the `with` block."""
    before = gc.get_threshold()
    collect_rarely()
    try:
        yield
    finally:
        gc.set_threshold(*before)
