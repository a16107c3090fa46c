"""What each process of a build needs in order to run jobs."""

import dataclasses
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from msgspec import Struct
from msgspec.structs import replace

from docbuild.cache.dependencies import Dependency, DependencyTracker
from docbuild.cache.store import Store
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location, discard_finding
from docbuild.engine.hooks import tracked_filters, tracked_markdown_plugins
from docbuild.engine.virtual_files import VirtualFiles, original_location
from docbuild.formats.json_reader import strict_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.index.model import SiteIndex
from docbuild.links.xref_maps import IndexedMap, index_maps
from docbuild.markdown.engine import Markdown
from docbuild.output.folder import OutputFolder
from docbuild.pages.model import LoadContext
from docbuild.pages.translation.loading import load_context_in
from docbuild.plugins.extensions import Plugin
from docbuild.plugins.failures import failure_finding
from docbuild.plugins.inputs import Inputs, close_inputs
from docbuild.plugins.loading import load_plugins
from docbuild.project.discovery import Source, SourceFinder
from docbuild.project.files import Files
from docbuild.project.globs import Globs
from docbuild.project.job_result import JobResult
from docbuild.project.languages import split_group
from docbuild.project.metadata import Metadata
from docbuild.project.model import Project
from docbuild.schema.catalog import SCHEMA_FILE, Catalog
from docbuild.system.serialization import digest
from docbuild.templates.i18n import Translations
from docbuild.templates.lookup import PageTemplates
from docbuild.templates.scripts import Scripts
from docbuild.templates.search_path import TemplateSearchPath

if TYPE_CHECKING:
    from docbuild.render.site_renderer import SiteRenderer

T = TypeVar("T")
# The work that a stage does for one source.
Job = Callable[[Source, FindingSink], T]
# A job's result, with all that the job read.
TrackedResult = tuple[JobResult[T], list[Dependency]]


class Stage(Struct, Generic[T], frozen=True):
    """A stage that runs one job for each source, and so can be shared among workers."""

    name: str
    # The type of the job's result, for reading the cache.
    result_type: Any
    # Called once in each process, with the name in the store of what the job needs from earlier stages.
    make_job: Callable[["BuildContext", str], Job[T]]


class BuildContext:
    """The plugins, the tracked inputs and the renderer of one build, in one process.

    Each worker makes its own from the project, since none of these can be sent between processes.
    """

    def __init__(self, project: Project, store: Store, output: OutputFolder) -> None:
        self.extensions = load_plugins(project)
        self.project = dataclasses.replace(project, plugin_folders=tuple(self.extensions.readable_folders))
        self.store = store
        self.output = output
        self.tracker = DependencyTracker()
        self.virtual_files = VirtualFiles(store)
        self.plugin_inputs = Inputs(self.project, self.tracker, lambda: self.xref_maps[0])
        self.extensions.inputs = self.plugin_inputs
        self.inputs = self._make_load_context()
        self._translation_inputs = {
            language.code: load_context_in(language, self.inputs, self.project, self.tracker)
            for language in project.languages[1:]
        }
        self.filters = tracked_filters(self.extensions, self.tracker, project.root)
        self._origins = self.tracker.input("origins of", self.virtual_files.origins, memoize=False)
        self._learn_settings = self.tracker.setting("learn", project.learn)
        self._renderer: SiteRenderer | None = None
        self._jobs: dict[tuple[str, str], Job[Any]] = {}

    @property
    def shares_between_versions(self) -> bool:
        """Whether equal sources in different groups may be loaded once.

        A plugin may make anything of a file's path, and so may a translation.
        """
        project = self.project
        return len({mapping.group for mapping in project.content}) > 1 and not (
            project.plugins or project.languages
        )

    def _make_load_context(self) -> LoadContext:
        project = self.project
        tracker = self.tracker
        files = self._make_files()
        folders = TemplateSearchPath(project, tracker, self.extensions.template_folders)
        with tracker.versioned_by(digest([project.global_metadata, project.file_metadata])):
            metadata = tracker.input("metadata of", Metadata(project), memoize=False)
        markdown_settings = tracker.setting("markdownEngineProperties", project.markdown)
        markdown_plugins = tracked_markdown_plugins(self.extensions, tracker)
        markdown = Markdown(files, markdown_settings, folders.word, markdown_plugins)
        if self.shares_between_versions:
            from docbuild.engine.repeated_markdown import RepeatedMarkdown

            markdown = RepeatedMarkdown(tracker, files, markdown_settings, folders.word, markdown_plugins)
        return LoadContext(
            files=files,
            is_content=tracker.input("place in the content of", lambda path: path in self._content_paths),
            metadata=metadata,
            markdown=markdown,
            folders=folders,
            templates=PageTemplates(folders, tracker),
            scripts=Scripts(folders, tracker),
            schemas=schema_catalog(folders, tracker),
            translations=Translations(folders, tracker),
            splits_by_tag=tracker.input("splitting by tag of", Globs(project.split_by_tag).match),
        )

    def inputs_of(self, group: str) -> LoadContext:
        """Return what the sources of a group are loaded with, which differs for a translation."""
        language, _ = split_group(group, self.project.languages)
        return self._translation_inputs[language.code] if language else self.inputs

    def _make_files(self) -> Files:
        project = self.project
        if project.learn:
            from docbuild.learn.files import LearnFiles

            return LearnFiles(project, project.learn, self.tracker, self.virtual_files.read)
        return Files(project, self.tracker, self.virtual_files.read)

    @cached_property
    def _content_paths(self) -> set[str]:
        sources = SourceFinder(self.project, discard_finding).sources(self.project.content)
        return {source.path for source in sources} | self.virtual_files.by_path.keys()

    @cached_property
    def xref_maps(self) -> tuple[list[IndexedMap], list[Finding]]:
        """The site's xref maps, which are downloaded on first use, and the findings about them."""
        findings: list[Finding] = []
        return index_maps(self.project, self.store.xref_folder, findings.append), findings

    def renderer_for(self, index_name: str) -> "SiteRenderer":
        """Return the renderer. A context serves one build, so the index is always the same."""
        if self._renderer is None:
            # A tenth of a small build's time goes into this import, which a warm-up can do on the side.
            from docbuild.render.site_renderer import SiteRenderer

            renderer_class = SiteRenderer
            if self.project.learn:
                from docbuild.learn.views import LearnRenderer

                renderer_class = LearnRenderer
            with self.tracker.versioned_by(digest(self.virtual_files.by_path)):
                edited_file = self.tracker.input("file behind", self._edited_file, memoize=False)
            self._renderer = renderer_class(
                project=self.project,
                index=self.store.get(index_name, SiteIndex),
                index_name=index_name,
                inputs=self.inputs,
                tracker=self.tracker,
                store=self.store,
                filters=self.filters,
                edited_file=edited_file,
            )
        return self._renderer

    def _edited_file(self, path: str) -> str | None:
        """Return the file that an edit link of this source leads to."""
        origins = self.virtual_files.origins(path)
        if origins is None:
            return path
        return origins[""].file if "" in origins else None

    def job_of(self, stage: Stage[T], stage_input: str) -> Job[T]:
        """Return a stage's job. Making it also defines the inputs that only this stage reads."""
        key = stage.name, stage_input
        if key not in self._jobs:
            self._jobs[key] = stage.make_job(self, stage_input)
        return self._jobs[key]

    def run_job(self, job: Job[T], source: Source) -> TrackedResult[T]:
        """Run a job and record what it reads. Any failure becomes a finding, so other sources are still built."""
        value = None
        findings: list[Finding] = []
        with self.tracker.recording() as dependencies:
            self._learn_settings()
            try:
                value = job(source, findings.append)
            except (Exception, SystemExit) as error:
                findings.append(self.finding_for(error, source.path))
            findings = self.resolve_positions(list(dict.fromkeys(findings)))
        return JobResult(source, value, findings), list(dependencies)

    def finding_for(self, error: BaseException, source: str = "", suspect: Plugin | None = None) -> Finding:
        """Turn the exception that ended a job into a finding."""
        if isinstance(error, FindingError):
            return error.finding
        if isinstance(error, RecursionError) and source:
            return codes.TOO_DEEP.at(Location(source), "this file is nested too deeply to build")
        return failure_finding(error, self.extensions, self.project.root, source=source, suspect=suspect)

    def resolve_positions(self, findings: list[Finding]) -> list[Finding]:
        """Give each finding its line and column in a real file.

        A finding within a YAML value only knows its place in that value, and one in a virtual file has an origin.
        """
        if not findings:
            return findings
        parsed = lru_cache(maxsize=4)(self._parse_for_positions)
        origins_of = lru_cache(maxsize=4)(self._origins)
        resolved = []
        for finding in findings:
            location = finding.location
            if location and (origins := origins_of(location.file)):
                location = original_location(location, origins) or location
            if location and location.in_value:
                location = parsed(location.file).resolve_positions(location)
            resolved.append(finding if location is finding.location else replace(finding, location=location))
        return resolved

    def _parse_for_positions(self, file: str) -> ParsedFile:
        try:
            text = self.inputs.files.text(file, discard_finding) or ""
            return ParsedFile(None, strict_json(text) if file.lower().endswith(".json") else text, file)
        except FindingError:
            return ParsedFile(None, "", file)

    def close(self) -> None:
        close_inputs(self.plugin_inputs)
        if self._renderer:
            self._renderer.close()


def schema_catalog(folders: TemplateSearchPath, tracker: DependencyTracker) -> Catalog:
    """Make the catalog of the schemas in the template folders."""

    def schema_files() -> list[tuple[str, str]]:
        entries = folders.entries.values()
        return [(entry.source, entry.read()) for entry in entries if SCHEMA_FILE.fullmatch(entry.name)]

    return Catalog(schema_files, tracker)
