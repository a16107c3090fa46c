"""Make `index.json`, which the search script of DocFX's own themes reads, for a site that has a copy of one."""

import json
from collections.abc import Iterator
from html import unescape

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.links.plain_text import plain_text
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import content_of, page_content

INDEX = "index.json"

_NO_INDEX = lazy_pattern(r"""(?i)<meta(?=[^>]*searchOption)(?=[^>]*noindex)""")
_NOT_TEXT = lazy_pattern(r"(?is)<(script|style)\b.*?</\1>")
_BLOCK_START = lazy_pattern(r"(?i)<(?=/?(?:p|div|li|d[dt]|t[dh]|h\d|br|pre|section|blockquote)\b)")
_WORKERS = ("styles/search-worker.js", "styles/search-worker.min.js", "public/search-worker.min.js")


def wants_docfx_index(site: GeneratorContext) -> bool:
    """Tell whether the config asks for search, and the articles have a layout that is not the theme's."""
    services = site.renderer.services
    features = services.features()
    if not features.docfx_search:
        return False
    if features.look.is_exported:
        return True
    names = ("conceptual.html.primary.tmpl", "conceptual.html.tmpl", "default.html.primary.tmpl")
    templates = (services.folders.file(name) for name in names)
    return any(file and not services.mustache.wants_theme_layout(file) for file in templates)


def docfx_search_index(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate an entry with the title and the text of each page's `<article>`."""
    if not site.writes or not wants_docfx_index(site) or not site.is_free(INDEX):
        return
    written = site.page_files()
    text_key = _text_key(site)
    entries = {}
    for page in site.pages():
        if page.path not in written or not page.path.endswith(".html"):
            continue
        html = (site.project.output / page.path).read_text("utf-8", "replace")
        if not _NO_INDEX.search(html):
            title = unescape(content_of(html.partition("</head>")[0], "title") or "") or page.title
            entries[page.path] = {"href": page.path, "title": " ".join(title.split()), text_key: _text_of(html)}
    yield INDEX, json.dumps(entries, ensure_ascii=False, indent=2).encode()


def _text_key(site: GeneratorContext) -> str:
    """Give the key of a page's text. Older copies of DocFX's script know it only as `keywords`."""
    workers = [file for name in _WORKERS if (file := site.renderer.services.folders.file(name))]
    return "keywords" if workers and not any("summary" in file.text for file in workers) else "summary"


def _text_of(page: str) -> str:
    content = _NOT_TEXT.sub("", page_content(page))
    return " ".join(plain_text(_BLOCK_START.sub(" <", content)).split())
