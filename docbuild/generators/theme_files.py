"""The files that the theme adds to the whole site."""

import json
from collections.abc import Callable, Iterator

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.generators.docfx_files import quiet_resolver
from docbuild.links.rewrite import change_links, to_clean_url
from docbuild.project.config.hosting import without_html
from docbuild.project.discovery import source_key
from docbuild.project.languages import Language, split_group
from docbuild.project.metadata_values import language_of
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.site_renderer import SiteRenderer
from docbuild.templates.search_path import TemplateSearchPath
from docbuild.theme import bundler
from docbuild.theme.navigation import navigation
from docbuild.theme.page_context import PageContext


def theme_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the theme's style sheet and scripts, if any page uses them."""
    folders = site.renderer.services.folders
    if folders.has_theme() or any(summary.uses_theme for summary in site.summaries.values()):
        yield from theme_bundles(site.project, folders, site.is_free)


def theme_bundles(
    project: Project, folders: TemplateSearchPath, is_free: Callable[[str], bool]
) -> Iterator[tuple[str, bytes]]:
    """Join the theme's small files into those that a page loads, unless the site has its own at that path."""
    entries = ["docbuild", "versions"] if project.hosting.version else ["docbuild"]
    styles = [*entries, "languages"] if project.languages else entries
    bundles = (
        ("public/docbuild.css", bundler.style_sheet, [f"css/{name}.css" for name in styles]),
        ("public/docbuild.js", bundler.script, [f"scripts/{name}.js" for name in entries]),
        ("public/scheme.js", bundler.script, ["scripts/scheme.js"]),
    )
    for path, bundle, files in bundles:
        if is_free(path):
            yield path, "".join(bundle(folders, file) for file in files).encode()


def folder_tocs(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the data of a TOC that is made from folders, for the sidebar to filter and unfold."""
    if not site.renderer.services.folders.has_theme():
        return
    for group in site.renderer.groups.values():
        index = group.folder_toc("")
        if index and not index.is_small:
            yield index.data, json.dumps(index.toc.as_json(), ensure_ascii=False).encode()


def not_found_page(project: Project, renderer: SiteRenderer, translation: Language | None = None) -> bytes:
    """Render the 404 page of the site, or of one of its translations."""
    services = renderer.services
    names = [name for name in renderer.groups if split_group(name, project.languages)[0] == translation]
    groups = [renderer.groups[name] for name in names]
    metadata = project.global_metadata | (translation.metadata if translation else {})
    hosting = services.hosting()
    words = services.words.of(language_of(metadata))
    home = next(filter(None, (group.home("") for group in groups)), "")
    tops = (group.navbar("") for group in groups)
    # Its links start at the site's root, wherever it is written.
    page = PageContext(
        title=str(words.get("notFoundTitle", "")),
        meta=metadata | {"_noindex": True},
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
        languages=renderer.languages.of_page(source_key(names[0], "")) if names else None,
    )
    model = metadata | {"_page": page, "_rel": page.root, "__global": words}
    html = services.jinja.render("layout/not-found.jinja", model)
    html = quiet_resolver(groups[0].lookup).template_output(html) if groups else html
    if hosting.clean_urls:
        html = change_links(html, lambda url: to_clean_url(url, NOT_FOUND), ".html")
    return renderer.at_any_depth(html).encode()


def not_found_file(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the 404 page of each language, unless the site has its own."""
    if not site.renderer.services.folders.has_theme():
        return
    for translation in (None, *site.project.languages[1:]):
        path = translation.output_prefix + NOT_FOUND if translation else NOT_FOUND
        if site.is_free(path):
            yield path, not_found_page(site.project, site.renderer, translation)
