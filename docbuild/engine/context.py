"""What each process needs to load and render pages, and the three jobs that it can be given."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Generic, TypeVar

from msgspec.structs import replace

from docbuild.cache.dependencies import Dependency, DependencyTracker
from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location, discard_finding
from docbuild.formats.json_reader import strict_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.index.model import LoadResult, SiteIndex
from docbuild.markdown.engine import Markdown
from docbuild.output.folder import OutputFolder
from docbuild.pages.loaders import load_page
from docbuild.pages.model import LoadContext, Page
from docbuild.pages.overlays.overwrite_file import OverwriteSection, load_overwrite_file
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.files import Files
from docbuild.project.job_result import JobResult
from docbuild.project.metadata import Metadata
from docbuild.project.model import Project
from docbuild.render.site_renderer import RenderResult, SiteRenderer
from docbuild.schema.catalog import SCHEMA_FILE, Catalog
from docbuild.system.serialization import digest
from docbuild.templates.lookup import PageTemplates
from docbuild.templates.scripts import Scripts
from docbuild.templates.search_path import TemplateSearchPath

T = TypeVar("T")
Job = Callable[[Source, FindingSink], T]


# With all that the job read.
TrackedResult = tuple[JobResult[T], list[Dependency]]


class BuildContext:
    def __init__(self, project: Project, store: Store, output: OutputFolder) -> None:
        self.project = project
        self.store = store
        self.output = output
        self.tracker = tracker = DependencyTracker()
        files = Files(project, tracker)
        folders = TemplateSearchPath(project, tracker)

        @cache
        def content() -> set[str]:
            return {source.path for source in SourceFinder(project, discard_finding).sources(project.content)}

        with tracker.versioned_by(digest([project.global_metadata, project.file_metadata])):
            metadata = tracker.input("metadata of", Metadata(project), memoize=False)
        self.inputs = LoadContext(
            files=files,
            is_content=tracker.input("place in the content of", lambda path: path in content()),
            metadata=metadata,
            markdown=Markdown(files, tracker.setting("markdownEngineProperties", project.markdown), folders.word),
            folders=folders,
            templates=PageTemplates(folders, tracker),
            scripts=Scripts(folders, tracker),
            schemas=schema_catalog(folders, tracker),
        )
        self._renderer: SiteRenderer | None = None
        self._jobs: dict[tuple[str, str], Job[Any]] = {}

    def prepare(self, stage: "Stage[T]", shared: str) -> Job[T]:
        """The stage's job. `shared` names, in the store, what the stages before found out."""
        if (stage.name, shared) not in self._jobs:
            self._jobs[stage.name, shared] = stage.make_job(self, shared)
        return self._jobs[stage.name, shared]

    def run(self, stage: "Stage[T]", shared: str, source: Source) -> TrackedResult[T]:
        return self.run_job(self.prepare(stage, shared), source)

    def run_job(self, job: Job[T], source: Source) -> TrackedResult[T]:
        """Whatever goes wrong is a finding about this source, and the others are still built."""
        value = None
        findings: list[Finding] = []
        with self.tracker.recording() as reads:
            try:
                value = job(source, findings.append)
            except FindingError as failure:
                findings.append(failure.finding)
            except RecursionError:
                findings.append(codes.TOO_DEEP.at(Location(source.path), "this file is nested too deeply to build"))
            except Exception as error:
                findings.append(internal_error(error, Location(source.path)))
            outcome = JobResult(source, value, self.resolve_positions(list(dict.fromkeys(findings))))
        return outcome, list(reads)

    def renderer_for(self, index_name: str) -> SiteRenderer:
        """A workshop serves one index."""
        if self._renderer is None:
            index = self.store.get(index_name, SiteIndex)
            self._renderer = SiteRenderer(
                self.project, index, index_name, self.inputs, self.tracker, self.store, self.output
            )
        return self._renderer

    def resolve_positions(self, findings: list[Finding]) -> list[Finding]:
        """Give each finding within a YAML value its line and column in the file."""
        if not any(each.location and each.location.in_value for each in findings):
            return findings
        place = lru_cache(maxsize=4)(self._positions)
        return [
            replace(each, location=place(each.location.file).resolve_positions(each.location))
            if each.location and each.location.in_value
            else each
            for each in findings
        ]

    def _positions(self, file: str) -> ParsedFile:
        try:
            text = self.inputs.files.text(file, discard_finding) or ""
            return ParsedFile(None, strict_json(text) if file.lower().endswith(".json") else text, file)
        except FindingError:
            return ParsedFile(None, "", file)

    def close(self) -> None:
        if self._renderer:
            self._renderer.close()


def schema_catalog(folders: TemplateSearchPath, tracker: DependencyTracker) -> Catalog:
    def files() -> list[tuple[str, str]]:
        return [(each.source, each.read()) for each in folders.entries.values() if SCHEMA_FILE.fullmatch(each.name)]

    return Catalog(files, tracker)


def internal_error(error: BaseException, location: Location | None) -> Finding:
    frame = error.__traceback__
    while frame and frame.tb_next:
        frame = frame.tb_next
    where = f" in {frame.tb_frame.f_globals.get('__name__')}, line {frame.tb_lineno}" if frame else ""
    message = f"docbuild failed with {type(error).__name__}{where}: {error}".encode(errors="replace").decode()
    return codes.INTERNAL_ERROR.at(location, message, "please report this, with the file that causes it")


@dataclass(frozen=True)
class Stage(Generic[T]):
    name: str
    # The type of its job's result, for reading the cache.
    shape: Any
    make_job: Callable[[BuildContext, str], Job[T]]


def _overwrite_job(context: BuildContext, shared: str) -> Job[list[OverwriteSection]]:
    return lambda source, report: load_overwrite_file(source.path, context.inputs, report)


def _load_job(context: BuildContext, shared: str) -> Job[LoadResult]:
    sections = context.store.get(shared, dict[str, list[OverwriteSection]])
    overwrites = context.tracker.input("overwrite sections of", lambda uid: sections.get(uid, []), memoize=False)

    def load(source: Source, report: FindingSink) -> LoadResult:
        page, summary = load_page(source, context.inputs, overwrites, report)
        if page is None:
            return LoadResult(summary, None)
        parts = [(each.source, LoadResult(each.summary, context.store.put(each.page))) for each in page.parts]
        return LoadResult(summary, context.store.put(replace(page, parts=[])), parts)

    return load


def _render_job(context: BuildContext, shared: str) -> Job[RenderResult]:
    index_name, pages = context.store.get(shared, tuple[str, dict[str, str]])
    renderer, page_name = context.renderer_for(index_name), context.tracker.input("page", pages.get)
    return lambda source, report: renderer.render(
        source, context.store.get(page_name(source.key) or "", Page), report
    )


READ_OVERWRITES = Stage("overwrite", list[OverwriteSection], _overwrite_job)
LOAD = Stage("load", LoadResult, _load_job)
RENDER = Stage("render", RenderResult, _render_job)
