"""How long a browser may keep each file of a site."""

import re
from collections.abc import Iterable

FOR_A_YEAR = "public, max-age=31536000, immutable"
REVALIDATE = "public, max-age=0, must-revalidate"

_HASHED_FOLDER = re.compile(r"(?:.*/)?pagefind/(?:fragment|index|filter)/")
# Not images: `screen.20240131.png` has a date in its name, and may well be replaced.
_HASHED_FILE = re.compile(r"(?:\.[0-9a-f]{8,}\.(?:css|m?js|woff2?)|\.pf_meta)\Z")


def cache_control(path: str) -> str:
    """Return the Cache-Control header for an output path."""
    return FOR_A_YEAR if _HASHED_FOLDER.match(path) or _HASHED_FILE.search(path) else REVALIDATE


def hashed_places(paths: Iterable[str]) -> list[str]:
    """List the files whose name changes with their content. A whole folder of them is one entry, with a `/`."""
    places = set()
    for path in paths:
        if folder := _HASHED_FOLDER.match(path):
            places.add(folder[0])
        elif _HASHED_FILE.search(path):
            places.add(path)
    return sorted(places, key=lambda place: (not place.endswith("/"), place))
