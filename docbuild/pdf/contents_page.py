"""Write the HTML of a book's contents. Its class names are DocFX's, which sites have styled."""

from html import escape

from docbuild.pdf.outline import Entry, Pagination, in_reading_order
from docbuild.pdf.page_cache import Chapter
from docbuild.templates.i18n import direction_of

# `:where` gives these rules no weight, so that any rule of the site's wins.
_STYLE = """
:where(.pdftoc) { display: block; }
:where(.pdftoc h1) { margin: 0 0 1.2rem; font-size: 1.9rem; }
:where(.pdftoc > p) { margin: 0 0 0.3rem; font-size: 1.1rem; color: #666; }
:where(.pdftoc ul) { margin: 0; padding: 0; list-style: none; }
:where(.pdftoc ul ul) { padding-inline-start: 1.2rem; }
:where(.pdftoc li) { margin: 0; }
:where(.pdftoc li > a) {
  display: flex; gap: 0.4em; align-items: last baseline; padding-block: 0.1em;
  color: inherit; text-decoration: none; break-inside: avoid;
}
:where(.pdftoc li > a:not(:last-child)) { break-after: avoid; }
:where(.pdftoc > ul > li:has(ul), .pdftoc > ul > li:has(ul) + li) { margin-top: 0.6em; }
:where(.pdftoc > ul:has(ul) > li > a) { font-weight: 600; }
:where(.pdftoc .name) { overflow-wrap: anywhere; }
:where(.pdftoc .spacer) { flex: 1 0 1em; border-bottom: 1px dotted #888; }
:where(.pdftoc .page-number) { font-variant-numeric: tabular-nums; }
"""


def contents_page(title: str, heading: str, entries: list[Entry], model: Chapter, pagination: Pagination) -> str:
    """Write the contents, in the language and with the style sheets of the chapter `model`."""
    links = "".join(f'<link rel="stylesheet" href="{escape(url)}">' for url in model.style_sheets)
    return (
        f'<!DOCTYPE html><html lang="{escape(model.language)}" dir="{direction_of(model.language)}">'
        f'<head><meta charset="utf-8"><title>{escape(heading)}</title><style>{_STYLE}</style>{links}</head>'
        f'<body class="pdftoc"><p>{escape(title)}</p><h1>{escape(heading)}</h1>{_list(entries, pagination)}</body>'
        "</html>"
    )


def _list(entries: list[Entry], pagination: Pagination) -> str:
    items = "".join(f"<li>{_line(entry, pagination)}{_list(entry.children, pagination)}</li>" for entry in entries)
    return f"<ul>{items}</ul>" if items else ""


def _line(entry: Entry, pagination: Pagination) -> str:
    content = f'<span class="name">{escape(entry.name)}</span>'
    url = entry.url
    if place := pagination.place_of_entry(entry):
        content += f'<span class="spacer"></span><span class="page-number">{place.sheet + 1}</span>'
        url = next(below.url for below in in_reading_order([entry]) if pagination.place_of(below.url))
    return f'<a href="{escape(url)}">{content}</a>' if url else f"<a>{content}</a>"
