"""Put version names in order, and tell releases from prereleases. The numbers are read by `packaging`."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from packaging.version import InvalidVersion, Version

_PREFIX_AND_NUMBER = re.compile(r"(?P<prefix>\D*?)v?(?P<number>\d.*)")
_TOKEN = re.compile(r"\d+|[a-z]+|.")
# Words that mark a prerelease. `packaging` knows only some, and those only right after the number.
_PRERELEASE_WORD = re.compile(
    r"(?<![a-z])(?:alpha|beta|rc|cr|pre|preview|prerelease|dev|next|snapshot|nightly|canary|insiders?|ctp|ea|m(?=\d)"
    r"|milestone|experimental|unstable|draft)(?![a-z])"
)


class _ParsedName(NamedTuple):
    """A name such as `release-2.1-lts`, in three parts."""

    prefix: str
    # None if the name has no number.
    number: Version | None
    suffix: str

    @property
    def is_release(self) -> bool:
        if self.number is None or self.number.is_prerelease:
            return False
        return not _PRERELEASE_WORD.search(f"{self.prefix} {self.suffix}")


def sort_key(name: str) -> tuple[object, ...]:
    """Sort plain numbers from low to high, and after them the names that start with a word, such as `dev`."""
    parsed = _parse(name)
    number = parsed.number or Version("0")
    if not (parsed.is_release or number.is_prerelease):
        # As in `2.0-nightly`, which comes before every other form of 2.0.
        number = Version(f"{number.base_version}.dev0")
    suffix = re.sub(r"\d+", lambda digits: digits[0].zfill(64), parsed.suffix)
    return parsed.prefix, number, suffix, name


def highest_release(names: Iterable[str]) -> str | None:
    """Return the highest name that is no prerelease. `2.0` beats `release-3.0`, and that beats `pr-12`."""

    def rank(name: str) -> tuple[object, ...]:
        parsed = _parse(name)
        return parsed.prefix == "", parsed.prefix == "" or "." in name, parsed.number, sort_key(name)

    return max((name for name in names if _parse(name).is_release), key=rank, default=None)


def _parse(name: str) -> _ParsedName:
    parts = _PREFIX_AND_NUMBER.fullmatch(name.lower())
    if parts is None:
        return _ParsedName(name.lower(), None, "")
    # The number is the longest start that is a version. Its first digits always are one.
    tokens = _TOKEN.findall(parts["number"])
    end = len(tokens)
    while not _is_version("".join(tokens[:end])):
        end -= 1
    return _ParsedName(parts["prefix"], Version("".join(tokens[:end])), "".join(tokens[end:]))


def _is_version(text: str) -> bool:
    try:
        Version(text)
    except InvalidVersion:
        return False
    return True
