"""Release numbers, which are ordered as dotted numbers and never by their place in the data."""

import re
from bisect import bisect_left
from functools import lru_cache

from docbuild.compat.model import UNSHIPPED, Browser, Release

RANGED = "≤"
PREVIEW = "preview"

VersionKey = tuple[int, ...]


@lru_cache(maxsize=8192)
def version_key(version: str) -> VersionKey:
    """Make a key to sort versions by. `1` equals `1.0`, and the preview comes after every release."""
    if version == PREVIEW:
        return (1 << 40,)
    numbers = [int(number) for number in re.findall(r"[0-9]{1,9}", version)]
    while numbers and not numbers[-1]:
        numbers.pop()
    return tuple(numbers)


class Platform:
    """A browser, or whatever else has releases, with those releases in order."""

    def __init__(self, name: str, browser: Browser) -> None:
        self.id = name
        self.browser = browser
        self.versions = sorted(browser.releases, key=version_key)
        self._keys = [version_key(version) for version in self.versions]
        statuses = [browser.releases[version].status for version in self.versions]
        current = [position for position, status in enumerate(statuses) if status == "current"]
        shipped = [position for position, status in enumerate(statuses) if status not in UNSHIPPED]
        # The position of the newest release that people use, or -1.
        self.current = max(current or shipped, default=-1)

    def position(self, version: str) -> int:
        """Find the index in `versions` of the release, or of the first one after it."""
        return bisect_left(self._keys, version_key(version))

    def release(self, version: str | bool | None) -> Release | None:
        if not isinstance(version, str):
            return None
        position = self.position(version)
        is_listed = position < len(self._keys) and self._keys[position] == version_key(version)
        return self.browser.releases[self.versions[position]] if is_listed else None

    def is_upcoming(self, version: str | bool | None) -> bool:
        release = self.browser.releases.get(str(version))
        return version == PREVIEW or (release is not None and release.status in UNSHIPPED)

    def last_before(self, removed: str) -> str:
        """Work out the `version_last` that goes with a `version_removed`."""
        if removed not in self.browser.releases:
            return removed
        return self.versions[max(self.position(removed) - 1, 0)]

    def label(self, version: str) -> str:
        """Write a version for a reader."""
        if version == PREVIEW:
            return self.browser.preview_name or "Preview"
        return re.sub(r"(\.0)+$", "", version)
