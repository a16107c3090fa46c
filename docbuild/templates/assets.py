"""Choose the files of the template folders that are copied into the site."""

import re
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.templates.docfx_master import DOCFX_MASTER
from docbuild.templates.lookup import PAGE_TEMPLATE
from docbuild.templates.mustache_files import included_files, master_of
from docbuild.templates.search_path import TemplateEntry, TemplateSearchPath

_THEME_ASSETS = re.compile(r"public/|styles/|fonts/|favicon\.ico$|logo\.svg$", re.I)


def template_assets(folders: TemplateSearchPath, uses_theme: bool, report: FindingSink) -> dict[str, Path]:
    """Find the files that the theme needs and those that Mustache templates include, by output path."""
    entries = folders.entries
    names = set(filter(_THEME_ASSETS.match, entries)) if uses_theme else set()
    for include, source in _includes(entries, folders.has_theme()).items():
        try:
            names.update(_names_matching(include, entries))
        except re.error as error:
            message = f"the pattern `{include}` copies no file, since it cannot be read: {error}"
            report(codes.UNREADABLE_INCLUDE.at(Location(source), message))

    def is_copied(name: str) -> bool:
        return not entries[name].built_in or (uses_theme and name.startswith("public/"))

    return {name: entries[name].path for name in sorted(names) if is_copied(name)}


def _includes(entries: dict[str, TemplateEntry], has_theme: bool) -> dict[str, str]:
    """Map each `{{!include}}` of the page templates and their master pages to the file that has it."""
    includes: dict[str, str] = {}
    for entry in entries.values():
        is_page_template = PAGE_TEMPLATE.fullmatch(entry.name) and entry.name.endswith(".tmpl")
        is_part_of_theme = has_theme and (entry.name == DOCFX_MASTER or entry.name.endswith(".tmpl.partial"))
        if entry.built_in or not (is_page_template or is_part_of_theme):
            continue
        text = entry.read()
        includes |= dict.fromkeys(included_files(text), entry.source)
        if master := entries.get(master_of(text) or ""):
            includes |= dict.fromkeys(included_files(master.read()), master.source)
    return includes


def _names_matching(include: str, entries: dict[str, TemplateEntry]) -> list[str]:
    """List the files that a name or a `/pattern/` stands for. Raises `re.error`."""
    if len(include) > 2 and include.startswith("/") and include.endswith("/"):
        # .NET lets `^` be repeated, and names a group without the `P`.
        pattern = re.compile(re.sub(r"\(\?<(?=\w)", "(?P<", include[1:-1].replace("^*", "")), re.I)
        return [name for name in entries if pattern.search(name)]
    return [include] if include in entries else []
