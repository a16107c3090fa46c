"""The files that the theme adds to the whole site."""

import json
from collections.abc import Callable, Iterator
from functools import partial

from msgspec.structs import replace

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
from docbuild.templates.search_path import THEME_PREFIX, TemplateSearchPath
from docbuild.theme import bundler
from docbuild.theme.docfx.bootstrap import patterned_rules
from docbuild.theme.docfx.look import MODERN_SCRIPT, SEARCH_MODULE, SiteLook, site_look
from docbuild.theme.navigation import navigation
from docbuild.theme.page_context import RENAMED_SEARCH_MODULE, PageContext


def theme_files(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    """Generate the theme's style sheet and scripts, if any page uses them."""
    folders = site.renderer.services.folders
    if folders.has_theme() or any(summary.uses_theme for summary in site.summaries.values()):
        look = site.renderer.services.features().look
        if any(summary.uses_bootstrap for summary in site.summaries.values()):
            look = replace(look, uses_bootstrap=True)
        yield from theme_bundles(site.project, folders, site.is_free, look)


def theme_bundles(
    project: Project, folders: TemplateSearchPath, is_free: Callable[[str], bool], look: SiteLook | None = None
) -> Iterator[tuple[str, bytes]]:
    """Join the theme's small files into those that a page loads, unless the site has its own at that path.

    Without a `look`, which only a whole build knows, all that any page may need is made.
    """
    entries = ["docbuild", "versions"] if project.hosting.version else ["docbuild"]
    # These two are not imports of docbuild.css, so that a site with an older copy of that file has them too.
    styles = [*entries, "formulas", "scheme-images"]
    if project.languages:
        styles.append("languages")
    script = partial(bundler.script, left_out=_unneeded_modules(project, folders))
    bundles = (
        ("public/docbuild.css", bundler.style_sheet, [f"css/{name}.css" for name in styles]),
        ("public/docbuild.js", script, [f"scripts/{name}.js" for name in entries]),
        ("public/scheme.js", bundler.script, ["scripts/scheme.js"]),
    )
    for path, bundle, files in bundles:
        if is_free(path):
            yield path, "".join(bundle(folders, file) for file in files).encode()
    look = look or replace(site_look(project, folders), uses_bootstrap=True)
    for path, text in _look_bundles(folders, look):
        if is_free(path):
            yield path, text.encode()


def _unneeded_modules(project: Project, folders: TemplateSearchPath) -> list[str]:
    """List the theme's modules that no page of this site can call."""
    is_needed = {
        "scripts/docset-versions.js": project.learn is not None,
        "scripts/icon-links.js": folders.has_file(MODERN_SCRIPT),
    }
    return [name for name, needed in is_needed.items() if not needed]


def _look_bundles(folders: TemplateSearchPath, look: SiteLook) -> Iterator[tuple[str, str]]:
    """Make the files that only a site with styles, scripts or content for DocFX's own themes needs."""
    if look.uses_bootstrap:
        components = bundler.unlayered_style_sheet(folders, "css/docfx/bootstrap.css")
        yield "public/docbuild-bootstrap.css", components + patterned_rules()
    if look.written_for:
        yield "public/docbuild-docfx.css", bundler.unlayered_style_sheet(folders, "css/docfx/docfx.css")
        yield "public/docbuild-docfx.js", bundler.script(folders, "scripts/docfx/docfx.js")
    if look.shadows_search_module and (module := folders.file(THEME_PREFIX + SEARCH_MODULE)):
        yield RENAMED_SEARCH_MODULE, module.text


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
    if page.features.look.is_exported:
        from docbuild.theme.docfx.page_look import in_exported_master

        top = groups[0].navbar("") if groups else None
        model |= {"title": page.title, "_disableToc": True, "_navRel": page.url(top.toc.output) if top else ""}
        html = in_exported_master(html, services.folders, model)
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
