"""Render one page from its files as they are now, with the index of the last build. Nothing is written."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from msgspec import Struct

from docbuild.cache.dependencies import parse_dependency
from docbuild.cache.store import Store
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink
from docbuild.engine.context import BuildContext
from docbuild.engine.snapshots import LastBuild
from docbuild.engine.stages.load import LOAD_ALONE
from docbuild.engine.virtual_files import VirtualFile
from docbuild.generators.theme_files import theme_bundles
from docbuild.index.model import LoadResult, PagePlan, SiteIndex
from docbuild.output.folder import OutputFolder
from docbuild.pages.model import Page
from docbuild.plugins.inputs import PROJECT_FILE
from docbuild.project.discovery import Source, split_source_key
from docbuild.project.files import FILE
from docbuild.project.model import Project
from docbuild.system.serialization import digest, unpack
from docbuild.toc.model import is_toc


class SinglePage(Struct):
    # None after an error, or if only a whole build can tell.
    content: bytes | None
    findings: list[Finding]
    # The files that it is made from.
    files: set[str]


class OverlayStore(Store):
    """Reads the cache, but keeps new blobs in memory.

    A build may be pruning the cache meanwhile, so the blobs that every page needs are copied at the start.
    """

    def __init__(self, folder: Path, state: LastBuild) -> None:
        super().__init__(folder)
        names = state.index, state.overwrite_sections, state.virtual_files
        self._copied = {name: self.data(name) for name in names}
        self._added: dict[str, bytes] = {}

    def put_packed(self, data: bytes) -> str:
        name = digest(data)
        self._added[name] = data
        return name

    def get(self, name: str, shape: Any) -> Any:
        return unpack(self._added.get(name) or self._copied.get(name) or self.data(name), shape)

    def forget_added(self) -> None:
        self._added.clear()


class SinglePages:
    """Renders the pages of the last build on demand. Use it from one thread.

    Raises FindingError if the cache no longer has that build.
    """

    def __init__(self, project: Project, state: LastBuild) -> None:
        self._project = project
        self._state = state
        self._store = OverlayStore(project.cache_folder, state)
        self._context = self._make_context()
        index = self._context.renderer_for(state.index).index
        self._plans = index.pages
        self._sources = _sources_by_output(index, state)

    def _make_context(self) -> BuildContext:
        context = BuildContext(self._project, self._store, OutputFolder(self._project.output, enabled=False))
        context.virtual_files.by_path = self._store.get(self._state.virtual_files, dict[str, VirtualFile])
        return context

    def read_templates_again(self) -> None:
        """Forget templates, schemas, plugins and compat data. Only content is read anew for each page."""
        self._context.close()
        self._context = self._make_context()

    def make(self, output_path: str) -> SinglePage | None:
        """Render the page at this path. Return None if the last build had none there, or its file is gone."""
        if output_path not in self._sources:
            return None
        source, origin = self._sources[output_path]
        if not os.path.isfile(self._project.root / origin.path):
            return None
        try:
            return self._load_and_render(output_path, source, origin)
        finally:
            self._store.forget_added()

    def _load_and_render(self, output_path: str, source: Source, origin: Source) -> SinglePage:
        context = self._context
        loading, dependencies = context.run_job(context.job_of(LOAD_ALONE, self._state.overwrite_sections), origin)
        findings = loading.findings
        content = None
        loaded = _part_of(loading.value, source) if loading.value else None
        plan = self._plans.get(source.key)
        if loaded and loaded.page and plan and _has_same_outputs(plan, loaded):
            page = self._store.get(loaded.page, Page)

            def render(source: Source, report: FindingSink) -> bytes | None:
                return context.renderer_for(self._state.index).render(source, page, report).files.get(output_path)

            rendering, render_dependencies = context.run_job(render, source)
            content = rendering.value
            findings += rendering.findings
            dependencies += render_dependencies
        files = {key for kind, _, key in map(parse_dependency, dependencies) if kind in (FILE, PROJECT_FILE)}
        return SinglePage(content, findings, files)

    def theme_files(self) -> dict[str, bytes]:
        """Return the theme's own styles and scripts, which a page needs before any build has ended."""
        folders = self._context.inputs.folders
        with suppress(FindingError):
            if folders.has_theme():
                return dict(theme_bundles(self._project, folders, lambda path: path not in self._state.copies))
        return {}

    def close(self) -> None:
        self._context.close()


def _sources_by_output(index: SiteIndex, state: LastBuild) -> dict[str, tuple[Source, Source]]:
    """Map each page's output path to its source, and to the file that it is loaded from."""
    sources = {}
    for key, plan in index.pages.items():
        group_name, path = split_source_key(key)
        for output_path in plan.outputs:
            if output_path not in plan.conflicts and not plan.is_made:
                sources[output_path] = Source(path, output_path, group_name), plan.origin
    for group_name, group in index.groups.items():
        for path, output_path in group.outputs.items():
            source = Source(path, output_path, group_name)
            if source.key not in index.pages and output_path not in state.copies and not is_toc(path):
                # This page failed, and is loaded only for its findings.
                sources.setdefault(output_path, (source, source))
    return sources


def _has_same_outputs(plan: PagePlan, loaded: LoadResult) -> bool:
    """Tell whether a page still has the files that were planned. The index may have put them in a folder."""
    outputs = loaded.summary.outputs
    return len(plan.outputs) == len(outputs) and all(
        f"/{planned}".endswith(f"/{output}") for planned, output in zip(plan.outputs, outputs, strict=True)
    )


def _part_of(loaded: LoadResult, source: Source) -> LoadResult:
    """Return the part that was split off for `source`, or else the file's own page."""
    for part_source, part in loaded.parts:
        if part_source.path == source.path:
            return part
    return loaded


def last_state(project: Project) -> LastBuild | None:
    """Return the state of the last build or preview, whatever has changed since."""
    state: LastBuild | None = Store(project.cache_folder).load_records("site", LastBuild)
    return state
