"""Finding codes for PDFs."""

from docbuild.diagnostics.codes.code import error, suggestion, warning

NO_BROWSER = error("NoBrowser", "A PDF is to be printed, but there is no Chrome, Edge or Chromium.")
PDF_FAILED = error("PdfFailed", "The browser could not print a PDF. An earlier file is left in place.")
PDF_INCOMPLETE = warning("PdfIncomplete", "A PDF lacks a page, a diagram or a download that it should have.")
PDF_HOST_BLOCKED = suggestion("PdfHostBlocked", "A page was printed without what it loads from another host.")
