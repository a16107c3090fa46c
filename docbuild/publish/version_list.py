"""The list of a target's versions, which the theme's picker reads too."""

import re
from collections.abc import Sequence

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from docbuild.publish.failure import failure
from docbuild.publish.stored import read_stored

VERSIONS = "versions.json"
FORMAT = 1

_NAME = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9._-]{0,62}[A-Za-z0-9])?")
# The files beside the versions have such names.
_FILE_NAME = re.compile(r"cname|.*\.(?:html|json|xml|txt|yml|ico)", re.I)
_RELEASE = re.compile(r"v?(\d+(?:\.\d+)*)(.*)", re.I)
_PRERELEASE = re.compile(r"[._-]?(?:a|b|alpha|beta|rc|pre|preview|dev|next)(?![a-z])", re.I)
_LATEST_ALIASES = ("latest", "stable")


class Version(Struct, frozen=True):
    version: str
    aliases: tuple[str, ...] = ()
    # The address of its first page, from its folder.
    home: str = ""

    @property
    def folders(self) -> tuple[str, ...]:
        return self.version, *self.aliases

    @property
    def lasting_folder(self) -> str:
        """The folder whose addresses stay the same from release to release, if it has one."""
        return next((alias for alias in _LATEST_ALIASES if alias in self.aliases), self.version)


class VersionList(Struct, frozen=True):
    # Names such as `dev` first, and then the numbers from high to low.
    versions: tuple[Version, ...]

    @property
    def latest(self) -> Version | None:
        named = (each for name in _LATEST_ALIASES for each in self.versions if name in each.folders)
        releases = (each for each in self.versions if _is_release(each.version))
        return next(named, None) or next(releases, None) or next(iter(self.versions), None)

    def owner(self, folder: str) -> Version | None:
        return next((each for each in self.versions if folder in each.folders), None)

    def with_version(self, name: str, aliases: Sequence[str], home: str) -> "VersionList":
        """The version keeps the aliases it has, and takes the given ones from any other. Raises FindingError."""
        names = {each.version for each in self.versions} | {name}
        if (owner := self.owner(name)) and owner.version != name:
            raise failure(
                f"`{name}` is an alias of `{owner.version}`, so it cannot be a version", "remove it first"
            )
        if clash := next((alias for alias in aliases if alias in names), None):
            raise failure(f"`{clash}` is a version, so it cannot be an alias")
        others = [
            replace(each, aliases=tuple(alias for alias in each.aliases if alias not in aliases))
            for each in self.versions
            if each.version != name
        ]
        added = Version(name, tuple(sorted({*aliases, *(owner.aliases if owner else ())})), home)
        spellings: dict[str, str] = {}
        for folder in (folder for each in (*others, added) for folder in each.folders):
            if (other := spellings.setdefault(folder.lower(), folder)) != folder:
                raise failure(f"`{folder}` and `{other}` differ only in letter case, and some hosts mix them up")
        return VersionList(tuple(sorted((*others, added), key=lambda each: _rank(each.version), reverse=True)))

    def without(self, name: str) -> "VersionList":
        """`name` is a version, which takes its aliases with it, or one alias."""
        kept = (each for each in self.versions if each.version != name)
        return VersionList(
            tuple(replace(each, aliases=tuple(alias for alias in each.aliases if alias != name)) for each in kept)
        )

    def encode(self) -> bytes:
        whole = {"format": FORMAT, "latest": self.latest and self.latest.version, "versions": self.versions}
        return msgspec.json.format(msgspec.json.encode(whole)) + b"\n"


def check_name(name: str) -> str:
    """A version or an alias is the name of one folder. Raises ValueError."""
    if not _NAME.fullmatch(name):
        raise ValueError("use up to 64 letters, digits, `.`, `_` and `-`, with a letter or a digit at each end")
    if _FILE_NAME.fullmatch(name):
        raise ValueError(f"`{name}` could be the name of a file beside the versions")
    return name


def check_version_list(data: bytes) -> None:
    """Raises FindingError unless this file may be replaced."""
    read_stored(data, VERSIONS, VersionList, FORMAT, "delete it, and docbuild writes its own")


def _is_release(name: str) -> bool:
    found = _RELEASE.fullmatch(name)
    return found is not None and not _PRERELEASE.match(found[2])


def _rank(name: str) -> tuple[bool, list[int], bool, str]:
    found = _RELEASE.fullmatch(name)
    numbers = [int(number) for number in found[1].split(".")] if found else []
    while numbers[-1:] == [0]:
        numbers.pop()
    rest = re.sub(r"\d+", lambda digits: digits[0].zfill(64), found[2] if found else name)
    return not found, numbers, _is_release(name), f"{rest} {name}"
