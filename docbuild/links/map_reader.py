"""Read another site's xref map, in whichever form it comes."""

import io
import posixpath
import re
import zlib
from typing import Any

import msgspec
from msgspec import Struct

from docbuild.diagnostics.finding import Finding, FindingError, FindingSink
from docbuild.formats.json_reader import repeated_key_findings
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.text import decode
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.system.compression import UnpacksTooLarge, decompress
from docbuild.system.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES

MAIN_MEMBER = "xrefmap.yml"
_MAX_CHECKED_CHARACTERS = 2_000_000
_INVENTORY_LINE = re.compile(r"(.*?\S)\s++([^\s:]++:\S++)\s++-?\d++\s(\S*+)\s++(.*)")


class XrefMap(Struct):
    """The uids of another site."""

    entries: list[dict[str, Any]]
    base_url: str = ""
    hrefs_are_final: bool = False
    # The prefix of the uids, and the URL or path of the map that has them.
    redirections: tuple[tuple[str, str], ...] = ()
    # The first line that is not UTF-8, or 0.
    guessed_at: int = 0
    # What to say of the first key that is written twice, or "".
    repeat: str = ""


def is_archive(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_map(data: bytes, member: str = MAIN_MEMBER) -> XrefMap:
    """Read a map in YAML or JSON, packed or not, or a Sphinx inventory. Raises ValueError.

    The form is told from the content, since a URL need not have an extension.
    """
    data = _unzip(data, member) if is_archive(data) else decompress(data)
    if data.startswith(b"# Sphinx inventory version 2"):
        return _read_inventory(data)
    text, guessed_at = decode(data)
    repeats: list[Finding] = []
    whole = _parse(text, repeats.append)
    if not isinstance(whole, dict) or not ({"references", "redirections"} & whole.keys()):
        raise ValueError("it has no `references`")
    entries = whole.get("references") or []
    redirections = whole.get("redirections") or []
    if not isinstance(entries, list) or not isinstance(redirections, list):
        raise ValueError("`references` and `redirections` must be lists")
    return XrefMap(
        entries=[entry for entry in entries if isinstance(entry, dict) and isinstance(entry.get("uid"), str)],
        base_url=str(whole.get("baseUrl") or ""),
        hrefs_are_final=whole.get("hrefUpdated") is True,
        guessed_at=guessed_at,
        repeat=f"on line {place.line}, {repeats[0].message}" if repeats and (place := repeats[0].location) else "",
        redirections=tuple(
            (str(redirection.get("uidPrefix") or ""), str(redirection["href"]))
            for redirection in redirections
            if isinstance(redirection, dict) and redirection.get("href")
        ),
    )


def _unzip(data: bytes, member: str) -> bytes:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            facts = archive.getinfo(posixpath.normpath(member))
            if facts.file_size > MAX_UNPACKED_BYTES:
                raise UnpacksTooLarge(f"it unpacks to over {MAX_UNPACKED_BYTES >> 20} MB")
            # The stated size may be false, and `zipfile` can stop at it only for these methods.
            if facts.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("the archive is packed by another method than deflate")
            with archive.open(facts) as stream:
                return b"".join(iter(lambda: stream.read(1 << 20), b""))
    except KeyError:
        raise ValueError(f"the archive has no `{member}`") from None
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise ValueError(f"the archive is damaged: {error}") from None


def _parse(text: str, report_repeat: FindingSink) -> Any:
    if re.match(r'\s*\{\s*"', text):
        try:
            value = msgspec.json.decode(text)
        except msgspec.DecodeError as error:
            raise ValueError(str(error)) from None
        # A larger map is a program's work, and looking through it would take far longer than reading it.
        if len(text) <= _MAX_CHECKED_CHARACTERS:
            for finding in repeated_key_findings(text, ""):
                report_repeat(finding)
        return value
    try:
        parsed = parse_yaml(text, "", report=report_repeat)
    except FindingError as failure:
        place = failure.finding.location
        raise ValueError(f"{failure}, on line {place.line if place else 1}") from None
    entries = parsed.value.get("references") if isinstance(parsed.value, dict) else None
    if parsed.spellings is not None and isinstance(entries, list):
        for entry in entries:
            if isinstance(entry, dict):
                _keep_names_as_text(entry, parsed)
    return parsed.value


def _keep_names_as_text(entry: dict[str, Any], parsed: ParsedFile) -> None:
    """Undo YAML's reading of a name such as `1.10` or `true` as a number or a boolean."""
    for key in ("uid", "name", "fullName"):
        if key in entry:
            entry[key] = parsed.raw_scalar(entry, key)


def _read_inventory(data: bytes) -> XrefMap:
    unpacker = zlib.decompressobj()
    try:
        unpacked = unpacker.decompress(data.split(b"\n", 4)[-1], MAX_FILE_BYTES + 1)
    except zlib.error as error:
        raise ValueError(f"the inventory is damaged: {error}") from None
    if len(unpacked) > MAX_FILE_BYTES:
        raise UnpacksTooLarge(f"it unpacks to over {MAX_FILE_BYTES >> 20} MB")
    if not unpacker.eof:
        raise ValueError("the inventory is cut short")
    entries = []
    for line in unpacked.decode().splitlines():
        found = _INVENTORY_LINE.fullmatch(line)
        if not found:
            continue
        name, role, href, title = found.groups()
        if href.endswith("$"):
            href = href[:-1] + name
        entries.append({"uid": name, "name": name if title == "-" else title, "href": href, "type": role})
    # One name may be a module and a label too; the code object is what an author means.
    return XrefMap(sorted(entries, key=lambda entry: entry["type"].startswith("std:")))
