"""A build makes millions of objects and few cycles, so Python's usual pace of looking for them is wasted."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_rarely() -> None:
    gc.set_threshold(200_000, 5, 20)


@contextmanager
def rare_collections() -> Iterator[None]:
    before = gc.get_threshold()
    collect_rarely()
    try:
        yield
    finally:
        gc.set_threshold(*before)
