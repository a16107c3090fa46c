"""Print the PDFs of a build with one browser, and put them in the site."""

import os
from contextlib import ExitStack
from functools import cache

from pypdf.errors import PyPdfError

from docbuild.cache.stat_cache import stat_of
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, Location
from docbuild.engine.build import Build
from docbuild.engine.stages.index import IndexedSite
from docbuild.pdf.book_maker import BookMaker
from docbuild.pdf.browser import BrowserError
from docbuild.pdf.built_site import BuiltSite
from docbuild.pdf.find_browser import find_browser
from docbuild.pdf.findings import report_gaps
from docbuild.pdf.page_cache import Chapter, PageCache
from docbuild.pdf.printer import Printer, open_printer
from docbuild.render.pdf_plan import PlannedPdf
from docbuild.system.serialization import digest

# Each tab is a process of some hundred megabytes.
_MAX_TABS = 6


def print_pdfs(build: Build, indexed: IndexedSite, pdfs: list[PlannedPdf]) -> dict[str, int]:
    """Give the number of sheets of each PDF that was made. Of any other, the last build's file is kept."""
    printed: dict[str, int] = {}
    try:
        with ExitStack() as stack:
            maker = _book_maker(build, indexed, stack)
            stack.callback(lambda: maker.cache.save(is_complete=len(printed) == len(pdfs)))
            chapters: dict[str, Chapter] = {}
            for pdf in pdfs:
                if not _is_free(pdf, build, indexed):
                    continue
                try:
                    book = maker.make(pdf)
                except (BrowserError, PyPdfError, OSError) as error:
                    message = f"`{pdf.output_path}` could not be printed: {error}"
                    build.report(codes.PDF_FAILED.at(Location(pdf.toc.source), message))
                    continue
                chapters |= book.chapters
                if build.writer.write(pdf.output_path, book.file, pdf.toc.source, build.report):
                    printed[pdf.output_path] = book.sheet_count
            report_gaps(chapters, indexed.result.owners, build.report)
    except FindingError as error:
        build.report(error.finding)
    finally:
        build.writer.keep(pdf.output_path for pdf in pdfs)
    return printed


def _book_maker(build: Build, indexed: IndexedSite, stack: ExitStack) -> BookMaker:
    """Set up the printing. The browser starts when a page needs it, and ends with `stack`. Raises FindingError."""
    project = build.project
    settings = project.config["docbuild"]["pdf"]
    program = find_browser(settings["browser"], project.root)
    allowed_hosts = [host.text() for host in settings["allowHosts"].items()]
    site = BuiltSite(project.output, set(build.writer.written), project.hosting)

    @cache
    def printer() -> Printer:
        return stack.enter_context(open_printer(program, site, allowed_hosts))

    # An upgrade of the browser replaces its program.
    settings_key = digest([program, stat_of(os.path.realpath(program)), allowed_hosts])
    try:
        page_cache = PageCache(build.store, site, printer, settings_key)
    except OSError as error:
        raise codes.CANNOT_WRITE.exception(None, f"cannot write to the cache: {error.strerror or error}") from None
    return BookMaker(
        site=site,
        index=build.context.renderer_for(indexed.result.index).index,
        cache=page_cache,
        printer=printer,
        words=build.context.inputs.translations.of,
        tabs=min(project.jobs or os.cpu_count() or 1, _MAX_TABS),
        progress=build.progress,
        report=build.report,
    )


def _is_free(pdf: PlannedPdf, build: Build, indexed: IndexedSite) -> bool:
    """Whether a PDF may be written at its path. If not, that is reported."""
    if pdf.output_path not in build.writer.written and pdf.output_path not in indexed.user_files:
        return True
    message = f"the site already has a file `{pdf.output_path}`, so this TOC is not printed"
    build.report(codes.DUPLICATE_OUTPUT_FILES.at(Location(pdf.toc.source), message, "set `pdfFileName`"))
    return False
