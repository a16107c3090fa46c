"""The uids of other sites. Each map is indexed once, in SQLite, under the digest of its content."""

import os
import posixpath
import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import msgspec
from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.links.map_reader import MAIN_MEMBER, XrefMap, is_archive, read_map
from docbuild.links.uids import Uid
from docbuild.links.urls import is_absolute
from docbuild.project.model import Project
from docbuild.system.compression import UnpacksTooLarge
from docbuild.system.limits import MAX_UNPACKED_BYTES
from docbuild.system.serialization import digest

_FORMAT = 2
_MAX_REDIRECTIONS = 8


class IndexedMap(Struct, frozen=True):
    """An xref map whose uids are in the SQLite database `file`."""

    file: str
    base_url: str
    # Only the uids that start with all of these are looked for here.
    prefixes: tuple[str, ...]


class _Header(Struct):
    base_url: str
    hrefs_are_final: bool
    redirections: list[tuple[str, str]]
    guessed_at: int
    repeat: str = ""


def index_maps(project: Project, folder: Path, report: FindingSink) -> list[IndexedMap]:
    """Index the project's maps and those they redirect to. Returns them in the order of searching."""
    maps: list[IndexedMap] = []
    for named in project.xref_maps:
        indexer = _Indexer(project.root, folder, named.location, report)
        maps += indexer.index(named.value, MAIN_MEMBER, (), project.xref_base_urls.get(named.value, ""))
    for unused in {str(file) for file in folder.glob("*.index")} - {indexed.file for indexed in maps}:
        with suppress(OSError):
            os.unlink(unused)
    return maps


class _Indexer:
    """Indexes one map that the config names, and follows its redirections."""

    def __init__(self, root: Path, folder: Path, location: Location | None, report: FindingSink) -> None:
        self._root = root
        self._folder = folder
        self._location = location
        self._report = report
        self._seen: set[tuple[str, str, tuple[str, ...]]] = set()

    def index(self, name: str, member: str, prefixes: tuple[str, ...], base_url: str) -> Iterator[IndexedMap]:
        visit = name, member, tuple(sorted(set(prefixes)))
        if visit in self._seen or len(prefixes) > _MAX_REDIRECTIONS:
            return
        self._seen.add(visit)
        try:
            data, last_name = self._read(name)
            file = self._folder / f"{digest([_FORMAT, digest(data), member])}.index"
            header = _read_header(file) or _write_index(file, read_map(data, member))
        except (OSError, ValueError, sqlite3.Error) as error:
            why = getattr(error, "strerror", None) or error
            message = f"cannot read the xref map `{_public(name)}`: {why}"
            code = codes.TOO_LARGE if isinstance(error, UnpacksTooLarge) else codes.XREF_MAP_UNAVAILABLE
            self._report(code.at(self._location, message, "links to its uids stay unresolved"))
            return
        if header.guessed_at:
            message = f"the xref map `{_public(name)}` is not UTF-8; the odd bytes were read as Windows-1252"
            advice = f"save it as UTF-8; the first of them is on line {header.guessed_at}"
            self._report(codes.INVALID_ENCODING.at(self._location, message, advice))
        if header.repeat:
            # Another site's map is not this site's to mend.
            make_finding = codes.DUPLICATE_KEY.suggestion if _is_url(name) else codes.DUPLICATE_KEY.at
            self._report(make_finding(self._location, f"in the xref map `{_public(name)}`, {header.repeat}"))
        own_base = header.base_url.strip() or (urljoin(_public(last_name), ".") if _is_url(name) else "")
        yield IndexedMap(str(file), base_url or ("" if header.hrefs_are_final else own_base), prefixes)
        base_name = name if is_archive(data) else last_name
        for prefix, href in header.redirections:
            next_name, next_member = _redirected(base_name, member, href, is_archive(data))
            yield from self.index(next_name, next_member, (*prefixes, prefix), base_url)

    def _read(self, name: str) -> tuple[bytes, str]:
        """Return a map's content, and its name after any HTTP redirects."""
        if not _is_url(name):
            file = self._root / name.replace("\\", "/")
            if file.stat().st_size > MAX_UNPACKED_BYTES:
                raise UnpacksTooLarge(f"it is over {MAX_UNPACKED_BYTES >> 20} MB")
            return file.read_bytes(), name
        from docbuild.system.http import download

        data, fault, last_url = download(name, self._folder)
        if fault:
            message = f"cannot download `{_public(name)}`, so an earlier copy is used: {fault}"
            self._report(codes.XREF_MAP_STALE.at(self._location, message))
        return data, last_url


def _redirected(name: str, member: str, href: str, in_archive: bool) -> tuple[str, str]:
    """Return the map, and the member of it, that a redirection in the map `name` leads to."""
    if _is_url(href):
        return href, MAIN_MEMBER
    if in_archive:
        return name, posixpath.join(posixpath.dirname(member), href)
    if _is_url(name):
        # Whatever a downloaded map says, it must not lead to a file on this machine.
        return urljoin(name, urlsplit(href)._replace(scheme="").geturl()), MAIN_MEMBER
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), href)), MAIN_MEMBER


def _is_url(name: str) -> bool:
    return name.lower().startswith(("http://", "https://"))


def _public(name: str) -> str:
    """Return a map's URL without its password and its query, which may hold a token."""
    return re.sub(r"(?<=://)[^/]*@", "", name.partition("?")[0], count=1) if _is_url(name) else name


def _connect(file: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{file.as_uri()}?mode=ro&immutable=1", uri=True)


def _read_header(file: Path) -> _Header | None:
    with suppress(sqlite3.Error, msgspec.DecodeError, TypeError), closing(_connect(file)) as index:
        return msgspec.json.decode(index.execute("select value from header").fetchone()[0], type=_Header)
    return None


def _write_index(file: Path, xref_map: XrefMap) -> _Header:
    header = _Header(
        xref_map.base_url,
        xref_map.hrefs_are_final,
        list(xref_map.redirections),
        xref_map.guessed_at,
        xref_map.repeat,
    )
    temporary = file.with_suffix(f".{os.getpid()}.tmp")
    temporary.unlink(missing_ok=True)
    with closing(sqlite3.connect(temporary)) as index, index:
        index.executescript(
            "pragma journal_mode = off; create table header (value); create table uids (uid primary key, entry)"
        )
        rows = ((entry["uid"], msgspec.json.encode(entry)) for entry in xref_map.entries)
        index.executemany("insert or ignore into uids values (?, ?)", rows)
        index.execute("insert into header values (?)", [msgspec.json.encode(header)])
    temporary.replace(file)
    return header


class ExternalUids:
    """Looks uids up in the indexed maps. The first map that has a uid wins."""

    def __init__(self, maps: Sequence[IndexedMap]) -> None:
        self._maps = maps
        self._open: dict[str, sqlite3.Connection] = {}

    def __call__(self, uid: str) -> Uid | None:
        for indexed in self._maps:
            if all(map(uid.startswith, indexed.prefixes)) and (entry := self._find(indexed.file, uid)):
                _join_href(entry, indexed.base_url)
                return Uid(uid, entry)
        return None

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()

    def _find(self, file: str, uid: str) -> dict[str, object] | None:
        try:
            if file not in self._open:
                self._open[file] = _connect(Path(file))
            row = self._open[file].execute("select entry from uids where uid = ?", [uid]).fetchone()
            return msgspec.json.decode(row[0], type=dict[str, object]) if row else None
        except (sqlite3.Error, msgspec.DecodeError) as error:
            with suppress(OSError):
                os.unlink(file)
            message = f"the cached index of an xref map is damaged: {error}"
            raise codes.UNREADABLE_FILE.exception(None, message, "it has been removed; build again") from None


def _join_href(entry: dict[str, object], base_url: str) -> None:
    """Make an entry's `href` start at the map's site, unless it names a host of its own."""
    href = entry.get("href")
    if base_url and isinstance(href, str) and href and (href[0] == "/" or not is_absolute(href)):
        with suppress(ValueError):
            entry["href"] = urljoin(base_url, href)
