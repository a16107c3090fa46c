"""The list of a target's versions, which the theme's picker reads too."""

import re
from collections.abc import Sequence

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from docbuild.publish.failure import failure
from docbuild.publish.stored import read_stored
from docbuild.publish.version_order import highest_release, sort_key

VERSIONS = "versions.json"
FORMAT = 1

_NAME = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9._-]{0,62}[A-Za-z0-9])?")
# The files beside the versions have such names.
_FILE_NAME = re.compile(r"cname|.*\.(?:html|json|xml|txt|yml|ico)", re.I)
_LATEST_ALIASES = ("latest", "stable")


class Version(Struct, frozen=True):
    """One published version. It has a folder of its own name, and a copy for each alias."""

    version: str
    aliases: tuple[str, ...] = ()
    # The URL of its first page, from its folder.
    home: str = ""

    @property
    def folders(self) -> tuple[str, ...]:
        return self.version, *self.aliases

    @property
    def lasting_folder(self) -> str:
        """The folder whose URLs stay the same from release to release, if it has one."""
        return next((alias for alias in _LATEST_ALIASES if alias in self.aliases), self.version)

    def without_aliases(self, aliases: Sequence[str]) -> "Version":
        return replace(self, aliases=tuple(alias for alias in self.aliases if alias not in aliases))


class VersionList(Struct, frozen=True):
    """The versions at a target."""

    # Names such as `dev` first, and then the numbers from high to low.
    versions: tuple[Version, ...]

    @property
    def folders(self) -> list[str]:
        """The names of all versions and aliases."""
        return [folder for version in self.versions for folder in version.folders]

    @property
    def latest(self) -> Version | None:
        """The version called `latest` or `stable`, or else the highest release, or else the first listed."""
        for alias in _LATEST_ALIASES:
            if version := self.owner(alias):
                return version
        if name := highest_release(version.version for version in self.versions):
            return self.owner(name)
        return self.versions[0] if self.versions else None

    def owner(self, folder: str) -> Version | None:
        """Return the version that has this name or alias."""
        return next((version for version in self.versions if folder in version.folders), None)

    def with_version(self, name: str, aliases: Sequence[str], home: str) -> "VersionList":
        """Return the list with a version added or replaced. Raises FindingError.

        The version keeps the aliases that it has, and takes the given ones from any other version.
        """
        existing = self.owner(name)
        if existing and existing.version != name:
            message = f"`{name}` is an alias of `{existing.version}`, so it cannot be a version"
            raise failure(message, "remove it first")
        names = {version.version for version in self.versions} | {name}
        for alias in aliases:
            if alias in names:
                raise failure(f"`{alias}` is a version, so it cannot be an alias")
        kept_aliases = existing.aliases if existing else ()
        versions = [version.without_aliases(aliases) for version in self.versions if version.version != name]
        versions.append(Version(name, tuple(sorted({*aliases, *kept_aliases})), home))
        _check_letter_case(VersionList(tuple(versions)).folders)
        versions.sort(key=lambda version: sort_key(version.version), reverse=True)
        return VersionList(tuple(versions))

    def without(self, name: str) -> "VersionList":
        """Return the list without a version and its aliases, or without one alias."""
        kept = [version for version in self.versions if version.version != name]
        return VersionList(tuple(version.without_aliases([name]) for version in kept))

    def encode(self) -> bytes:
        """Return the content of `versions.json`."""
        content = {"format": FORMAT, "latest": self.latest and self.latest.version, "versions": self.versions}
        return msgspec.json.format(msgspec.json.encode(content)) + b"\n"


def check_name(name: str) -> str:
    """Return the name if a version or an alias may have it as its folder. Raises ValueError."""
    if not _NAME.fullmatch(name):
        raise ValueError("use up to 64 letters, digits, `.`, `_` and `-`, with a letter or a digit at each end")
    if _FILE_NAME.fullmatch(name):
        raise ValueError(f"`{name}` could be the name of a file beside the versions")
    return name


def check_version_list(data: bytes) -> None:
    """Check that a `versions.json` is docbuild's, and so may be replaced. Raises FindingError."""
    read_stored(data, VERSIONS, VersionList, FORMAT, "delete it, and docbuild writes its own")


def _check_letter_case(folders: list[str]) -> None:
    spellings: dict[str, str] = {}
    for folder in folders:
        other = spellings.setdefault(folder.lower(), folder)
        if other != folder:
            raise failure(f"`{folder}` and `{other}` differ only in letter case, and some hosts mix them up")
