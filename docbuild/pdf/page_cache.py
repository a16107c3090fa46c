"""Keep each printed page, and print it again only if a file that it loaded has changed."""

import hashlib
import io
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from msgspec import Struct
from pypdf import PdfReader

from docbuild.cache.store import Store
from docbuild.pdf.built_site import BuiltSite
from docbuild.pdf.printer import Printer
from docbuild.system.atomic_write import atomic_write
from docbuild.system.serialization import digest

_RECORD = "pdf"


class Chapter(Struct):
    """One page of the site, printed on one or more sheets."""

    # The digest of its PDF, which is also its name in the cache.
    name: str
    sheets: int
    # Where each anchor is: the sheet from 0, and the height on it in points.
    anchors: dict[str, tuple[int, float]]
    # The digest of each file that the page asked for, by output path. It is empty for a missing file.
    files: dict[str, str]
    language: str
    style_sheets: list[str]
    blocked_hosts: list[str]
    # Why a download from an allowed host failed, by the host.
    failed_hosts: dict[str, str]
    undrawn_diagrams: int
    is_settled: bool


class _Records(Struct):
    # By a digest of what was printed, and how.
    chapters: dict[str, Chapter] = {}
    # The name of each bound book, by a digest of all that went into it.
    books: dict[str, str] = {}


class PageCache:
    """The printed pages and the bound books in the cache's folder `pdf`. Its methods may raise OSError."""

    def __init__(self, store: Store, site: BuiltSite, printer: Callable[[], Printer], settings_key: str) -> None:
        """`printer` starts the browser when it is first called. `settings_key` stands for how pages are printed."""
        self._store = store
        self._site = site
        self._printer = printer
        self._settings_key = settings_key
        self._last: _Records = store.load_records(_RECORD, _Records) or _Records()
        self._current = _Records()
        self._lock = threading.Lock()
        self.folder = store.folder / "pdf"
        # A link committed in this place must not make a build write, or prune, somewhere else.
        if self.folder.is_symlink():
            raise OSError("the cache's folder `pdf` is a link")
        self.folder.mkdir(exist_ok=True)

    def file_of(self, name: str) -> Path:
        return self.folder / f"{name}.pdf"

    def chapter(self, url: str, *, background: bool, html: str | None = None) -> Chapter:
        """Give the printed page at a URL, or `html` as if it were there. Threads may share this."""
        key = digest([self._settings_key, url, background, html])
        chapter = self._current.chapters.get(key) or self._last.chapters.get(key)
        if chapter is None or not self._is_current(chapter):
            chapter = self._print(url, background, html)
        self._current.chapters[key] = chapter
        return chapter

    def book(self, key: str, bind: Callable[[Path], None]) -> Path:
        """Give the file of the book with this key. If there is none, `bind` is called to write it."""
        name = self._last.books.get(key)
        if name is None or not self._is_intact(name):
            draft = self.folder / "draft"
            draft.unlink(missing_ok=True)
            bind(draft)
            name = _digest_of_file(draft)
            draft.replace(self.file_of(name))
        self._current.books[key] = name
        return self.file_of(name)

    def save(self, *, is_complete: bool) -> None:
        """Record what was printed. After a complete run, all that it did not use is deleted."""
        records = self._current
        if not is_complete:
            records = _Records(self._last.chapters | records.chapters, self._last.books | records.books)
        self._store.save_records(_RECORD, records)
        in_use = {*records.books.values(), *(chapter.name for chapter in records.chapters.values())}
        with suppress(OSError):
            for file in self.folder.iterdir():
                if file.stem not in in_use:
                    file.unlink()

    def _is_current(self, chapter: Chapter) -> bool:
        if chapter.failed_hosts or not self._is_intact(chapter.name):
            return False
        return all(self._site.digest_of(path) == expected for path, expected in chapter.files.items())

    def _is_intact(self, name: str) -> bool:
        file = self.file_of(name)
        return os.path.isfile(file) and _digest_of_file(file) == name

    def _print(self, url: str, background: bool, html: str | None) -> Chapter:
        with self._lock:
            printer = self._printer()
        page = printer.print_page(url, background=background, html=html)
        name = _digest_of_stream(io.BytesIO(page.pdf))
        with self._lock:
            atomic_write(self.file_of(name), page.pdf)
        reader = PdfReader(io.BytesIO(page.pdf))
        return Chapter(
            name=name,
            sheets=len(reader.pages),
            anchors=_anchors(reader),
            files={path: self._site.digest_of(path) for path in page.traffic.paths.copy()},
            language=page.facts["language"],
            style_sheets=page.facts["styleSheets"],
            blocked_hosts=sorted(page.traffic.blocked_hosts),
            failed_hosts=page.traffic.failed_hosts,
            undrawn_diagrams=page.facts["undrawnDiagrams"],
            is_settled=page.is_settled,
        )


def anchor_name(destination: str) -> str:
    """Give the id of an element from the name that the browser gave its destination."""
    return unquote(destination.removeprefix("/"))


def _anchors(reader: PdfReader) -> dict[str, tuple[int, float]]:
    anchors = {}
    for name, destination in reader.named_destinations.items():
        sheet = reader.get_destination_page_number(destination)
        if sheet is not None:
            anchors[anchor_name(name)] = sheet, float(destination.top or 0)
    return anchors


def _digest_of_file(file: Path) -> str:
    with file.open("rb") as stream:
        return _digest_of_stream(stream)


def _digest_of_stream(stream: io.BufferedIOBase) -> str:
    # A book may be too large to read at once.
    return hashlib.file_digest(stream, "sha256").hexdigest()[:32]
