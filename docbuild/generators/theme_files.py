"""The files that the theme adds to the whole site."""

import json
from collections.abc import Iterator

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import Generator, GeneratorContext
from docbuild.generators.docfx_files import quiet_resolver
from docbuild.generators.llms_txt import llms_txt
from docbuild.generators.search_index import search_index
from docbuild.links.rewrite import change_links, to_clean_url
from docbuild.project.config.hosting import without_html
from docbuild.project.metadata_values import language_of
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.site_renderer import SiteRenderer
from docbuild.theme import bundler
from docbuild.theme.navigation import navigation
from docbuild.theme.page_context import PageContext


def theme_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    folders = site.renderer.services.folders
    versions = ["versions"] if site.project.hosting.version else []
    bundles = (
        ("public/docbuild.css", bundler.style_sheet, "css/{}.css", ["docbuild", *versions]),
        ("public/docbuild.js", bundler.script, "scripts/{}.js", ["docbuild", *versions]),
        ("public/scheme.js", bundler.script, "scripts/{}.js", ["scheme"]),
    )
    if folders.has_theme() or any(summary.uses_theme for summary in site.summaries.values()):
        for path, join, source, names in bundles:
            if site.is_free(path):
                yield path, "".join(join(folders, source.format(name)) for name in names).encode()


def folder_tocs(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """For the sidebar to filter and unfold what a page leaves out."""
    for group in site.renderer.groups.values() if site.renderer.services.folders.has_theme() else ():
        if (index := group.folder_toc("")) and not index.is_small:
            yield index.data, json.dumps(index.toc.as_json(), ensure_ascii=False).encode()


def not_found_page(project: Project, renderer: SiteRenderer) -> bytes:
    services, groups = renderer.services, list(renderer.groups.values())
    hosting, words = services.hosting(), services.words.of(language_of(project.global_metadata))
    home = next(filter(None, (group.home("") for group in groups)), "")
    tops = (group.navbar("") for group in groups)
    page = PageContext(
        title=str(words.get("notFoundTitle", "")),
        meta=project.global_metadata | {"_noindex": True},
        root=hosting.base_path,
        home=without_html(home) if hosting.clean_urls else home,
        navigation=navigation(NOT_FOUND, None, next((top for top in tops if top and top.fits_a_navbar), None)),
        headings=[],
        edit_url=None,
        folders=services.folders,
        address=NOT_FOUND,
        hosting=hosting,
        features=services.features(),
        words=words,
    )
    model = project.global_metadata | {"_page": page, "_rel": page.root, "__global": words}
    html = services.jinja.render("layout/not-found.jinja", model)
    html = quiet_resolver(groups[0].lookup).template_output(html) if groups else html
    if hosting.clean_urls:
        html = change_links(html, lambda address: to_clean_url(address, NOT_FOUND), ".html")
    return renderer.at_any_depth(html).encode()


def not_found_file(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    if site.renderer.services.folders.has_theme() and site.is_free(NOT_FOUND):
        yield NOT_FOUND, not_found_page(site.project, site.renderer)


GENERATORS: tuple[Generator, ...] = (theme_files, folder_tocs, not_found_file, llms_txt, search_index)
# The preview shows pages before it runs these.
DEFERRED_GENERATORS: tuple[Generator, ...] = (search_index,)
