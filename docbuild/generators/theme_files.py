"""The files that the theme adds to the whole site."""

import json
from collections.abc import Iterator

from docbuild.diagnostics.finding import Report
from docbuild.generators.context import BuiltSite, Maker
from docbuild.generators.docfx_files import quiet_resolver
from docbuild.generators.llms_txt import llms_txt
from docbuild.generators.search_index import search_index
from docbuild.links.rewrite import change_links, cleaned
from docbuild.project.config.hosting import without_html
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.site_renderer import SiteRenderer
from docbuild.templates.i18n import language_of
from docbuild.theme import bundler
from docbuild.theme.navigation import navigation
from docbuild.theme.page_context import ThemePage


def theme_files(site: BuiltSite, report: Report) -> Iterator[tuple[str, bytes]]:
    folders = site.renderer.engines.folders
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


def folder_tocs(site: BuiltSite, report: Report) -> Iterator[tuple[str, bytes]]:
    """For the sidebar to filter and unfold what a page leaves out."""
    for around in site.renderer.groups.values() if site.renderer.engines.folders.has_theme() else ():
        if (index := around.folder_toc("")) and not index.is_small:
            yield index.data, json.dumps(index.toc.as_json(), ensure_ascii=False).encode()


def not_found_page(project: Project, renderer: SiteRenderer) -> bytes:
    engines, groups = renderer.engines, list(renderer.groups.values())
    hosting, words = engines.hosting(), engines.words.of(language_of(project.global_metadata))
    home = next(filter(None, (around.home("") for around in groups)), "")
    tops = (around.navbar("") for around in groups)
    page = ThemePage(
        title=str(words.get("notFoundTitle", "")),
        meta=project.global_metadata | {"_noindex": True},
        root=hosting.base_path,
        home=without_html(home) if hosting.clean_urls else home,
        navigation=navigation(NOT_FOUND, None, next((top for top in tops if top and top.fits_a_navbar), None)),
        headings=[],
        edit_url=None,
        folders=engines.folders,
        address=NOT_FOUND,
        hosting=hosting,
        features=engines.features(),
        words=words,
    )
    model = project.global_metadata | {"_page": page, "_rel": page.root, "__global": words}
    html = engines.jinja.render("layout/not-found.jinja", model)
    html = quiet_resolver(groups[0].lookup).template_output(html) if groups else html
    if hosting.clean_urls:
        html = change_links(html, lambda address: cleaned(address, NOT_FOUND), ".html")
    return renderer.at_any_depth(html).encode()


def not_found_file(site: BuiltSite, report: Report) -> Iterator[tuple[str, bytes]]:
    if site.renderer.engines.folders.has_theme() and site.is_free(NOT_FOUND):
        yield NOT_FOUND, not_found_page(site.project, site.renderer)


MAKERS: tuple[Maker, ...] = (theme_files, folder_tocs, not_found_file, llms_txt, search_index)
# The preview shows pages before it runs these.
SLOW_MAKERS: tuple[Maker, ...] = (search_index,)
