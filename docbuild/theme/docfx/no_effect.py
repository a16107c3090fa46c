"""Report what a site's template folders hold for DocFX's own theme, and has no effect on docbuild's."""

import os
import re
from collections.abc import Iterator

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.text import line_and_column
from docbuild.project.model import Project
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.docfx_master import DOCFX_MASTER, Master, read_master
from docbuild.templates.lookup import PAGE_TEMPLATE, PageTemplate, needs_docfx_model
from docbuild.templates.search_path import BUILT_IN_NAMES, TemplateEntry, TemplateSearchPath
from docbuild.theme.docfx.look import (
    DEFAULT_SCRIPT,
    DEFAULT_STYLES,
    MODERN_SCRIPT,
    SiteFiles,
    SiteLook,
    linked_styles,
    site_look,
)

_BLOCK = "override the block `{}` of `layout/base.jinja` instead"
# The kinds of file that DocFX's own theme would read, and what to do instead. The first that matches counts.
_ADVICE = {
    r"partials/(?:class|enum|namespace|item|collection|customMREF|uref/).*\.partial": (
        "change API pages in a copy from `docbuild theme ManagedReference`"
    ),
    r"partials/rest.*\.partial": "change REST pages in a copy from `docbuild theme layout/rest.jinja`",
    r"partials/(?:toc|li|dd-li)\.tmpl\.partial": _BLOCK.format("sidebar"),
    r"partials/affix\.tmpl\.partial": _BLOCK.format("outline"),
    r"partials/breadcrumb\.tmpl\.partial": _BLOCK.format("breadcrumbs"),
    r"partials/searchResults\.tmpl\.partial": _BLOCK.format("search"),
    r"partials/(?:logo|navbar)\.tmpl\.partial": "set `_appLogoPath`, or override the block `header`",
    r"partials/(head|footer|scripts|title)\.tmpl\.partial": _BLOCK.format(r"\1"),
    r".*\.tmpl\.partial|layout/.*\.tmpl": "override a block of `layout/base.jinja` instead",
    r"toc\.json\.(?:js|tmpl)": "docbuild writes `toc.json` itself; a plugin can generate another file",
    r"[^/]+\.js": "a script runs only beside a page template, or as `conceptual.extension.js`",
    r"styles/main\.js|(?:styles|public)/docfx[\w.]*\.js": "move what it does to `start` in `public/main.js`",
    r"styles/main\.css|(?:styles|public)/docfx[\w.]*\.css": "put the rules that you want in `public/main.css`",
    r"plugins/.*\.dll": "docbuild loads no .NET plugin; write a Python one",
}
# The files of a master page whose place the theme's own navigation, styles and scripts take.
_REPLACED = lazy_pattern(r"partials/(?:toc|breadcrumb|searchResults|title)\.tmpl\.partial|\w+/docfx\.(?!css).*")
_IGNORED_OPTIONS = {
    "configureHljs": "code is highlighted in the build, by Pygments",
    "lunrLanguages": "search needs no setting for a language",
    "anchors": "style the links of headings as `.db-permalink`",
    "showLightbox": "use `:::image` with `lightbox`",
}
_OPTION = lazy_pattern(rf"(?m)^(?!\s*(?://|/?\*)).*?\b({'|'.join(_IGNORED_OPTIONS)})\s*[:(]")
# Parts of DocFX's markup for which the theme has nothing.
_SELECTOR_WITHOUT_TARGET = lazy_pattern(
    r"(?:\.(?:expand-stub|navbar-toggler?|icon-bar|pagination|offcanvas[\w-]*|subnav|grad-bottom|filter-icon|actionbar"
    r"|anchorjs-link|inheritance|inheritedMembers|codewrapper|search-results)|#search-results)(?![\w-])(?=[^{};]*\{)"
)

# Where something has no effect, what it is, and what to do instead.
_Loss = tuple[Location, str, str]


def report_unused_files(project: Project, folders: TemplateSearchPath, report: FindingSink) -> None:
    """Report each template folder that does not exist, and each file or part of one that has no effect."""
    for folder in (*project.templates, *project.themes):
        if folder.value not in BUILT_IN_NAMES and not os.path.isdir(project.root / folder.value.replace("\\", "/")):
            report(codes.TEMPLATE_PART_NOT_FOUND.at(folder.location, f"there is no folder `{folder.value}`"))
    if all(entry.built_in for entry in folders.entries.values()):
        return
    try:
        look = site_look(project, folders)
        for location, message, advice in _without_effect(project, folders, look):
            report(codes.IGNORED_THEME_FILE.at(location, message, advice))
        _check_master(project, folders, look, report)
    except FindingError as error:
        report(error.finding)


def _without_effect(project: Project, folders: TemplateSearchPath, look: SiteLook) -> Iterator[_Loss]:
    for name, entry in folders.entries.items():
        if not entry.built_in and PAGE_TEMPLATE.fullmatch(name) and needs_docfx_model(name, folders):
            message = (
                "this template needs a model that only DocFX makes, so docbuild draws the content of its pages"
            )
            yield (
                Location(entry.source),
                message,
                "write the template in Jinja; `docbuild theme` copies the theme's",
            )
    if not folders.has_theme() or look.is_exported:
        return
    master = read_master(folders, look.master) if look.master else None
    for entry, advice in _unused_files(folders, look, master).items():
        message = "this file belongs to DocFX's own theme, and has no effect on docbuild's"
        if entry.name == DEFAULT_STYLES:
            message = "this file is for DocFX's `default`, and is not loaded beside `modern`"
        yield Location(entry.source), message, advice
    if not _has_own_layout(folders):
        files = SiteFiles(project, folders)
        yield from _parts_of_master(folders, look, master)
        yield from _options(files)
        if look.written_for:
            yield from _selectors(files, [*look.styles, *linked_styles(master)])


def _has_own_layout(folders: TemplateSearchPath) -> bool:
    master = read_master(folders)
    return folders.has_file("conceptual.html.primary.tmpl") and master is not None and not master.is_incomplete


def _check_master(project: Project, folders: TemplateSearchPath, look: SiteLook, report: FindingSink) -> None:
    """Report a master page that cannot be rendered. Its pages are built without what it adds."""
    from docbuild.theme.docfx.page_look import render_master

    if look.master:
        try:
            render_master(look.master, folders, project.global_metadata)
        except FindingError as error:
            message = f"{error.finding.message}, so nothing is taken from the master page"
            report(codes.MASTER_NOT_APPLIED.at(error.finding.location, message))


def _parts_of_master(folders: TemplateSearchPath, look: SiteLook, master: Master | None) -> Iterator[_Loss]:
    from docbuild.theme.docfx.master_assets import loads_jquery, needs_jquery

    if master is None:
        return
    if look.master == DOCFX_MASTER:
        message = "what this master page adds reaches the pages, but the arrangement and navigation are docbuild's"
        advice = "override blocks of `layout/base.jinja`, or export DocFX's whole template to keep its look exactly"
        yield Location(master.files[DOCFX_MASTER].source), message, advice
    text = "\n".join(file.text for file in master.files.values())
    if loads_jquery(text):
        return
    scripts = [entry for name, entry in folders.entries.items() if name.endswith(".js") and name in text]
    candidates = [(entry.source, entry.read()) for entry in scripts if "docfx" not in entry.name]
    for source, code in [*candidates, *((file.source, file.text) for file in master.files.values())]:
        if needs_jquery(code):
            message = "a script here needs jQuery, which docbuild's theme does not load, so it is left out"
            advice = (
                "load jQuery in `partials/scripts.tmpl.partial`, or move the code to `public/main.js` without it"
            )
            yield Location(source), message, advice


def _options(files: SiteFiles) -> Iterator[_Loss]:
    entry = files.find(MODERN_SCRIPT)
    if entry is None:
        return
    script = entry.read()
    for name, option in {option[1]: option for option in reversed(list(_OPTION.finditer(script)))}.items():
        location = Location(entry.source, *line_and_column(script, option.start(1)), len(name))
        yield location, f"`{name}` is an option of DocFX's own theme, and has no effect", _IGNORED_OPTIONS[name]


def _selectors(files: SiteFiles, style_sheets: list[str]) -> Iterator[_Loss]:
    for name, rules in files.style_sheets(style_sheets).items():
        entry = files.find(name)
        selectors = list(dict.fromkeys(_SELECTOR_WITHOUT_TARGET.findall(rules)))
        if entry and selectors and not name.endswith(".min.css"):
            text = entry.read()
            location = Location(entry.source, *line_and_column(text, text.index(selectors[0])), len(selectors[0]))
            listed = ", ".join(f"`{selector}`" for selector in selectors)
            advice = "the theme's own classes start with `db-`; `docbuild theme` lists its style sheets"
            yield location, f"docbuild's theme has no element for the rules of {listed}", advice


def _unused_files(folders: TemplateSearchPath, look: SiteLook, master: Master | None) -> dict[TemplateEntry, str]:
    """Find the site's overrides that no file in use mentions, each with its advice."""
    site_files = [entry for entry in folders.entries.values() if not entry.built_in]
    unused = {entry: advice for entry in site_files if (advice := _advice_for(entry.name))}
    in_use = _scripts_that_run(folders) | set(look.styles)
    if master:
        in_use |= {name for name in master.files if not _REPLACED.fullmatch(name)}
        if any(DEFAULT_SCRIPT in file.text for file in master.files.values()):
            in_use.add(DEFAULT_SCRIPT)
    to_read = [
        entry
        for entry in site_files
        if entry.name in in_use or (entry not in unused and entry.name.endswith((".tmpl", ".jinja")))
    ]
    is_own_layout = _has_own_layout(folders)
    while to_read:
        entry = to_read.pop()
        unused.pop(entry, None)
        text = entry.read()
        is_taken_apart = master is not None and entry.name in master.files and not is_own_layout
        for other in list(unused):
            if other.name.removesuffix(".tmpl.partial") not in text or (
                is_taken_apart and _REPLACED.fullmatch(other.name)
            ):
                continue
            del unused[other]
            if not other.name.endswith(".dll"):
                to_read.append(other)
    return unused


def _advice_for(name: str) -> str | None:
    for pattern, advice in _ADVICE.items():
        if kind := re.fullmatch(pattern, name):
            return kind.expand(advice)
    return None


def _scripts_that_run(folders: TemplateSearchPath) -> set[str]:
    scripts = set()
    for entry in folders.entries.values():
        parts = PAGE_TEMPLATE.fullmatch(entry.name)
        if parts and parts["extension"] != "json":
            template = PageTemplate(entry.name, parts["extension"], entry.built_in)
            scripts.add(template.extension_script)
            if template.takes_script:
                scripts.add(template.script)
    return scripts
