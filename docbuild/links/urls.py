"""Take URLs apart, and make relative ones between output paths."""

import re
from functools import lru_cache
from urllib.parse import quote

_ABSOLUTE = re.compile(r"[/\\]|[a-zA-Z][a-zA-Z0-9+.-]*:")
_PATH = re.compile(r"[^?#]*")
_RUNS_A_SCRIPT = re.compile(r"javascript:|vbscript:|data:text/html", re.I)


def is_absolute(url: str) -> bool:
    """Tell whether a URL has a scheme or starts at a host's root."""
    return _ABSOLUTE.match(url) is not None


def runs_a_script(url: str) -> bool:
    if url.startswith("http"):
        return False
    # Browsers skip white space and control characters within a scheme.
    return _RUNS_A_SCRIPT.match(re.sub(r"[\x00-\x20]", "", url)) is not None


def split_suffix(url: str) -> tuple[str, str]:
    """Split a URL into its path and its suffix: the query and fragment with their `?` and `#`."""
    path = _PATH.match(url)
    end = path.end() if path else 0
    return url[:end], url[end:]


def with_query_and_fragment(url: str, parameters: list[str], fragment: str) -> str:
    """Add `name=value` parameters and a fragment to a URL. They replace its own of the same name."""
    rest, _, own_fragment = url.partition("#")
    result, _, query = rest.partition("?")
    by_name = {
        parameter.partition("=")[0]: parameter for parameter in (*query.split("&"), *parameters) if parameter
    }
    if by_name:
        result += "?" + "&".join(by_name.values())
    if fragment or own_fragment:
        result += "#" + (fragment or own_fragment)
    return result


def relative_path(start_file: str, target: str) -> str:
    """Return the shortest path from one file to another."""
    start_folders = start_file.split("/")[:-1]
    target_steps = target.split("/")
    shared = 0
    while shared < min(len(start_folders), len(target_steps) - 1) and start_folders[shared] == target_steps[shared]:
        shared += 1
    return "../" * (len(start_folders) - shared) + "/".join(target_steps[shared:])


def encode_path(path: str) -> str:
    return quote(path, safe="/()!*")


def href_between(start_file: str, target: str) -> str:
    """Return the URL that leads from one output file to another."""
    return _href_from(start_file[: start_file.rfind("/") + 1], target)


@lru_cache(maxsize=8192)
def _href_from(folder: str, target: str) -> str:
    return encode_path(relative_path(folder, target))


def with_extension(path: str, extension: str) -> str:
    """Replace the extension of a path. `extension` has no dot."""
    folder, slash, name = path.rpartition("/")
    return f"{folder}{slash}{name.rpartition('.')[0] or name}.{extension}"
