"""Make the PDF of one TOC: print its pages, its cover and its contents, and bind them."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.engine.incremental import Progress
from docbuild.index.model import SiteIndex
from docbuild.links.urls import with_extension
from docbuild.pdf.binding import Book, Section, bind
from docbuild.pdf.browser import BrowserError
from docbuild.pdf.built_site import BuiltSite
from docbuild.pdf.contents_page import contents_page
from docbuild.pdf.outline import Entry, Pagination, entries_of, in_reading_order
from docbuild.pdf.page_cache import Chapter, PageCache
from docbuild.pdf.printer import Printer
from docbuild.project.metadata_values import is_true
from docbuild.render.pdf_plan import PlannedPdf
from docbuild.system.serialization import digest

_HTML_SUFFIXES = (".html", ".htm")
_DEFAULT_FOOTER = (
    '<div style="flex: 1; display: flex; justify-content: space-between; margin: 0 0.7in 0.1in; '
    'font: 8pt sans-serif; color: #555"><span class="title"></span>'
    '<span><span class="pageNumber"></span> / <span class="totalPages"></span></span></div>'
)
# More digits can make the contents longer, which moves every page. That settles at once in practice.
_MAX_PRINTS_OF_CONTENTS = 4


class MadeBook(NamedTuple):
    # In the cache.
    file: Path
    # By output path.
    chapters: dict[str, Chapter]
    sheet_count: int


@dataclass(frozen=True, kw_only=True)
class BookMaker:
    """Makes the books of one build. Its methods raise BrowserError, OSError or an error of pypdf."""

    site: BuiltSite
    index: SiteIndex
    cache: PageCache
    printer: Callable[[], Printer]
    # Gives the theme's interface text in a language.
    words: Callable[[str], Mapping[str, Any]]
    tabs: int
    progress: Progress
    report: FindingSink

    def make(self, pdf: PlannedPdf) -> MadeBook:
        tocs = self.index.groups[pdf.group].tocs if pdf.is_whole_site else []
        entries = entries_of(pdf.toc.items, self.site, {toc.output: toc for toc in tocs if toc != pdf.toc})
        cover_path = self._cover_path(pdf)
        chapters = self._print_pages([path for path in self._page_paths(entries, pdf) if path != cover_path], pdf)
        if not chapters:
            raise BrowserError("its TOC has no page that was built")
        first_chapter = next(iter(chapters.values()))
        words = self.words(first_chapter.language)
        title = str(pdf.settings.get("_appTitle") or pdf.settings.get("_appName") or words.get("siteName", ""))

        covers = {}
        if cover_path:
            # The query tells prepare_page.js that this is the cover.
            covers[cover_path] = self._print(f"{self.site.url_of(cover_path)}?cover", pdf)
        front = list(covers.values())
        if is_true(pdf.settings.get("pdfTocPage", True)):
            heading = str(words.get("contents", ""))
            write_contents = partial(contents_page, title, heading, entries, first_chapter)
            front.append(self._print_contents(pdf, chapters, _sheets_of(front), write_contents))

        sections = [Section(chapter, self.cache.file_of(chapter.name), False) for chapter in front]
        sections += [Section(chapter, self.cache.file_of(chapter.name), True) for chapter in chapters.values()]
        pagination = Pagination(self.site, chapters, _sheets_of(front))
        book = Book(title, first_chapter.language, sections, entries, pagination)
        return MadeBook(self._bind(book, pdf), covers | chapters, book.sheet_count)

    def _cover_path(self, pdf: PlannedPdf) -> str | None:
        """Give the output path of the cover, if the TOC names one that exists."""
        named = _output_path(pdf.settings.get("pdfCoverPage") or "")
        if not named or (self.site.has(named) and named.endswith(_HTML_SUFFIXES)):
            return named or None
        pages = [path for path in self.site.paths if path.endswith(_HTML_SUFFIXES)]
        page = with_extension(named, "html")
        advice = f"write `{page}`" if page in pages else did_you_mean(page, pages)
        message = f"the cover of `{pdf.output_path}` is left out: the site has no page `{named}`"
        advice = advice or "give its path from the site's root"
        self.report(codes.PDF_INCOMPLETE.at(Location(pdf.toc.source), message, advice))
        return None

    def _page_paths(self, entries: list[Entry], pdf: PlannedPdf) -> list[str]:
        """List the output path of each page once, in reading order."""
        paths = []
        for path in dict.fromkeys(self.site.path_of(entry.url) for entry in in_reading_order(entries)):
            if path is None or not path.endswith(_HTML_SUFFIXES):
                continue
            if self.site.has(path):
                paths.append(path)
            else:
                message = f"`{pdf.output_path}` lacks `{path}`, which was not built"
                self.report(codes.PDF_INCOMPLETE.at(Location(pdf.toc.source), message))
        return paths

    def _print(self, url: str, pdf: PlannedPdf, html: str | None = None) -> Chapter:
        return self.cache.chapter(url, background=is_true(pdf.settings.get("pdfPrintBackground")), html=html)

    def _print_pages(self, paths: list[str], pdf: PlannedPdf) -> dict[str, Chapter]:
        def print_page(path: str) -> Chapter:
            try:
                return self._print(self.site.url_of(path), pdf)
            except BrowserError as error:
                raise BrowserError(f"{error} (at `{path}`)") from None

        chapters = {}
        pool = ThreadPoolExecutor(self.tabs)
        try:
            for path, chapter in zip(paths, pool.map(print_page, paths), strict=True):
                chapters[path] = chapter
                self.progress("print", len(chapters), len(paths))
        finally:
            pool.shutdown(cancel_futures=True)
        return chapters

    def _print_contents(
        self, pdf: PlannedPdf, chapters: dict[str, Chapter], cover_sheets: int, write: Callable[[Pagination], str]
    ) -> Chapter:
        """Print the contents until the page numbers allow for the contents' own length."""
        url = self.site.url_of(with_extension(pdf.toc.dest, "pdf.html"))
        sheets = 1
        for _ in range(_MAX_PRINTS_OF_CONTENTS):
            contents = self._print(url, pdf, write(Pagination(self.site, chapters, cover_sheets + sheets)))
            if contents.sheets == sheets:
                break
            sheets = contents.sheets
        return contents

    def _bind(self, book: Book, pdf: PlannedPdf) -> Path:
        header = self._template(pdf.settings.get("pdfHeaderTemplate"), "")
        footer = self._template(pdf.settings.get("pdfFooterTemplate"), _DEFAULT_FOOTER)

        def print_margins(size: tuple[float, float], sheets: range) -> bytes:
            return self.printer().print_margins(book.title, header, footer, size, sheets, book.sheet_count)

        def write(target: Path) -> None:
            bind(
                book, self.site, print_margins, target, lambda done: self.progress("bind", done, len(book.sections))
            )

        sections = [(section.chapter.name, section.has_margins) for section in book.sections]
        key = digest([book.title, sections, book.entries, header, footer, self.site.links_key()])
        return self.cache.book(key, write)

    def _template(self, setting: object, default: str) -> str:
        """Give a header or a footer, which a TOC states as HTML or as the output path of a file."""
        if not isinstance(setting, str):
            return default
        content = self.site.read(_output_path(setting))
        return setting if content is None else content.decode("utf-8-sig", "replace")


def _output_path(setting: object) -> str:
    return str(setting).replace("\\", "/").removeprefix("~/").lstrip("/")


def _sheets_of(chapters: list[Chapter]) -> int:
    return sum(chapter.sheets for chapter in chapters)
