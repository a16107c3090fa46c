"""Choose the files of the template folders that are copied into the site."""

import re
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.templates.lookup import PAGE_TEMPLATE
from docbuild.templates.mustache_files import included_files, master_of
from docbuild.templates.search_path import TemplateEntry, TemplateSearchPath

_THEME_ASSETS = re.compile(r"public/|styles/|fonts/|favicon\.ico$|logo\.svg$", re.I)


def template_assets(folders: TemplateSearchPath, uses_theme: bool, report: FindingSink) -> dict[str, Path]:
    """Find the files that the theme needs and those that Mustache templates include, by output path."""
    entries = folders.entries
    names = set(filter(_THEME_ASSETS.match, entries)) if uses_theme else set()
    for include, source in _includes(entries).items():
        try:
            names.update(_names_matching(include, entries))
        except re.error as error:
            report(codes.TEMPLATE_ERROR.at(Location(source), f"`{include}` is not a valid pattern: {error}"))

    def is_copied(name: str) -> bool:
        return not entries[name].built_in or (uses_theme and name.startswith("public/"))

    return {name: entries[name].path for name in sorted(names) if is_copied(name)}


def _includes(entries: dict[str, TemplateEntry]) -> dict[str, str]:
    """Map each `{{!include}}` of the page templates and their master pages to the file that has it."""
    includes: dict[str, str] = {}
    for entry in entries.values():
        if not (PAGE_TEMPLATE.fullmatch(entry.name) and entry.name.endswith(".tmpl")):
            continue
        text = entry.read()
        includes |= dict.fromkeys(included_files(text), entry.source)
        if master := entries.get(master_of(text) or ""):
            includes |= dict.fromkeys(included_files(master.read()), master.source)
    return includes


def _names_matching(include: str, entries: dict[str, TemplateEntry]) -> list[str]:
    """List the files that a name or a `/pattern/` stands for. Raises `re.error`."""
    if len(include) > 2 and include.startswith("/") and include.endswith("/"):
        pattern = re.compile(include[1:-1], re.I)
        return [name for name in entries if pattern.search(name)]
    return [include] if include in entries else []
