"""The record of what docbuild has put on a target, which is all that it may remove there."""

import re

import msgspec
from msgspec import Struct

from docbuild.publish.failure import failure
from docbuild.publish.stored import read_stored
from docbuild.publish.version_list import Version

RECORD = ".docbuild-published.json"
FORMAT = 1
_ADVICE = "restore it, or delete it: the files that it listed are then never removed"
_UNSAFE = re.compile(r"[\x00-\x1f\x7f\\]|(?:^|/)(?:\.{0,2}|\.git)(?:/|\Z)", re.I)


class Entry(Struct, frozen=True, omit_defaults=True):
    # The version or alias that the file belongs to.
    folder: str = ""
    # The folder that the page's canonical link names.
    canonical: str = ""
    # For a redirect page: where it leads.
    redirect: str = ""
    # On S3, whose listing shows neither: the content type and cache header, and for an object whose ETag is not its
    # MD5, both of those.
    type: str = ""
    cache: str = ""
    stamp: str = ""
    # The file is being removed. If that is cut short, the next run does it.
    leaving: bool = False


class RootSettings(Struct, frozen=True, omit_defaults=True, rename="camel"):
    """Those of the latest version, from which the files beside the versions are made."""

    base_url: str = ""
    host: str = ""
    clean_urls: bool = False


class Record(Struct, frozen=True):
    files: dict[str, Entry]
    root: RootSettings = RootSettings()
    # `versions.json` is made from this. Only the record is safe from two runs at once.
    versions: tuple[Version, ...] = ()

    @property
    def has_versions(self) -> bool:
        return any(entry.folder for entry in self.files.values())

    def encode(self) -> bytes:
        """With a line for each file, so that git can show and pack the difference."""
        encode = msgspec.json.encode
        lines = b",\n".join(encode(path) + b":" + encode(self.files[path]) for path in sorted(self.files))
        start = b'{"format":%d,"root":%b,"versions":%b,' % (FORMAT, encode(self.root), encode(self.versions))
        return start + b'"files":{\n%b\n}}\n' % lines


def is_safe(path: str) -> bool:
    """Whether the path stays within any target."""
    return not _UNSAFE.search(path)


def read_record(data: bytes | None) -> Record:
    """Raises FindingError."""
    record = Record({}) if data is None else read_stored(data, RECORD, Record, FORMAT, _ADVICE)
    for path in (*record.files, *(folder for each in record.versions for folder in each.folders)):
        if not is_safe(path) or path == RECORD:
            raise failure(f"`{RECORD}` on the target lists {path!r}, which is no file of a site", _ADVICE)
    return record
