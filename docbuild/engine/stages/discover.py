"""The sources of one build, and what is known of them without reading them."""

import os
from collections.abc import Collection

from docbuild.cache.dependencies import parts_of
from docbuild.cache.dependency_table import DependencyTable
from docbuild.cache.stat_cache import StatCache, stat_of
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.engine.context import BuildContext
from docbuild.index.builder import Sources
from docbuild.output.ownership import path_in_site
from docbuild.pages.overlays import is_fragments_file
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.files import FILE
from docbuild.project.model import Project
from docbuild.toc.model import is_toc


def discover(project: Project, written_before: Collection[str], report: FindingSink) -> Sources:
    finder = SourceFinder(project, report)
    content, resources, overwrites = map(finder.sources, (project.content, project.resource, project.overwrite))
    if project.root.is_relative_to(project.output):
        # The site is written among its sources, and what a build wrote is no source.
        content, resources = (
            [source for source in found if path_in_site(project, source.path) not in written_before]
            for found in (content, resources)
        )
    paths = {source.path for source in content}
    pages = [s for s in content if not is_toc(s.path) and not (is_fragments_file(s.path) and s.path[:-3] in paths)]
    if not pages:
        place = project.content[0].location if project.content and project.config_file else None
        advice = "check the patterns under `content`" if project.config_file else "`docbuild init` starts a site"
        report(codes.NO_CONTENT.at(place, "no page was found", advice))
    if project.output in finder.skipped_for_content:
        _report_articles_in_site(project, written_before, report)
    return Sources(pages, [source for source in content if is_toc(source.path)], resources, overwrites)


def _report_articles_in_site(project: Project, written_before: Collection[str], report: FindingSink) -> None:
    for folder, folders, names in os.walk(project.output):
        folders[:] = sorted(name for name in folders if name[0] != ".")
        below = folder[len(str(project.output)) :].replace(os.sep, "/")
        for name in sorted(name for name in names if name[-3:].lower() == ".md" and name.isprintable()):
            if f"{below}/{name}"[1:] not in written_before:
                path = os.path.relpath(os.path.join(folder, name), project.root).replace(os.sep, "/")
                message = "this file is in the output folder, where nothing is read as a source"
                advice = "give the site a folder of its own, or list this one under `exclude`"
                report(codes.SOURCE_IN_OUTPUT.at(Location(path), message, advice))
                return


class SourceStats:
    """The stamps of the sources, taken before any of them is read."""

    def __init__(self, context: BuildContext, sources: list[Source]) -> None:
        self._stamps = StatCache(context.store, "source")
        prefix = os.path.join(context.project.root, "")
        self._unknown = {}
        self.sizes: dict[str, int] = {}
        for source in sources:
            stamp = stat_of(prefix + source.path)
            self.sizes[source.path] = stamp[0] if stamp else 0
            if known := self._stamps.digest_of(source.path, stamp):
                context.inputs.files.bytes.seed_digest(source.path, known)
            else:
                self._unknown[source] = stamp

    def record_digests(self, table: DependencyTable, failed: Collection[str]) -> None:
        """Every read in the table was made, or checked, after the stamps were taken."""
        for source, stamp in self._unknown.items():
            for kind, content_digest, path in map(parts_of, () if source.key in failed else table.of(source.key)):
                if kind == FILE and path == source.path:
                    self._stamps.record(path, stamp, content_digest)
                    break
        self._stamps.save()
