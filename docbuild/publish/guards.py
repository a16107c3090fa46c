"""Refuse what would lose sources, or would replace a site with nothing."""

from pathlib import Path

from docbuild.diagnostics.finding import discard_finding
from docbuild.engine.api import BuildResult
from docbuild.project.discovery import SourceFinder
from docbuild.project.model import Project
from docbuild.publish.destination import Destination
from docbuild.publish.failure import failure


def check_destination(destination: Destination, project: Project) -> None:
    """Raises FindingError."""
    if destination.kind not in ("folder", "archive"):
        return
    name, place = destination.place, Path(destination.place).resolve()
    if destination.kind == "folder" and (
        place.is_relative_to(project.output) or project.output.is_relative_to(place)
    ):
        what = "the site's sources" if project.root.is_relative_to(place) else "the build's output folder"
        raise failure(f"`{name}` overlaps {what}", "publish to a folder of its own")
    finder = SourceFinder(project, discard_finding)
    mappings = (project.content, project.resource, project.overwrite)
    paths = [project.config_file or ".", *(each.value for each in (*project.templates, *project.themes))]
    for path in (*paths, *(source.path for each in mappings for source in finder.sources(each))):
        if (file := (project.root / path).resolve()).is_relative_to(place) and file.exists():
            advice = "publish to another place; or, if that is a published file, `exclude` it in the config"
            raise failure(f"`{name}` holds `{path}`, which is a source of the site", advice)


def site_folder(result: BuildResult) -> Path:
    """Raises FindingError if it has nothing to publish."""
    if result.output is None:
        raise failure("the build wrote no site, because the config sets `dryRun`")
    if not result.pages:
        raise failure("the site has no page, so nothing is published")
    return result.output
