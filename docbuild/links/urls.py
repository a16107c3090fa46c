"""Take addresses apart, and make them between output paths."""

import re
from functools import lru_cache
from urllib.parse import quote

_ABSOLUTE = re.compile(r"[/\\]|[a-zA-Z][a-zA-Z0-9+.-]*:")
_PATH = re.compile(r"[^?#]*")
_RUNS_A_SCRIPT = re.compile(r"javascript:|vbscript:|data:text/html", re.I)


def is_absolute(address: str) -> bool:
    return _ABSOLUTE.match(address) is not None


def runs_a_script(address: str) -> bool:
    if address.startswith("http"):
        return False
    # Browsers skip white space and control characters within a scheme.
    return _RUNS_A_SCRIPT.match(re.sub(r"[\x00-\x20]", "", address)) is not None


def split_suffix(address: str) -> tuple[str, str]:
    """The path, and the query and fragment with their `?` and `#`."""
    path = _PATH.match(address)
    end = path.end() if path else 0
    return address[:end], address[end:]


def relative_path(start_file: str, target: str) -> str:
    """The shortest path from one file to another."""
    here, there = start_file.split("/")[:-1], target.split("/")
    shared = 0
    while shared < min(len(here), len(there) - 1) and here[shared] == there[shared]:
        shared += 1
    return "../" * (len(here) - shared) + "/".join(there[shared:])


def encode_path(path: str) -> str:
    return quote(path, safe="/()!*")


def href_between(start_file: str, target: str) -> str:
    return _href_from(start_file[: start_file.rfind("/") + 1], target)


@lru_cache(maxsize=8192)
def _href_from(folder: str, target: str) -> str:
    return encode_path(relative_path(folder, target))


def with_extension(path: str, extension: str) -> str:
    folder, slash, name = path.rpartition("/")
    return f"{folder}{slash}{name.rpartition('.')[0] or name}.{extension}"
