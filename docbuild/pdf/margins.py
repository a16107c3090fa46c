"""Put the header and the footer on a book's sheets.

Chapters are printed before their sheet numbers are known. So the browser prints the margins by themselves, on
empty sheets, and each is laid over its sheet of the book.
"""

from collections.abc import Callable

from docbuild.pdf.pdf_file import PdfFile, array
from docbuild.pdf.source_pdf import SourcePdf

# The width and the height, in points.
SheetSize = tuple[float, float]
# Gives a PDF with the margins of the book's sheets in a range, which counts from 0.
PrintMargins = Callable[[SheetSize, range], bytes]

_SHEETS_AT_A_TIME = 500


class Margins:
    """Adds the margins of each sheet to the file as a form, which the sheet then draws."""

    def __init__(self, file: PdfFile, print_margins: PrintMargins, sheet_count: int) -> None:
        self._file = file
        self._print = print_margins
        self._sheet_count = sheet_count
        self._forms: dict[tuple[SheetSize, int], int] = {}

    def form_of(self, sheet: int, size: SheetSize) -> int:
        """Give the number of the form for a sheet of the book."""
        if (size, sheet) not in self._forms:
            self._add_forms(size, range(sheet, min(sheet + _SHEETS_AT_A_TIME, self._sheet_count)))
        return self._forms[size, sheet]

    def _add_forms(self, size: SheetSize, sheets: range) -> None:
        source = SourcePdf(self._print(size, sheets), self._file)
        for sheet, page in zip(sheets, source.reader.pages, strict=True):
            contents = page.get_contents()
            source.leave_out(page.get("/Contents"))
            self._forms[size, sheet] = self._file.add_stream(
                contents.get_data() if contents is not None else b"",
                Type=b"/XObject",
                Subtype=b"/Form",
                BBox=array(b"%g" % corner for corner in (0, 0, *size)),
                Resources=source.syntax(page["/Resources"]),
            )
        source.copy_the_rest()
