"""The `docbuild` program."""

import gc
import sys

from docbuild import __version__


def run() -> None:
    if sys.argv[1:] == ["--version"]:
        # Importing click would take twice as long as all the rest.
        print(f"docbuild {__version__}")
        return
    # Imports make many objects and no garbage.
    gc.set_threshold(200_000, 5, 20)
    from docbuild.cli import main
    from docbuild.system.streams import use_utf8_streams

    use_utf8_streams()
    try:
        main(prog_name="docbuild")
    finally:
        # Spare the interpreter a last collection on its way out.
        gc.freeze()


if __name__ == "__main__":
    run()
