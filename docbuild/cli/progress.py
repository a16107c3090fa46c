"""Progress bars, which are drawn only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_STAGE_NAMES = {
    "overwrite": "Reading overwrites",
    "load": "Loading",
    "render": "Rendering",
    "copy": "Copying",
    "wait": "Waiting for another build",
    "list": "Reading the target",
    "compare": "Comparing",
    "send": "Sending",
    "remove": "Removing",
    "finish": "Finishing",
    "print": "Printing pages",
    "bind": "Binding the PDF",
    "links": "Checking external links",
}


@contextmanager
def _bar(title: str, counter: str) -> Iterator[Callable[..., None]]:
    """Show a bar, and yield the function that updates it. `counter` names a column class of rich."""
    if not sys.stderr.isatty():
        yield lambda **state: None
        return
    from rich import progress
    from rich.console import Console

    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), getattr(progress, counter)()
    # No refresh thread, because workers may be forked while the bar is up.
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(title, total=None)

        def update(**state: Any) -> None:
            bar.update(task, **state)

        yield update


@contextmanager
def stage_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function that shows a stage, how many of its files are done, and how many there are."""
    with _bar("Finding files", "MofNCompleteColumn") as update:

        def show(stage: str, done: int, total: int) -> None:
            redraws = done % max(total // 50, 1) == 0 or stage == "remove"
            update(description=_STAGE_NAMES[stage], completed=done, total=total or 1, refresh=redraws)

        yield show


@contextmanager
def download_bar() -> Iterator[Callable[[int, int | None], None]]:
    """Yield a function that shows how many bytes have arrived, and how many are expected."""
    with _bar("Downloading", "DownloadColumn") as update:
        yield lambda done, total: update(completed=done, total=total, refresh=True)
