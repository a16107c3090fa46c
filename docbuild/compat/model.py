"""Compatibility records, with the field names of the published data."""

from typing import Literal

from msgspec import Struct

CORE_BROWSERS = ("chrome", "chrome_android", "edge", "firefox", "firefox_android", "safari", "safari_ios")
UNSHIPPED = ("beta", "nightly", "planned")
# Starts the tag by which `compat export` names a browser that the old record did not list.
UNLISTED_TAG = "unlisted:"


def as_list(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value


class Flag(Struct, frozen=True):
    """A setting that a user must change before the feature works."""

    name: str
    type: str = "preference"
    value_to_set: str = ""


class Statement(Struct, frozen=True, omit_defaults=True):
    """What one browser did with a feature, over one span of releases."""

    # A release, or True if the release is not known, False for no support, and None if nothing is known.
    version_added: str | bool | None
    # The first release without the feature, and the last release with it.
    version_removed: str | bool | None = None
    version_last: str | bool | None = None
    prefix: str = ""
    alternative_name: str = ""
    flags: list[Flag] = []
    partial_implementation: bool = False
    notes: str | list[str] = []
    impl_url: str | list[str] = []

    @property
    def is_qualified(self) -> bool:
        """Whether it speaks of something less than the feature under its own name."""
        return bool(self.prefix or self.alternative_name or self.flags or self.partial_implementation)


class Status(Struct, frozen=True):
    experimental: bool = False
    standard_track: bool = True
    deprecated: bool = False

    @property
    def names(self) -> list[str]:
        """What is worth a warning, by the names that templates know."""
        applies = {
            "experimental": self.experimental,
            "deprecated": self.deprecated,
            "nonStandard": not self.standard_track,
        }
        return [name for name in applies if applies[name]]


_USUAL_STATUS = Status()


class Matches(Struct, frozen=True):
    """How a tool recognises a feature in source code."""

    keywords: list[str] = []
    regex_token: str = ""
    regex_value: str = ""


class CompatRecord(Struct, frozen=True):
    """The `__compat` of one feature."""

    support: dict[str, Statement | list[Statement] | Literal["mirror"]]
    description: str = ""
    mdn_url: str = ""
    spec_url: str | list[str] = []
    status: Status | None = None
    matches: Matches | None = None
    tags: list[str] = []
    source_file: str = ""


class Release(Struct, frozen=True):
    status: str = "retired"
    release_date: str = ""
    release_notes: str = ""
    engine: str = ""
    engine_version: str = ""


class Browser(Struct, frozen=True):
    """The record of a browser, or of any other platform that has releases."""

    name: str
    type: str = ""
    upstream: str = ""
    preview_name: str = ""
    pref_url: str = ""
    accepts_flags: bool = True
    accepts_webextensions: bool = True
    releases: dict[str, Release] = {}


class Feature(Struct, frozen=True):
    """A node of the tree. One that only groups others has no record."""

    path: tuple[str, ...]
    record: CompatRecord | None
    # In 2017 and 2021 a browser that a record leaves out is unknown. Since then it lacks the feature.
    is_old: bool = False

    @property
    def id(self) -> str:
        return ".".join(self.path)

    @property
    def status(self) -> Status:
        if self.record and self.record.status:
            return self.record.status
        return _USUAL_STATUS

    def statements(self, browser: str) -> list[Statement]:
        """List what the record says of the browser. There is always at least one statement."""
        support = self.record.support.get(browser) if self.record else None
        if isinstance(support, Statement):
            return [support]
        if support and isinstance(support, list):
            return support
        return [Statement(None if self.is_old else False)]
