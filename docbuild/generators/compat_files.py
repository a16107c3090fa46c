"""The style sheet and script that only the pages with compatibility data load."""

from collections.abc import Iterator

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.theme import bundler
from docbuild.theme.compat_page import SCRIPT, STYLE_SHEET

# The first is the look of a table, which a site may have replaced with a file that knows nothing of the others.
_STYLE_FILES = ("css/compat.css", "css/compat-fold.css", "css/compat-badge.css", "css/compat-overview.css")


def compat_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, str]]:
    """Generate each file if some page needs it, unless the site has its own at that path."""
    folders = site.renderer.services.folders
    summaries = site.summaries.values()
    usages = [summary.compat for summary in summaries if summary.compat and summary.compat.has_embeds]
    if not usages or not (folders.has_theme() or any(summary.uses_theme for summary in summaries)):
        return
    if site.is_free(STYLE_SHEET):
        yield STYLE_SHEET, "".join(bundler.style_sheet(folders, file) for file in _STYLE_FILES)
    if any(usage.has_overview for usage in usages) and site.is_free(SCRIPT):
        yield SCRIPT, bundler.script(folders, "scripts/compat-filter.js")
