"""The files that hosts and search engines read."""

import re
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.generators.context import GeneratorContext
from docbuild.links.rewrite import to_clean_url, with_root_url
from docbuild.pages.model import REDIRECTION, TOC
from docbuild.project.config.hosting import GITHUB
from docbuild.project.globs import GlobList
from docbuild.project.model import Project, Sitemap, SitemapEntry
from docbuild.project.site_paths import NOT_FOUND, SITEMAP
from docbuild.theme.page_languages import is_not_found_page

# The protocol's limit for one file.
MAX_SITEMAP_URLS = 50_000


def sitemap_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    hosting = site.project.hosting
    if not (site.project.sitemap or (hosting.base_url and site.is_free(SITEMAP))):
        return
    settings = site.project.sitemap or Sitemap(SitemapEntry(""), [])
    base_url = hosting.base_url or settings.default.base_url.rstrip("/") + "/"
    patterns = GlobList([pattern for pattern, _ in settings.by_pattern])
    services = site.renderer.services
    urls = []
    for source, summary in site.summaries.items():
        languages = site.renderer.languages.of_page(source.key)
        if languages and languages.is_untranslated:
            continue
        if summary.kind not in (TOC, REDIRECTION) and not is_not_found_page(summary.outputs[0], languages):
            matching = patterns.matching(source.path)
            entry = settings.by_pattern[matching[-1]][1] if matching else settings.default
            lastmod = entry.lastmod
            if not lastmod and site.project.theme.last_modified:
                lastmod = services.last_change(services.edited_file(summary.part_of or source.path) or "")
            base = base_url if entry.base_url == settings.default.base_url else entry.base_url.rstrip("/") + "/"
            fields = {"lastmod": lastmod, "changefreq": entry.changefreq, "priority": entry.priority}
            urls.append(_elements(loc=base + hosting.final_address(summary.outputs[0]), **fields))
            alternates = languages.alternates if languages else []
            for link in alternates:
                url = escape(base + hosting.final_address(link.path))
                urls[-1] += f'<xhtml:link rel="alternate" hreflang="{link.code}" href="{url}"/>'
    urls.sort()
    if len(urls) <= MAX_SITEMAP_URLS:
        yield SITEMAP, _xml("urlset", "url", urls)
        return
    starts = {f"sitemap-{n}.xml": start for n, start in enumerate(range(0, len(urls), MAX_SITEMAP_URLS), 1)}
    for name, start in starts.items():
        yield name, _xml("urlset", "url", urls[start : start + MAX_SITEMAP_URLS])
    yield SITEMAP, _xml("sitemapindex", "sitemap", (_elements(loc=base_url + name) for name in starts))


def _elements(**fields: str) -> str:
    # XML has no way to write a control character.
    texts = {tag: escape(re.sub("[\x00-\x1f\ufffe\uffff]", "", text)) for tag, text in fields.items() if text}
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in texts.items())


def _xml(root: str, tag: str, entries: Iterable[str]) -> bytes:
    body = "".join(f"<{tag}>{entry}</{tag}>\n" for entry in entries)
    namespaces = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
    if "<xhtml:" in body:
        namespaces += ' xmlns:xhtml="http://www.w3.org/1999/xhtml"'
    return f'<?xml version="1.0" encoding="utf-8"?>\n<{root} {namespaces}>\n{body}</{root}>\n'.encode()


def required_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    hosting = site.project.hosting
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
            path, target = summary.outputs[0], with_root_url(summary.redirect, project.root_url)
            redirects[path] = to_clean_url(target, path) if project.hosting.clean_urls else target
    return HostRules(project.hosting, set(site.paths()), redirects, report, _config_place(project)).files(own)


def limit_warnings(site: GeneratorContext, report: FindingSink) -> Iterable[tuple[str, bytes]]:
    """Makes no file. A version is measured when it is published, with the others."""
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
