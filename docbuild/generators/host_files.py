"""The files that hosts read or need."""

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.generators.context import GeneratorContext
from docbuild.hosting.redirect_page import REDIRECT_SCRIPT, redirect_script
from docbuild.links.rewrite import to_clean_url, with_root_url
from docbuild.pages.model import REDIRECTION
from docbuild.project.config.hosting import GITHUB
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND


def required_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Yield the small files without which a host, or a redirect page, would not work as it should."""
    hosting = site.project.hosting
    if site.is_free(REDIRECT_SCRIPT) and any(summary.kind == REDIRECTION for summary in site.summaries.values()):
        yield REDIRECT_SCRIPT, redirect_script()
    if hosting.host == GITHUB and not hosting.version and site.is_free(".nojekyll"):
        yield ".nojekyll", b""
    # Templates of a site's own may have no such page, and Cloudflare would then answer with the home page.
    if hosting.host and site.is_free(NOT_FOUND) and NOT_FOUND not in site.paths():
        page = (
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<title>Page not found</title>\n'
            '<meta name="robots" content="noindex">\n</head>\n'
            f'<body><h1>Page not found</h1><p><a href="{escape(hosting.base_path)}">Home</a></p></body>\n</html>\n'
        )
        yield NOT_FOUND, page.encode()


def rule_files(site: GeneratorContext, report: FindingSink) -> Iterable[tuple[str, bytes]]:
    """Return the host's files of redirect rules and cache headers, with the site's own rules in them."""
    project = site.project
    if not project.hosting.rule_files:
        return ()
    from docbuild.hosting.rule_files import HostRules

    def own(name: str) -> bytes | None:
        file = site.copied_from(name)
        try:
            return file.read_bytes() if file else None
        except OSError as error:
            raise codes.UNREADABLE_FILE.exception(None, f"cannot read `{name}`: {error.strerror}") from None

    redirects = {}
    for summary in site.summaries.values():
        if summary.kind == REDIRECTION:
            path = summary.outputs[0]
            target = with_root_url(summary.redirect, project.root_url)
            redirects[path] = to_clean_url(target, path) if project.hosting.clean_urls else target
    return HostRules(project.hosting, set(site.paths()), redirects, report, _config_place(project)).files(own)


def limit_warnings(site: GeneratorContext, report: FindingSink) -> Iterable[tuple[str, bytes]]:
    """Warn of the host's limits, and make no file. A version is measured with the others, when it is published."""
    project = site.project
    if project.hosting.host and not project.hosting.version:
        from docbuild.hosting.limits import check_limits

        # Asking for the pages' digests makes this run again when one of them changes.
        site.page_files()
        folder = project.output if site.writes else None
        sizes = {path: _size(site.copied_from(path) or (folder and folder / path)) for path in site.paths()}
        for finding in check_limits(project.hosting.host, sizes, _config_place(project)):
            report(finding)
    return ()


def _size(file: Path | None) -> int:
    try:
        return file.stat().st_size if file else 0
    except OSError:
        return 0


def _config_place(project: Project) -> Location | None:
    return Location(project.config_file) if project.config_file else None
