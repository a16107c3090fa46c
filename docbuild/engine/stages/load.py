"""Turn each source into a page, which goes into the store, and a summary for the index."""

from collections import defaultdict
from contextlib import suppress

from msgspec import Struct
from msgspec.structs import replace

from docbuild.cache.dependencies import parse_dependency
from docbuild.diagnostics.finding import FindingError, FindingSink, discard_finding
from docbuild.engine.build import Build
from docbuild.engine.context import BuildContext, Job, Stage
from docbuild.engine.hooks import tracked_loaders
from docbuild.engine.incremental import StageRun
from docbuild.engine.source_stats import SourceStats
from docbuild.engine.twins import Load, TwinLoader
from docbuild.index.model import LoadResult, Sources
from docbuild.pages.loaders import LoadedPage, SourceFile, load_page
from docbuild.pages.model import Page, Summary
from docbuild.pages.overlays.overwrite_file import OverwriteSection, load_overwrite_file
from docbuild.pages.translation.heading_aliases import add_heading_aliases
from docbuild.project.discovery import Source
from docbuild.project.files import FILE
from docbuild.project.languages import Language, split_group
from docbuild.system.serialization import pack


class LoadedSite(Struct, frozen=True):
    """What the load stage hands on."""

    pages: StageRun[LoadResult]
    # The sources that were loaded in this build, each with the reason.
    reloaded: dict[Source, str]
    overwrite_files: StageRun[list[OverwriteSection]]
    # The sections of the overwrite files by uid, and the name of that mapping in the store.
    sections: dict[str, list[OverwriteSection]]
    sections_name: str


def load_pages(build: Build, sources: Sources) -> LoadedSite:
    """Load the overwrite files, and then the pages that are new or have changed."""
    stats = SourceStats(build.context, sources.pages)
    build.source_sizes = stats.sizes

    overwrite_files = _read_overwrite_files(build, sources.overwrites)
    sections = _sections_by_uid(overwrite_files)
    sections_name = build.store.put(sections)

    pages = StageRun(LOAD, sources.pages, sections_name, build.workers)
    stale = pages.stale()
    build.run_jobs(pages, stale)
    build.workers.get_ready_to_render()
    pages.report_findings(build.report)
    stats.record_digests(pages)
    return LoadedSite(pages, stale, overwrite_files, sections, sections_name)


def _read_overwrite_files(build: Build, files: list[Source]) -> StageRun[list[OverwriteSection]]:
    # A file that several groups take is read once in each language.
    in_language = {(_language_code(source.group, build.context), source.path) for source in files}
    sources = [Source(path, "", code) for code, path in sorted(in_language)]
    stage = StageRun(_READ_OVERWRITES, sources, "", build.workers)
    build.run_jobs(stage, stage.stale())
    stage.report_findings(build.report)
    return stage


def _sections_by_uid(overwrite_files: StageRun[list[OverwriteSection]]) -> dict[str, list[OverwriteSection]]:
    sections = defaultdict(list)
    for result in overwrite_files.results.values():
        for section in result.value or ():
            sections[_section_key(result.source.group, section.uid)].append(section)
    return dict(sections)


def _language_code(group: str, context: BuildContext) -> str:
    """Return the code of a group's translation, or the empty string for the original."""
    language, _ = split_group(group, context.project.languages)
    return language.code if language else ""


def _section_key(language_code: str, uid: str) -> str:
    return f"{language_code}\0{uid}" if language_code else uid


def _make_overwrite_job(context: BuildContext, stage_input: str) -> Job[list[OverwriteSection]]:
    return lambda source, report: load_overwrite_file(source.path, context.inputs_of(source.group), report)


def _make_load_job(context: BuildContext, sections_name: str) -> Job[LoadResult]:
    if context.shares_between_versions:
        return TwinLoader(_make_load(context, sections_name), context.inputs.files, context.tracker)
    return _make_plain_load_job(context, sections_name)


def _make_plain_load_job(context: BuildContext, sections_name: str) -> Job[LoadResult]:
    load = _make_load(context, sections_name)
    return lambda source, report: load(source, report)[0]


def _make_load(context: BuildContext, sections_name: str) -> Load:
    store = context.store
    sections = store.get(sections_name, dict[str, list[OverwriteSection]])
    with context.tracker.versioned_by(sections_name):
        overwrites = context.tracker.input(
            "overwrite sections of", lambda uid: sections.get(uid, []), memoize=False
        )
    loaders_for = tracked_loaders(context.extensions, context.tracker)

    def load_file(source: Source, report: FindingSink) -> LoadedPage:
        code = _language_code(source.group, context)
        file = SourceFile(
            source, context.inputs_of(source.group), lambda uid: overwrites(_section_key(code, uid)), report
        )
        return load_page(file, loaders_for(source.path), report)

    def load(source: Source, report: FindingSink) -> tuple[LoadResult, bytes]:
        if context.project.learn:
            from docbuild.learn.loading import without_absent_files

            report = without_absent_files(report)
        page, summary = load_file(source, report)
        if page is None:
            return LoadResult.of(summary, None), b""
        language, original_group = split_group(source.group, context.project.languages)
        if language and page.headings and _has_read_a_translation(context, language):
            # Faults of the original are reported when it is loaded for its own page. An orphan has no original.
            with suppress(FindingError):
                original = load_file(
                    Source(language.to_original(source.path), source.dest, original_group), discard_finding
                )
                if original.page:
                    add_heading_aliases(page, original.page)
        result, stored_page = store_page(replace(page, parts=[]), summary)
        result.parts = [(part.source, store_page(part.page, part.summary)[0]) for part in page.parts]
        return result, stored_page

    def store_page(page: Page, summary: Summary) -> tuple[LoadResult, bytes]:
        facts = {}
        if context.project.learn:
            from docbuild.learn.loading import study_page

            facts = study_page(page, summary)
        stored_page = pack(page)
        return replace(LoadResult.of(summary, store.put_packed(stored_page)), facts=facts), stored_page

    return load


def _has_read_a_translation(context: BuildContext, language: Language) -> bool:
    """Tell whether the running job has read a translated file: the page's own, or one that it includes."""
    dependencies = map(parse_dependency, context.tracker.recorded or ())
    return any(kind == FILE and language.holds(key) for kind, _, key in dependencies)


_READ_OVERWRITES = Stage("overwrite", list[OverwriteSection], _make_overwrite_job)
LOAD = Stage("load", LoadResult, _make_load_job)
# For a preview, which keeps no page from one job to the next.
LOAD_ALONE = Stage("load", LoadResult, _make_plain_load_job)
