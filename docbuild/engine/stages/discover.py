"""List the sources of a build."""

import os
import posixpath
from collections.abc import Iterator

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.engine.build import Build
from docbuild.index.builder import Sources
from docbuild.output.ownership import path_in_site
from docbuild.pages.overlays import is_fragments_file
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.globs import Globs, exclusions
from docbuild.toc.model import is_toc


def discover(build: Build) -> Sources:
    """Find the files that the config's mappings take, and sort them by kind."""
    project = build.project
    finder = SourceFinder(project, build.report)
    content = _without_built_files(finder.sources(project.content), build)
    content += _virtual_sources(build)
    resources = _without_built_files(finder.sources(project.resource), build)
    overwrites = finder.sources(project.overwrite)

    paths = {source.path for source in content}
    pages = []
    tocs = []
    for source in content:
        if is_toc(source.path):
            tocs.append(source)
        # A fragments file, such as `a.yml.md`, is part of the document beside it.
        elif not (is_fragments_file(source.path) and source.path[:-3] in paths):
            pages.append(source)

    if not pages:
        _report_no_content(build)
    if project.output in finder.skipped_for_content:
        _report_article_in_output(build)
    return Sources(pages, tocs, resources, overwrites)


def _without_built_files(sources: list[Source], build: Build) -> list[Source]:
    """When a site is written among its sources, leave out what an earlier build wrote there."""
    project = build.project
    if not project.root.is_relative_to(project.output):
        return sources
    return [source for source in sources if path_in_site(project, source.path) not in build.writer.written_before]


def _virtual_sources(build: Build) -> Iterator[Source]:
    """Place the documents of plugins in the site, by the mappings that would take them if they were files."""
    files = build.context.virtual_files.by_path
    if not files:
        return
    found: dict[str, Source] = {}
    for mapping in build.project.content:
        wanted = Globs(mapping.files, case=mapping.case, dot=mapping.dot)
        unwanted = exclusions(mapping.exclude, case=mapping.case, dot=mapping.dot)
        prefix = posixpath.join(mapping.src, "")
        for path in sorted(files):
            below = path.removeprefix(prefix)
            is_inside = path.startswith(prefix) and not below.startswith("../")
            if is_inside and wanted.match(below) and not unwanted.match(below):
                source = Source(path, posixpath.join(mapping.dest, below), mapping.group)
                found.setdefault(source.key, source)
    yield from found.values()
    mapped = {source.path for source in found.values()}
    for path, file in sorted(files.items()):
        if path not in mapped and not file.needs_mapping:
            yield Source(path, path)


def _report_no_content(build: Build) -> None:
    project = build.project
    location = project.content[0].location if project.content and project.config_file else None
    advice = "check the patterns under `content`" if project.config_file else "`docbuild init` starts a site"
    build.report(codes.NO_CONTENT.at(location, "no page was found", advice))


def _report_article_in_output(build: Build) -> None:
    """Report the first Markdown file in the output folder that no build wrote, since its author expects a page."""
    project = build.project
    for folder, subfolders, names in os.walk(project.output):
        subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
        for name in sorted(names):
            if not name.lower().endswith(".md") or not name.isprintable():
                continue
            file = os.path.join(folder, name)
            if os.path.relpath(file, project.output).replace(os.sep, "/") not in build.writer.written_before:
                location = Location(os.path.relpath(file, project.root).replace(os.sep, "/"))
                message = "this file is in the output folder, where nothing is read as a source"
                advice = "give the site a folder of its own, or list this one under `exclude`"
                build.report(codes.SOURCE_IN_OUTPUT.at(location, message, advice))
                return
