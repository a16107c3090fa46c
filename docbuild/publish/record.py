"""The record of what docbuild has put on a target, which is all that it may remove there."""

import re

import msgspec
from msgspec import Struct

from docbuild.publish.failure import failure
from docbuild.publish.stored import read_stored
from docbuild.publish.version_list import Version, VersionList

RECORD = ".docbuild-published.json"
FORMAT = 1
_ADVICE = "restore it, or delete it: the files that it listed are then never removed"
_UNSAFE = re.compile(r"[\x00-\x1f\x7f\\]|(?:^|/)(?:\.{0,2}|\.git)(?:/|\Z)", re.I)


class FileRecord(Struct, frozen=True, omit_defaults=True):
    """What the record says of one published file."""

    # The version or alias that the file belongs to.
    folder: str = ""
    # The folder that the page's canonical link names.
    canonical: str = ""
    # For a redirect page: where it leads.
    redirect: str = ""
    # On S3: the content type and the cache header, which a listing does not show.
    type: str = ""
    cache: str = ""
    # On S3: the MD5 and the ETag of an object, if they differ.
    stamp: str = ""
    # The file is being removed. If that is cut short, the next run does it.
    leaving: bool = False


class RootSettings(Struct, frozen=True, omit_defaults=True, rename="camel"):
    """The settings of the latest version, from which the files beside the versions are made."""

    base_url: str = ""
    host: str = ""
    clean_urls: bool = False


class PublishRecord(Struct, frozen=True):
    """The content of `.docbuild-published.json`."""

    files: dict[str, FileRecord]
    root: RootSettings = RootSettings()
    # `versions.json` is made from this. Only the record is safe from two runs at once.
    versions: tuple[Version, ...] = ()

    @property
    def has_versions(self) -> bool:
        return any(entry.folder for entry in self.files.values())

    def encode(self) -> bytes:
        """Return the record as JSON with a line for each file, so that git can show and pack the difference."""
        encode = msgspec.json.encode
        lines = b",\n".join(encode(path) + b":" + encode(self.files[path]) for path in sorted(self.files))
        start = b'{"format":%d,"root":%b,"versions":%b,' % (FORMAT, encode(self.root), encode(self.versions))
        return start + b'"files":{\n%b\n}}\n' % lines


def is_safe(path: str) -> bool:
    """Whether the path stays within any target."""
    return not _UNSAFE.search(path)


def read_record(data: bytes | None) -> PublishRecord:
    """Parse a target's record; None is an empty one. Raises FindingError if it cannot be trusted."""
    record = PublishRecord({}) if data is None else read_stored(data, RECORD, PublishRecord, FORMAT, _ADVICE)
    for path in (*record.files, *VersionList(record.versions).folders):
        if not is_safe(path) or path == RECORD:
            raise failure(f"`{RECORD}` on the target lists {path!r}, which is no file of a site", _ADVICE)
    return record
