"""The files of a finished build."""

import os
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.hosting.redirect_page import redirect_target
from docbuild.output.folder import OutputFolder
from docbuild.project.config.hosting import home_page
from docbuild.publish.canonical import canonical_folder
from docbuild.publish.failure import failure
from docbuild.publish.record import RECORD, FileRecord, is_safe
from docbuild.publish.target import PlannedFile
from docbuild.system.paths import folder_without_length_limit


def site_items(output: Path, version: str, report: FindingSink) -> dict[str, PlannedFile]:
    """Return the files to publish. Raises FindingError or an OSError.

    They are only those that the build wrote, so that a clean checkout publishes the same.
    """
    paths = OutputFolder(output, True).files_of_last_build() - {RECORD}
    output = folder_without_length_limit(output)
    items = {}
    for path in sorted(paths):
        if not is_safe(path):
            raise failure(f"{path!r} is no name for a file at a host", "rename its source")
        entry = FileRecord()
        is_page = path.lower().endswith((".html", ".htm"))
        if version and is_page:
            page = (output / path).read_bytes()
            canonical = version if canonical_folder(page, path) == version else ""
            entry = FileRecord(canonical=canonical, redirect=redirect_target(page) or "")
        items[path] = PlannedFile(output / path, entry, is_page)
    if others := sorted(_files_in(output) - items.keys()):
        count = f" and {len(others) - 1:,} more are" if len(others) > 1 else " is"
        message = f"`{others[0]}`{count} in the output folder but not from this build, and so not published"
        report(codes.IGNORED_SETTING.at(None, message, "to publish a file, list it under `resource`"))
    return items


def first_page(items: dict[str, PlannedFile]) -> str:
    """Return the output path of the site's home page."""
    pages = (path for path, item in items.items() if path == "index.html" or not item.entry.redirect)
    return home_page(pages) or "index.html"


def _files_in(output: Path) -> set[str]:
    found: set[str] = set()
    for folder, folders, names in os.walk(output):
        folders[:] = [name for name in folders if name not in (".git", ".docbuild")]
        prefix = Path(folder).relative_to(output).as_posix()
        found.update(f"{prefix}/{name}".removeprefix("./") for name in names if not name.startswith(".docbuild-"))
    return found
