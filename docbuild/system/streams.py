"""Let standard output and standard error take any character."""

import io
import sys


def use_utf8_streams() -> None:
    """Write UTF-8 to pipes and files, where Windows would use a code page that lacks most characters.

    A terminal keeps its own encoding, and shows an escape for a character that it does not have.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
