"""The `docbuild` program."""

import atexit
import gc
import os
import sys

from docbuild import __version__


def run() -> None:
    if sys.argv[1:] == ["--version"]:
        # Importing click would take twice as long as all the rest.
        print(f"docbuild {__version__}")
        return
    # Imports make many objects and no garbage.
    gc.set_threshold(200_000, 5, 20)
    status: list[int] = []
    # Exit handlers run in reverse order, so this one comes after those of any library.
    atexit.register(_exit_at_once, status)
    from docbuild.cli import main
    from docbuild.system.streams import use_utf8_streams

    use_utf8_streams()
    try:
        main(prog_name="docbuild")
    except SystemExit as end:
        if isinstance(end.code, int):
            status.append(end.code)
        raise


def _exit_at_once(status: list[int]) -> None:
    """End the process without freeing every module and object first, which takes a twentieth of a rebuild."""
    if not status:
        return
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except (AttributeError, OSError, ValueError):
        # Python's own way out reports a stream that cannot be written.
        return
    os._exit(status[0])


if __name__ == "__main__":
    run()
