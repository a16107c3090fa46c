"""Tell the owner of a site that has no home page."""

from collections.abc import Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.generators.context import GeneratorContext

_INDEXES = {"index.html", "index.htm"}


def check_home_page(site: GeneratorContext, report: FindingSink) -> Iterable[tuple[str, bytes]]:
    """Report it if nothing answers at the site's own URL. This makes no file."""
    if not site.is_free("index.html") or not _INDEXES.isdisjoint(site.paths()):
        return ()
    pages = site.pages()
    if not pages:
        return ()
    advice = "add an `index.md`"
    readme = next((page.source for page in pages if page.path.lower() in ("readme.html", "home.html")), None)
    if readme:
        advice += f', or add `"_homePage": {{"{readme}": true}}` to `fileMetadata`'
    config = site.project.config_file
    message = "the site has no `index.html`, so its own URL leads to no page"
    report(codes.NO_HOME_PAGE.at(Location(config) if config else None, message, advice))
    return ()
