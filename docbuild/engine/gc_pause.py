"""Keep the garbage collector away from the tables of a build, which are large and live until it ends."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def making_tables() -> Iterator[None]:
    """Collect nothing in this block, and never search what it made. Use it only within `releasing_tables`."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        if was_enabled:
            gc.enable()


@contextmanager
def releasing_tables() -> Iterator[None]:
    try:
        yield
    finally:
        gc.unfreeze()
