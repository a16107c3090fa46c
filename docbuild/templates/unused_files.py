"""Say which of a site's template files cannot take effect, because they override parts of DocFX's own theme."""

import os
import re

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.project.model import Project
from docbuild.templates.lookup import PAGE_TEMPLATE, PageTemplate
from docbuild.templates.search_path import BUILT_IN_NAMES, TemplateEntry, TemplateSearchPath

_LAYOUT = "override a block of `layout/base.jinja` instead"
_ADVICE = {
    re.compile(r".*\.tmpl\.partial|layout/.*\.tmpl"): _LAYOUT,
    re.compile(r"[^/]+\.js"): "a script runs only beside a page template, or as `conceptual.extension.js`",
    re.compile(r"styles/main\.js|(?:styles|public)/docfx[\w.]*\.js"): "move it to `start` in `public/main.js`",
    re.compile(r"(?:styles|public)/docfx[\w.]*\.css"): "put your styles in `public/main.css`",
    re.compile(r"plugins/.*\.dll"): "docbuild loads no .NET plugin",
}


def report_unused_files(project: Project, folders: TemplateSearchPath, report: FindingSink) -> None:
    for named in (*project.templates, *project.themes):
        if named.value not in BUILT_IN_NAMES and not os.path.isdir(project.root / named.value.replace("\\", "/")):
            report(codes.TEMPLATE_PART_NOT_FOUND.at(named.location, f"there is no folder `{named.value}`"))
    if not folders.has_theme():
        return
    own = [entry for entry in folders.entries.values() if not entry.built_in]
    unused = {entry: advice for entry in own for kind, advice in _ADVICE.items() if kind.fullmatch(entry.name)}
    pages = (entry for entry in folders.entries.values() if PAGE_TEMPLATE.fullmatch(entry.name))
    templates = (PageTemplate(entry.name, "", entry.built_in) for entry in pages)
    scripts = {each.script for each in templates if each.takes_script}
    scripts |= {"conceptual.extension.js", "toc.extension.js"}
    used = [entry for entry in own if entry.name in scripts or (entry not in unused and _is_template(entry))]
    while used:
        entry = used.pop()
        unused.pop(entry, None)
        text = entry.read()
        named_here = [other for other in unused if other.name.removesuffix(".tmpl.partial") in text]
        unused = {other: advice for other, advice in unused.items() if other not in named_here}
        used += [other for other in named_here if not other.name.endswith(".dll")]
    for entry, advice in unused.items():
        message = "this file belongs to DocFX's own theme, and has no effect on docbuild's"
        report(codes.IGNORED_THEME_FILE.at(Location(entry.source), message, advice))


def _is_template(entry: TemplateEntry) -> bool:
    return entry.name.endswith((".tmpl", ".jinja"))
