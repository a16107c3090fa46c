"""What each process needs to load and render pages, and the three jobs that it can be given."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Generic, TypeVar

from msgspec.structs import replace

from docbuild.cache.dependencies import Read, Recorder
from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location, Problem, Report, ignore
from docbuild.formats.json_reader import strict_json
from docbuild.formats.parsed_file import Data
from docbuild.index.model import Loaded, SiteIndex
from docbuild.markdown.engine import Markdown
from docbuild.output.folder import OutputFolder
from docbuild.pages.loaders import load_page
from docbuild.pages.model import Inputs, Page
from docbuild.pages.overlays.overwrite_file import OverwriteSection, load_overwrite_file
from docbuild.project.discovery import Finder, Source
from docbuild.project.files import Files
from docbuild.project.job_result import Outcome
from docbuild.project.metadata import Metadata
from docbuild.project.model import Project
from docbuild.render.site_renderer import Rendered, SiteRenderer
from docbuild.schema.catalog import SCHEMA_FILE, Catalog
from docbuild.system.serialization import digest
from docbuild.templates.lookup import PageTemplates
from docbuild.templates.scripts import Scripts
from docbuild.templates.search_path import TemplateFolders

T = TypeVar("T")
Job = Callable[[Source, Report], T]


# With all that the job read.
Done = tuple[Outcome[T], list[Read]]


class Workshop:
    def __init__(self, project: Project, store: Store, output: OutputFolder) -> None:
        self.project = project
        self.store = store
        self.output = output
        self.recorder = recorder = Recorder()
        files = Files(project, recorder)
        folders = TemplateFolders(project, recorder)

        @cache
        def content() -> set[str]:
            return {source.path for source in Finder(project, ignore).sources(project.content)}

        with recorder.based_on(digest([project.global_metadata, project.file_metadata])):
            metadata = recorder.input("metadata of", Metadata(project), keep=False)
        self.inputs = Inputs(
            files=files,
            is_content=recorder.input("place in the content of", lambda path: path in content()),
            metadata=metadata,
            markdown=Markdown(files, recorder.setting("markdownEngineProperties", project.markdown), folders.word),
            folders=folders,
            templates=PageTemplates(folders, recorder),
            scripts=Scripts(folders, recorder),
            schemas=schema_catalog(folders, recorder),
        )
        self._renderer: SiteRenderer | None = None
        self._jobs: dict[tuple[str, str], Job[Any]] = {}

    def prepare(self, stage: "Stage[T]", shared: str) -> Job[T]:
        """The stage's job. `shared` names, in the store, what the stages before found out."""
        if (stage.name, shared) not in self._jobs:
            self._jobs[stage.name, shared] = stage.make_job(self, shared)
        return self._jobs[stage.name, shared]

    def run(self, stage: "Stage[T]", shared: str, source: Source) -> Done[T]:
        return self.run_job(self.prepare(stage, shared), source)

    def run_job(self, job: Job[T], source: Source) -> Done[T]:
        """Whatever goes wrong is a finding about this source, and the others are still built."""
        value = None
        findings: list[Finding] = []
        with self.recorder.recording() as reads:
            try:
                value = job(source, findings.append)
            except Problem as problem:
                findings.append(problem.finding)
            except RecursionError:
                findings.append(codes.TOO_DEEP.at(Location(source.path), "this file is nested too deeply to build"))
            except Exception as error:
                findings.append(internal_error(error, Location(source.path)))
            outcome = Outcome(source, value, self.pin(list(dict.fromkeys(findings))))
        return outcome, list(reads)

    def renderer_for(self, index_name: str) -> SiteRenderer:
        """A workshop serves one index."""
        if self._renderer is None:
            index = self.store.get(index_name, SiteIndex)
            self._renderer = SiteRenderer(
                self.project, index, index_name, self.inputs, self.recorder, self.store, self.output
            )
        return self._renderer

    def pin(self, findings: list[Finding]) -> list[Finding]:
        """Give each finding within a YAML value its line and column in the file."""
        if not any(each.location and each.location.in_value for each in findings):
            return findings
        place = lru_cache(maxsize=4)(self._positions)
        return [
            replace(each, location=place(each.location.file).pin(each.location))
            if each.location and each.location.in_value
            else each
            for each in findings
        ]

    def _positions(self, file: str) -> Data:
        try:
            text = self.inputs.files.text(file, ignore) or ""
            return Data(None, strict_json(text) if file.lower().endswith(".json") else text, file)
        except Problem:
            return Data(None, "", file)

    def close(self) -> None:
        if self._renderer:
            self._renderer.close()


def schema_catalog(folders: TemplateFolders, recorder: Recorder) -> Catalog:
    def files() -> list[tuple[str, str]]:
        return [(each.source, each.read()) for each in folders.entries.values() if SCHEMA_FILE.fullmatch(each.name)]

    return Catalog(files, recorder)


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
    make_job: Callable[[Workshop, str], Job[T]]


def _overwrite_job(workshop: Workshop, shared: str) -> Job[list[OverwriteSection]]:
    return lambda source, report: load_overwrite_file(source.path, workshop.inputs, report)


def _load_job(workshop: Workshop, shared: str) -> Job[Loaded]:
    sections = workshop.store.get(shared, dict[str, list[OverwriteSection]])
    overwrites = workshop.recorder.input("overwrite sections of", lambda uid: sections.get(uid, []), keep=False)

    def load(source: Source, report: Report) -> Loaded:
        page, summary = load_page(source, workshop.inputs, overwrites, report)
        if page is None:
            return Loaded(summary, None)
        parts = [(each.source, Loaded(each.summary, workshop.store.put(each.page))) for each in page.parts]
        return Loaded(summary, workshop.store.put(replace(page, parts=[])), parts)

    return load


def _render_job(workshop: Workshop, shared: str) -> Job[Rendered]:
    index_name, pages = workshop.store.get(shared, tuple[str, dict[str, str]])
    renderer, page_name = workshop.renderer_for(index_name), workshop.recorder.input("page", pages.get)
    return lambda source, report: renderer.render(
        source, workshop.store.get(page_name(source.key) or "", Page), report
    )


READ_OVERWRITES = Stage("overwrite", list[OverwriteSection], _overwrite_job)
LOAD = Stage("load", Loaded, _load_job)
RENDER = Stage("render", Rendered, _render_job)
