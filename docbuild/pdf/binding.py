"""Bind printed chapters into one PDF, with its bookmarks, its links and its tags. One chapter is read at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from docbuild import __version__
from docbuild.pdf.built_site import BuiltSite
from docbuild.pdf.margins import Margins, PrintMargins
from docbuild.pdf.outline import Entry, Pagination, Place
from docbuild.pdf.page_cache import Chapter, anchor_name
from docbuild.pdf.pdf_file import PdfFile, array, dictionary, reference, text_string
from docbuild.pdf.source_pdf import SourcePdf
from docbuild.pdf.structure import StructureTree

_MARGINS_FORM = "DocbuildMargins"


class Section(NamedTuple):
    """A chapter at its place in a book."""

    chapter: Chapter
    file: Path
    # The cover and the contents have no header and no footer.
    has_margins: bool


@dataclass(frozen=True)
class Book:
    title: str
    language: str
    sections: Sequence[Section]
    entries: list[Entry]
    pagination: Pagination

    @property
    def sheet_count(self) -> int:
        return sum(section.chapter.sheets for section in self.sections)


def bind(
    book: Book, site: BuiltSite, print_margins: PrintMargins, target: Path, progress: Callable[[int], None]
) -> None:
    """Write a book to `target`. `progress` is told how many sections are done."""
    with target.open("wb") as stream:
        binder = _Binder(book, site, PdfFile(stream), print_margins)
        for done, section in enumerate(book.sections, 1):
            binder.add_section(section)
            progress(done)
        binder.finish()


class _Binder:
    def __init__(self, book: Book, site: BuiltSite, file: PdfFile, print_margins: PrintMargins) -> None:
        self._book = book
        self._site = site
        self._file = file
        self._page_tree = file.reserve()
        # The sheets are numbered first, so that a link can name one that is still to come.
        self._first_sheet_object = file.reserve(book.sheet_count)
        self._sheets_done = 0
        self._structure = StructureTree(file)
        self._margins = Margins(file, print_margins, book.sheet_count)
        # A sheet's own drawing goes between these two. To a screen reader, the margins are no content.
        self._before_sheet = file.add_stream(b"q\n")
        self._after_sheet = file.add_stream(b"\nQ /Artifact BMC /%s Do EMC" % _MARGINS_FORM.encode())

    def add_section(self, section: Section) -> None:
        source = SourcePdf(section.file.read_bytes(), self._file)
        first_sheet = self._sheets_done
        for sheet, page in enumerate(source.reader.pages, first_sheet):
            source.leave_out(page, self._first_sheet_object + sheet)
        key_offset = self._structure.add_chapter(source)
        for sheet, page in enumerate(source.reader.pages, first_sheet):
            for link in page.get("/Annots", ()):
                self._add_link(source, link.get_object(), section.chapter, first_sheet, key_offset)
            self._add_sheet(source, page, sheet, key_offset, section.has_margins)
        source.copy_the_rest()
        self._sheets_done += section.chapter.sheets

    def _add_sheet(self, source: SourcePdf, page: Any, sheet: int, key_offset: int, has_margins: bool) -> None:
        entries = source.entries(page) | {"Parent": reference(self._page_tree)}
        if "/StructParents" in page:
            entries["StructParents"] = page["/StructParents"] + key_offset
        if has_margins:
            form = self._margins.form_of(sheet, (float(page.mediabox.width), float(page.mediabox.height)))
            resources = page["/Resources"]
            forms = source.entries(resources["/XObject"]) if "/XObject" in resources else {}
            forms[_MARGINS_FORM] = reference(form)
            entries["Resources"] = dictionary(**source.entries(resources) | {"XObject": dictionary(**forms)})
            own_drawing = entries.get("Contents", b"").strip(b"[]")
            entries["Contents"] = array([reference(self._before_sheet), own_drawing, reference(self._after_sheet)])
        self._file.write(self._first_sheet_object + sheet, dictionary(**entries))

    def _add_link(self, source: SourcePdf, link: Any, chapter: Chapter, first_sheet: int, key_offset: int) -> None:
        """Copy a link, and point it at its place in the book or on the web. With neither, it leads nowhere."""
        entries = source.entries(link) | {"A": None, "Dest": None}
        if "/StructParent" in link:
            entries["StructParent"] = link["/StructParent"] + key_offset
        if "/Dest" in link:
            sheet, height = chapter.anchors.get(anchor_name(link["/Dest"]), (0, None))
            entries |= self._action(Place(first_sheet + sheet, height), "")
        elif "/A" in link and "/URI" in link["/A"]:
            url = str(link["/A"]["/URI"])
            entries |= self._action(self._book.pagination.place_of(url), url)
        self._file.write(source.take_over(link), dictionary(**entries))

    def _action(self, place: Place | None, url: str) -> dict[str, bytes]:
        """Give the entries that make a link or a bookmark lead to a place, or else to a URL."""
        if place:
            height = b"null" if place.height is None else b"%.2f" % place.height
            return {
                "Dest": array([reference(self._first_sheet_object + place.sheet), b"/XYZ null", height, b"null"])
            }
        public_url = self._site.public_url(self._site.after_redirects(url)) if url else None
        return {"A": dictionary(S=b"/URI", URI=text_string(public_url))} if public_url else {}

    def _add_bookmarks(self, entries: list[Entry], parent: int) -> dict[str, Any]:
        """Write the bookmarks of sibling entries, and give what their parent must say of them."""
        if not entries:
            return {}
        first = self._file.reserve(len(entries))
        last = first + len(entries) - 1
        for number, entry in enumerate(entries, first):
            bookmark = dictionary(
                Title=text_string(entry.name),
                Parent=reference(parent),
                Prev=reference(number - 1) if number > first else None,
                Next=reference(number + 1) if number < last else None,
                **self._action(self._book.pagination.place_of_entry(entry), entry.url),
                **self._add_bookmarks(entry.children, number),
            )
            self._file.write(number, bookmark)
        # A negative count says that they are folded.
        return {"First": reference(first), "Last": reference(last), "Count": -len(entries)}

    def finish(self) -> None:
        book = self._book
        file = self._file
        sheets = array(reference(self._first_sheet_object + sheet) for sheet in range(book.sheet_count))
        file.write(self._page_tree, dictionary(Type=b"/Pages", Count=book.sheet_count, Kids=sheets))
        outline = file.reserve()
        top_bookmarks = self._add_bookmarks(book.entries, outline) | {"Count": len(book.entries)}
        file.write(outline, dictionary(Type=b"/Outlines", **top_bookmarks))
        catalog = dictionary(
            Type=b"/Catalog",
            Pages=reference(self._page_tree),
            Outlines=reference(outline),
            PageMode=b"/UseOutlines",
            StructTreeRoot=reference(self._structure.finish()),
            MarkInfo=dictionary(Marked=b"true"),
            Lang=text_string(book.language) if book.language else None,
            ViewerPreferences=dictionary(DisplayDocTitle=b"true"),
        )
        info = dictionary(Title=text_string(book.title), Producer=text_string(f"docbuild {__version__}"))
        file.finish(file.add(catalog), file.add(info))
