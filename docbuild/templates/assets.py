"""The files of the template folders that are copied into the site."""

import re
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.templates.lookup import PAGE_TEMPLATE
from docbuild.templates.mustache_files import included_files, master_of
from docbuild.templates.search_path import TemplateSearchPath

_OF_THE_THEME = r"/^(public/|styles/|fonts/|favicon\.ico$|logo\.svg$)/"


def template_assets(folders: TemplateSearchPath, uses_theme: bool, report: FindingSink) -> dict[str, Path]:
    """By output path."""
    entries = folders.entries
    requests = {_OF_THE_THEME: "<theme>"} if uses_theme else {}
    for entry in entries.values():
        if PAGE_TEMPLATE.fullmatch(entry.name) and entry.name.endswith(".tmpl"):
            for each in filter(None, (entry, entries.get(master_of(entry.read()) or ""))):
                requests |= dict.fromkeys(included_files(each.read()), each.source)
    names: set[str] = set()
    for request, source in requests.items():
        if len(request) > 2 and request[0] == request[-1] == "/":
            try:
                names.update(filter(re.compile(request[1:-1], re.I).search, entries))
            except re.error as error:
                report(codes.TEMPLATE_ERROR.at(Location(source), f"`{request}` is not a valid pattern: {error}"))
        elif request in entries:
            names.add(request)

    def is_copied(name: str) -> bool:
        return not entries[name].built_in or (uses_theme and name.startswith("public/"))

    return {name: entries[name].path for name in sorted(names) if is_copied(name)}
