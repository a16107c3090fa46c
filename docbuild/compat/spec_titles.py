"""The titles of specifications, from the W3C's `web-specs` package."""

from collections.abc import Iterator
from pathlib import Path

import msgspec
from msgspec import Struct

from docbuild.compat.files import MAX_BYTES
from docbuild.compat.package import SPECS_PACKAGE, find_package
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.formats.reading import read_bounded
from docbuild.links.placeholders import strip_markers


class _Edition(Struct, rename="camel"):
    url: str = ""
    alternate_urls: list[str] = []


class _Series(Struct, rename="camel"):
    """The levels of one specification. Its URLs lead to whichever is current."""

    current_specification: str = ""
    nightly_url: str = ""
    release_url: str = ""


class _Entry(Struct):
    url: str
    title: str
    shortname: str = ""
    nightly: _Edition = msgspec.field(default_factory=_Edition)
    release: _Edition = msgspec.field(default_factory=_Edition)
    series: _Series = msgspec.field(default_factory=_Series)


class SpecificationTitles:
    """Looks titles up by URL. Without the package it knows none. Raises FindingError if the package is damaged."""

    def __init__(self, root: Path) -> None:
        self._titles: dict[str, str] = {}
        folder = find_package(SPECS_PACKAGE, root)
        if folder is None:
            return
        for url, title in _urls_and_titles(_read(folder / "index.json")):
            if url:
                self._titles.setdefault(_normalise(url), strip_markers(title))

    def title_of(self, url: str) -> str:
        """Give the title of the specification that the URL is, or is a page of. It is empty if that is unknown."""
        key = _normalise(url)
        while key and key not in self._titles:
            key = key.rpartition("/")[0]
        return self._titles.get(key, "")


def _read(file: Path) -> list[_Entry]:
    try:
        return msgspec.json.decode(read_bounded(file, SPECS_PACKAGE, None, MAX_BYTES), type=list[_Entry])
    except (OSError, ValueError, RecursionError, FindingError, msgspec.DecodeError) as error:
        message = f"cannot read the package `{SPECS_PACKAGE}`, so specifications have no titles: {error}"
        raise codes.SPECIFICATION_TITLES_MISSING.exception(
            None, message, f"install or fetch {file} again"
        ) from None


def _urls_and_titles(entries: list[_Entry]) -> Iterator[tuple[str, str]]:
    """Yield every URL of every specification. Where two share one, the one with the better claim comes first."""
    for entry in entries:
        if entry.shortname == entry.series.current_specification:
            yield entry.series.nightly_url, entry.title
            yield entry.series.release_url, entry.title
    for entry in entries:
        for url in (entry.url, entry.nightly.url, entry.release.url, *entry.nightly.alternate_urls):
            yield url, entry.title


def _normalise(url: str) -> str:
    """Leave out what differs between URLs of one document."""
    document = url.partition("://")[2].partition("#")[0].partition("?")[0]
    return document.removeprefix("www.").removesuffix(".html").rstrip("/")
