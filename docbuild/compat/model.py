"""Compatibility records, with the field names of the published data."""

from msgspec import Struct


def as_list(value: str | list[str]) -> list[str]:
    return [value] if isinstance(value, str) else value


class Flag(Struct, frozen=True):
    name: str
    type: str = "preference"
    value_to_set: str = ""


class Statement(Struct, frozen=True):
    version_added: str | bool | None
    version_removed: str | bool | None = None
    version_last: str | bool | None = None
    prefix: str = ""
    alternative_name: str = ""
    flags: list[Flag] = []
    partial_implementation: bool = False
    notes: str | list[str] = []
    impl_url: str | list[str] = []


class Status(Struct, frozen=True):
    experimental: bool = False
    standard_track: bool = True
    deprecated: bool = False


class Record(Struct, frozen=True):
    support: dict[str, Statement | list[Statement]]
    description: str = ""
    mdn_url: str = ""
    status: Status = Status()

    def statements(self, browser: str) -> list[Statement]:
        support = self.support.get(browser)
        return [support] if isinstance(support, Statement) else support or [Statement(False)]


class Release(Struct, frozen=True):
    status: str = "retired"
    release_date: str = ""


class Browser(Struct, frozen=True):
    name: str
    type: str = ""
    preview_name: str = "Preview"
    accepts_webextensions: bool = False
    releases: dict[str, Release] = {}


class Feature(Struct, frozen=True):
    """A node of the tree. One that only groups others has no record."""

    id: str
    record: Record | None
    children: list["Feature"]
