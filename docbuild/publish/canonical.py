"""Read and change the version that a page's canonical link names."""

import re

_LINK = re.compile(rb'(?<=<link rel="canonical" href=")[^"]*')


def canonical_folder(page: bytes, path: str) -> str | None:
    """Return the version's folder in a page's canonical link. `path` is the page's path within its version."""
    link = _LINK.search(page)
    if link is None:
        return None
    segments = link[0].split(b"/")
    distance = _distance_from_end(path)
    if len(segments) <= distance:
        return None
    return segments[-distance].decode(errors="replace")


def with_canonical_folder(page: bytes, path: str, folder: str) -> bytes:
    """Return the page with its canonical link pointing into another version's folder."""

    def change(link: re.Match[bytes]) -> bytes:
        segments = link[0].split(b"/")
        segments[-_distance_from_end(path)] = folder.encode()
        return b"/".join(segments)

    return _LINK.sub(change, page, 1) if canonical_folder(page, path) else page


def _distance_from_end(path: str) -> int:
    """Count the segments from the end of a page's URL back to its version's folder."""
    return len(path.split("/")) + 1
