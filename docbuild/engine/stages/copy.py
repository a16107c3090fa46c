"""Copy resources and the assets of template folders into the site."""

from pathlib import Path

from msgspec import Struct

from docbuild.engine.build import Build
from docbuild.engine.stages.index import IndexedSite
from docbuild.system.walk import files_below
from docbuild.templates.assets import template_assets


class OutputPlan(Struct, frozen=True):
    """The output paths that are spoken for before any generator runs."""

    # The file behind each path that is a copy.
    copies: dict[str, Path]
    # The source of each path that belongs to a page, a TOC or a resource.
    owners: dict[str, str]
    # Those paths, and the paths of the user's own files in the output folder.
    taken: set[str]


def plan_output(build: Build, indexed: IndexedSite) -> OutputPlan:
    """Decide what is copied, and remove the old files that are in the way of this build's."""
    owners = indexed.result.owners
    taken = owners.keys() | indexed.user_files.keys()
    copies = _files_to_copy(build, indexed, taken)
    build.writer.remove_conflicting(owners.keys() | copies.keys(), indexed.user_files)
    return OutputPlan(copies, owners, taken)


def _files_to_copy(build: Build, indexed: IndexedSite, taken: set[str]) -> dict[str, Path]:
    """Resources win over the files of the template folders, and `theme` folders win over both."""
    project = build.project
    folders = build.context.inputs.folders
    uses_theme = folders.has_theme() or any(page.summary.uses_theme for page in indexed.pages.values())
    assets = template_assets(folders, uses_theme, build.report)
    copies = {path: file for path, file in assets.items() if path not in taken}
    for source in indexed.result.to_copy:
        copies[source.dest] = project.root / source.path
    for theme in project.themes:
        folder = (project.root / theme.value).resolve()
        for path in files_below(folder, project.output):
            if path not in indexed.user_files:
                copies[path] = folder / path
    return copies


def copy_files(build: Build, plan: OutputPlan) -> None:
    for done, (path, file) in enumerate(plan.copies.items(), 1):
        # A site's own rule files are extended by a generator, and not copied.
        if path not in build.project.hosting.rule_files:
            build.writer.copy(path, file, plan.owners.get(path), build.report)
        build.progress("copy", done, len(plan.copies))
