"""Refuse what would lose sources, or would replace a site with nothing."""

from collections.abc import Iterator
from pathlib import Path

from docbuild.diagnostics.finding import discard_finding
from docbuild.engine.api import BuildResult
from docbuild.project.discovery import SourceFinder
from docbuild.project.model import Project
from docbuild.publish.destination import Destination
from docbuild.publish.failure import failure


def check_destination(destination: Destination, project: Project) -> None:
    """Refuse a folder or an archive that overlaps the sources or the output. Raises FindingError."""
    if destination.kind not in ("folder", "archive"):
        return
    name = destination.place
    place = Path(name).resolve()
    overlaps_output = place.is_relative_to(project.output) or project.output.is_relative_to(place)
    if destination.kind == "folder" and overlaps_output:
        what = "the site's sources" if project.root.is_relative_to(place) else "the build's output folder"
        raise failure(f"`{name}` overlaps {what}", "publish to a folder of its own")
    for path in _source_paths(project):
        file = (project.root / path).resolve()
        if file.is_relative_to(place) and file.exists():
            advice = "publish to another place; or, if that is a published file, `exclude` it in the config"
            raise failure(f"`{name}` holds `{path}`, which is a source of the site", advice)


def _source_paths(project: Project) -> Iterator[str]:
    yield project.config_file or "."
    for folder in (*project.templates, *project.themes):
        yield folder.value
    finder = SourceFinder(project, discard_finding)
    for mappings in (project.content, project.resource, project.overwrite):
        for source in finder.sources(mappings):
            yield source.path


def site_folder(result: BuildResult) -> Path:
    """Return the output folder of a build. Raises FindingError if it has nothing to publish."""
    if result.output is None:
        raise failure("the build wrote no site, because the config sets `dryRun`")
    if not result.pages:
        raise failure("the site has no page, so nothing is published")
    return result.output
