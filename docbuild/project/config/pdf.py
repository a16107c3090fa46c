"""The settings for PDFs that hold for the whole site. What goes into each PDF is metadata of its TOC."""

from msgspec import Struct

from docbuild.project.config.setting import TEXT, TEXTS, Setting

PDF_SETTING = Setting(
    "pdf",
    "How `docbuild pdf` prints.",
    members=(
        Setting("browser", "The Chrome, Edge or Chromium to print with, by its command or path.", TEXT),
        Setting("allowHosts", "The hosts that pages may load from while printed. `*` stands for anything.", TEXTS),
    ),
)


class PdfRequest(Struct, frozen=True):
    """Says that a build is to make PDFs."""

    # Whether a site that asks for none gets one of its root TOC.
    at_least_one: bool
    # The output paths of those that could not be printed, and that no page may link to.
    failed: tuple[str, ...] = ()
