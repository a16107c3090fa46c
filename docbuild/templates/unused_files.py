"""Report the site's template files that cannot take effect, because they override parts of DocFX's own theme."""

import os
import re

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.project.model import Project
from docbuild.templates.lookup import PAGE_TEMPLATE, PageTemplate
from docbuild.templates.search_path import BUILT_IN_NAMES, TemplateEntry, TemplateSearchPath

# The kinds of file that DocFX's own theme would read, and what to do instead.
_ADVICE = {
    re.compile(r".*\.tmpl\.partial|layout/.*\.tmpl"): "override a block of `layout/base.jinja` instead",
    re.compile(r"[^/]+\.js"): "a script runs only beside a page template, or as `conceptual.extension.js`",
    re.compile(r"styles/main\.js|(?:styles|public)/docfx[\w.]*\.js"): "move it to `start` in `public/main.js`",
    re.compile(r"(?:styles|public)/docfx[\w.]*\.css"): "put your styles in `public/main.css`",
    re.compile(r"plugins/.*\.dll"): "docbuild loads no .NET plugin",
}


def report_unused_files(project: Project, folders: TemplateSearchPath, report: FindingSink) -> None:
    """Report each template folder that does not exist, and each file that nothing reads."""
    for folder in (*project.templates, *project.themes):
        if folder.value not in BUILT_IN_NAMES and not os.path.isdir(project.root / folder.value.replace("\\", "/")):
            report(codes.TEMPLATE_PART_NOT_FOUND.at(folder.location, f"there is no folder `{folder.value}`"))
    if not folders.has_theme():
        return
    for entry, advice in _unused_files(folders).items():
        message = "this file belongs to DocFX's own theme, and has no effect on docbuild's"
        report(codes.IGNORED_THEME_FILE.at(Location(entry.source), message, advice))


def _unused_files(folders: TemplateSearchPath) -> dict[TemplateEntry, str]:
    """Find the site's overrides that no file in use mentions, each with its advice."""
    site_files = [entry for entry in folders.entries.values() if not entry.built_in]
    unused = {entry: advice for entry in site_files if (advice := _advice_for(entry.name))}
    scripts = _scripts_that_run(folders)
    to_read = [
        entry
        for entry in site_files
        if entry.name in scripts or (entry not in unused and entry.name.endswith((".tmpl", ".jinja")))
    ]
    while to_read:
        entry = to_read.pop()
        unused.pop(entry, None)
        text = entry.read()
        mentioned = [other for other in unused if other.name.removesuffix(".tmpl.partial") in text]
        for other in mentioned:
            del unused[other]
            if not other.name.endswith(".dll"):
                to_read.append(other)
    return unused


def _advice_for(name: str) -> str | None:
    return next((advice for kind, advice in _ADVICE.items() if kind.fullmatch(name)), None)


def _scripts_that_run(folders: TemplateSearchPath) -> set[str]:
    scripts = {"conceptual.extension.js", "toc.extension.js"}
    for entry in folders.entries.values():
        template = PageTemplate(entry.name, "", entry.built_in)
        if PAGE_TEMPLATE.fullmatch(entry.name) and template.takes_script:
            scripts.add(template.script)
    return scripts
