"""A name for the code that is running, since cached results hold only for the code that made them."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from docbuild.system.serialization import digest

# The folders in which installers describe the libraries that shape a site. Their names hold the version.
_LIBRARY = re.compile(
    r"(chevron|emoji|jinja2|jsonschema_rs|latex2mathml|linkify_it_py|markdown_it_py|markupsafe|mdit_py_plugins|mdurl"
    r"|msgspec|pagefind\w*|pygments|pyyaml|quickjs\w*|rapidfuzz|\w*yaml\w*)-\d.*-info",
    re.I,
)


@cache
def code_version() -> str:
    libraries: list[str] = []
    for folder in sys.path:
        with suppress(OSError):
            libraries += filter(_LIBRARY.fullmatch, os.listdir(folder))
    package = os.path.dirname(os.path.dirname(__file__))
    return digest([digest(b"\0".join(_sources(package))), sorted(libraries), sys.version_info[:2]])


def _sources(folder: str) -> Iterator[bytes]:
    for name in sorted(os.listdir(folder)):
        if name.endswith((".py", ".js")):
            with open(f"{folder}/{name}", "rb", buffering=0) as file:
                yield file.read()
        # A page records its reads of the theme.
        elif name not in ("__pycache__", "themes") and "." not in name and os.path.isdir(f"{folder}/{name}"):
            yield from _sources(f"{folder}/{name}")
