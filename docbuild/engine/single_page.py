"""Make one page from its files as they are now, and the index of the last build. Nothing is written."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from msgspec import Struct

from docbuild.cache.dependencies import parts_of
from docbuild.cache.store import Store
from docbuild.diagnostics.finding import Finding, FindingError, discard_finding
from docbuild.engine.context import LOAD, BuildContext
from docbuild.engine.stages.generate import make_generator_context
from docbuild.generators import theme_files as reader_files
from docbuild.index.model import IndexResult, LastBuild
from docbuild.output.folder import OutputFolder
from docbuild.pages.model import Page
from docbuild.project.discovery import Source
from docbuild.project.files import FILE
from docbuild.project.model import Project
from docbuild.system.serialization import digest, pack, unpack
from docbuild.toc.model import is_toc


class SinglePage(Struct):
    # None after an error, or if only a whole build can tell.
    content: bytes | None
    findings: list[Finding]
    # The files that it is made from.
    files: set[str]


class _KeptInMemory(Store):
    """Reads the cache, which a build may be pruning meanwhile, and adds nothing to its pages."""

    def __init__(self, folder: Path, state: LastBuild) -> None:
        super().__init__(folder)
        names = state.index, state.overwrite_sections
        self._lasting = {name: self.data(name) for name in names}
        self.passing: dict[str, bytes] = {}

    def put(self, value: object) -> str:
        data = pack(value)
        self.passing[name := digest(data)] = data
        return name

    def get(self, name: str, shape: Any) -> Any:
        return unpack(self.passing.get(name) or self._lasting[name], shape)


class _Caught(OutputFolder):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, enabled=False)
        self.files: dict[str, bytes] = {}

    def write(self, path: str, content: bytes | Path, source: str | None = None) -> None:
        if isinstance(content, bytes):
            self.files[path] = content


class SinglePages:
    """Raises FindingError if the cache no longer has that build. Use it from one thread."""

    def __init__(self, project: Project, state: LastBuild) -> None:
        self._project = project
        self._state = state
        self._store = _KeptInMemory(project.cache_folder, state)
        self._output = _Caught(project.output)
        self._context = BuildContext(project, self._store, self._output)
        index = self._context.renderer_for(state.index).index
        self._plans = index.pages
        # By address: the page's source, and the file that it is loaded from.
        self._sources: dict[str, tuple[Source, Source]] = {}
        for key, plan in index.pages.items():
            group, _, path = key.partition("\0")
            for address in plan.outputs:
                if address not in plan.conflicts and not is_toc(path):
                    self._sources[address] = Source(path, address, group), plan.origin
        for name, group_index in index.groups.items():
            for path, address in group_index.outputs.items():
                source = Source(path, address, name)
                if source.key not in index.pages and address not in state.copies and not is_toc(path):
                    # It failed, and is loaded only for its findings.
                    self._sources.setdefault(address, (source, source))

    def read_templates_again(self) -> None:
        """Content is read anew for each page. Templates, schemas and compat data are not."""
        self._context.close()
        self._context = BuildContext(self._project, self._store, self._output)

    def make(self, address: str) -> SinglePage | None:
        """None unless the address is that of a page whose file is there."""
        source, origin = self._sources.get(address, (None, None))
        if source is None or origin is None or not os.path.isfile(self._project.root / origin.path):
            return None
        try:
            return self._make(address, source, origin)
        finally:
            self._store.passing.clear()
            self._output.files.clear()

    def _make(self, address: str, source: Source, origin: Source) -> SinglePage:
        context = self._context
        outcome, reads = context.run(LOAD, self._state.overwrite_sections, origin)
        findings = outcome.findings
        parts = {part.key: each for part, each in outcome.value.parts} if outcome.value else {}
        loaded, plan = parts.get(source.key, outcome.value), self._plans.get(source.key)
        if loaded and loaded.page and plan and plan.outputs == loaded.summary.outputs:
            renderer, page = context.renderer_for(self._state.index), self._store.get(loaded.page, Page)
            rendered, more = context.run_job(lambda source, report: renderer.render(source, page, report), source)
            findings, reads = findings + rendered.findings, reads + more
        files = {path for kind, _, path in map(parts_of, reads) if kind == FILE}
        return SinglePage(self._output.files.get(address), findings, files)

    def theme_files(self) -> dict[str, bytes]:
        """The theme's own styles and scripts, which a page needs before any build has ended."""
        copies = {path: Path(file) for path, file in self._state.copies.items()}
        indexed = IndexResult(self._state.index, [], [], [], [], {})
        site = make_generator_context(self._context, set(), indexed, {}, {}, copies, ())
        with suppress(FindingError):
            return {
                path: data
                for path, data in reader_files.theme_files(site, discard_finding)
                if isinstance(data, bytes)
            }
        return {}

    def close(self) -> None:
        self._context.close()


def last_state(project: Project) -> LastBuild | None:
    """That of the last build or preview, whatever has changed since."""
    state: LastBuild | None = Store(project.cache_folder).load_records("site", LastBuild)
    return state
