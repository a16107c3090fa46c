"""List the sources of a build."""

import os

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.engine.build import Build
from docbuild.engine.gc_pause import making_tables
from docbuild.index.model import Sources
from docbuild.output.ownership import path_in_site
from docbuild.pages.overlays import is_fragments_file
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.markdown_names import without_unasked_markdown
from docbuild.project.placement import place_paths
from docbuild.system.paths import relative_path
from docbuild.toc.model import is_toc


@making_tables()
def discover(build: Build) -> Sources:
    """Find the files that the config's mappings take, and sort them by kind."""
    project = build.project
    finder = SourceFinder(project, build.report)
    content = _without_built_files(finder.sources(project.content), build)
    content = without_unasked_markdown(content, project, build.report)
    content += _virtual_sources(build)
    resources = _without_built_files(finder.sources(project.resource), build)
    overwrites = finder.sources(project.overwrite)
    if project.learn:
        from docbuild.learn.files import with_resources_apart

        loadable = [suffix for suffixes, _ in build.context.extensions.loaders for suffix in suffixes]
        content, resources = with_resources_apart(content, resources, tuple(loadable))
    if project.languages:
        content, resources, overwrites = _with_translations(build, finder, content, resources, overwrites)

    paths = {source.path for source in content}
    pages = []
    tocs = []
    for source in content:
        if is_toc(source.path):
            tocs.append(source)
        # A fragments file, such as `a.yml.md`, is part of the document beside it.
        elif not (is_fragments_file(source.path) and _original_path(source, build)[:-3] in paths):
            pages.append(source)

    if not pages:
        _report_no_content(build)
    if project.output in finder.skipped_for_content:
        _report_article_in_output(build)
    sources = Sources(pages, tocs, resources, overwrites)
    if project.learn:
        from docbuild.learn.redirection_files import find_redirection_files

        sources.redirection_files = find_redirection_files(project, project.learn.top)
    return sources


def _original_path(source: Source, build: Build) -> str:
    return build.context.inputs_of(source.group).files.original_of(source.path)


def _without_built_files(sources: list[Source], build: Build) -> list[Source]:
    """When a site is written among its sources, leave out what an earlier build wrote there."""
    project = build.project
    if not project.root.is_relative_to(project.output):
        return sources
    return [source for source in sources if path_in_site(project, source.path) not in build.writer.written_before]


def _virtual_sources(build: Build) -> list[Source]:
    """Place the documents of plugins in the site, by the mappings that would take them if they were files."""
    files = build.context.virtual_files.by_path
    if not files:
        return []
    sources = place_paths(files, build.project.content)
    mapped = {source.path for source in sources}
    unmapped = [path for path, file in sorted(files.items()) if path not in mapped and not file.needs_mapping]
    return sources + [Source(path, path) for path in unmapped]


def _with_translations(
    build: Build, finder: SourceFinder, content: list[Source], resources: list[Source], overwrites: list[Source]
) -> tuple[list[Source], list[Source], list[Source]]:
    """Add each translation's form of the content, the resources and the overwrite files."""
    from docbuild.project.translated_sources import TranslatedSources

    project = build.project
    translated = TranslatedSources(project, finder, build.report)
    content = translated.originals(content)
    resources = translated.originals(resources)
    overwrites = translated.originals(overwrites)
    return (
        content + translated.of_all_translations(content, project.content),
        resources + translated.of_all_translations(resources, project.resource, shares_originals=True),
        overwrites + translated.of_all_translations(overwrites, project.overwrite),
    )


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
            if not name.lower().endswith((".md", ".markdown")) or not name.isprintable():
                continue
            file = os.path.join(folder, name)
            if os.path.relpath(file, project.output).replace(os.sep, "/") not in build.writer.written_before:
                location = Location(relative_path(file, project.root))
                message = "this file is in the output folder, where nothing is read as a source"
                advice = "give the site a folder of its own, or list this one under `exclude`"
                build.report(codes.SOURCE_IN_OUTPUT.at(location, message, advice))
                return
