"""Write `sitemap.xml`, which tells search engines the site's pages."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from html import escape

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.pages.model import REDIRECTION, TOC
from docbuild.project.config.node import ConfigNode
from docbuild.project.globs import GlobList
from docbuild.project.model import Sitemap, SitemapEntry
from docbuild.project.site_paths import SITEMAP
from docbuild.theme.page_languages import is_not_found_page

# The protocol's limit for one file.
MAX_SITEMAP_URLS = 50_000
_FREQUENCIES = ("always", "hourly", "daily", "weekly", "monthly", "yearly", "never")
_W3C_DATE = re.compile(r"\d{4}(?:-(?:0[1-9]|1[0-2])(?P<day>-\d\d(?:T\d\d:\d\d[\d:.]*(?:Z|[+-]\d\d:\d\d)?)?)?)?")


def sitemap_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Yield the sitemap. A long one is an index, which lists numbered parts."""
    hosting = site.project.hosting
    if not (site.project.sitemap or (hosting.base_url and site.is_free(SITEMAP))):
        return
    if site.project.sitemap:
        _report_invalid_values(site.project.config["build"]["sitemap"], report)
    settings = site.project.sitemap or Sitemap(SitemapEntry(""), [])
    base_url = hosting.base_url or settings.default.base_url.rstrip("/") + "/"
    urls = sorted(_url_entries(site, settings, base_url))
    if len(urls) <= MAX_SITEMAP_URLS:
        yield SITEMAP, _xml("urlset", "url", urls)
        return
    parts = []
    for number, start in enumerate(range(0, len(urls), MAX_SITEMAP_URLS), 1):
        name = f"sitemap-{number}.xml"
        parts.append(_element("loc", base_url + name))
        yield name, _xml("urlset", "url", urls[start : start + MAX_SITEMAP_URLS])
    yield SITEMAP, _xml("sitemapindex", "sitemap", parts)


def _url_entries(site: GeneratorContext, settings: Sitemap, base_url: str) -> Iterator[str]:
    """Yield the content of a `<url>` element for each page that search engines may list."""
    hosting = site.project.hosting
    patterns = GlobList([pattern for pattern, _ in settings.by_pattern])
    services = site.renderer.services
    for source, summary in site.summaries.items():
        if summary.kind in (TOC, REDIRECTION) or summary.noindex:
            continue
        languages = site.renderer.languages.of_page(source.key)
        if is_not_found_page(summary.outputs[0], languages) or (languages and languages.is_untranslated):
            continue
        matching = patterns.matching(source.path)
        entry = settings.by_pattern[matching[-1]][1] if matching else settings.default
        if not entry.lastmod and site.project.theme.last_modified:
            file = services.edited_file(summary.part_of or source.path) or ""
            entry = replace(entry, lastmod=services.last_change(file) or "")
        base = base_url if entry.base_url == settings.default.base_url else entry.base_url.rstrip("/") + "/"
        elements = [_element("loc", base + hosting.final_address(summary.outputs[0]))]
        for key, (is_valid, _) in _CHECKS.items():
            value = getattr(entry, key)
            if is_valid(value):
                elements.append(_element(key, value))
        alternates = languages.alternates if languages else []
        for link in alternates:
            url = escape(base + hosting.final_address(link.path))
            elements.append(f'<xhtml:link rel="alternate" hreflang="{link.code}" href="{url}"/>')
        yield "".join(elements)


def _report_invalid_values(sitemap: ConfigNode, report: FindingSink) -> None:
    for section in (sitemap, *(options for _, options in sitemap["fileOptions"].members())):
        for key, (is_valid, advice) in _CHECKS.items():
            node = section[key]
            if node.value not in (None, "") and not is_valid(str(node.value)):
                message = f"`{node.value}` is not a valid `{key}`, so it is left out of the sitemap"
                report(codes.INVALID_SITEMAP_VALUE.at(node.data.deferred_location(node.path), message, advice))


def _is_w3c_date(text: str) -> bool:
    date = _W3C_DATE.fullmatch(text)
    if date is None:
        return False
    try:
        if date["day"]:
            datetime.datetime.fromisoformat(text)
    except ValueError:
        return False
    return True


def _is_frequency(text: str) -> bool:
    return text.lower() in _FREQUENCIES


def _is_priority(text: str) -> bool:
    return re.fullmatch(r"0|0?\.\d+|1(?:\.0+)?", text) is not None


# The optional elements of a `<url>`, in their order, each with its test and the advice if that fails.
_CHECKS: dict[str, tuple[Callable[[str], bool], str]] = {
    "lastmod": (_is_w3c_date, "write it like `2026-12-31` or `2026-12-31T09:30:00Z`"),
    "changefreq": (_is_frequency, f"use one of {', '.join(_FREQUENCIES)}"),
    "priority": (_is_priority, "use a number from 0 to 1"),
}


def _element(tag: str, text: str) -> str:
    # XML has no way to write a control character.
    printable = re.sub("[\x00-\x1f\ufffe\uffff]", "", text)
    return f"<{tag}>{escape(printable)}</{tag}>"


def _xml(root: str, tag: str, entries: Iterable[str]) -> bytes:
    body = "".join(f"<{tag}>{entry}</{tag}>\n" for entry in entries)
    namespaces = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'
    if "<xhtml:" in body:
        namespaces += ' xmlns:xhtml="http://www.w3.org/1999/xhtml"'
    return f'<?xml version="1.0" encoding="utf-8"?>\n<{root} {namespaces}>\n{body}</{root}>\n'.encode()
