"""A TOC as a page, so that `toc.html` comes from a template like any other."""

from docbuild.links.urls import with_extension
from docbuild.pages.model import TOC, LoadContext, Page, Summary
from docbuild.toc.model import Toc


def toc_page(toc: Toc, inputs: LoadContext) -> tuple[Page, Summary]:
    """Make the page of a TOC. It has no JSON template, since a generator writes `toc.json`."""
    templates = [template for template in inputs.templates.of_type(TOC) if template.extension.lower() != "json"]
    title = inputs.folders.word("contents") or ""
    page = Page(TOC, title, inputs.metadata(toc.source) | toc.as_json(), templates)
    return page, Summary(TOC, title, [with_extension(toc.dest, template.extension) for template in templates])
