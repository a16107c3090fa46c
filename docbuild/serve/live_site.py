"""A project as it is being edited.

Two things follow a change. A page that is asked for is made at once, from its files and the index of the last
build. And the whole site is built in another process, after which the preview is what `docbuild build` writes.
"""

import asyncio
import os
import time
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any, Protocol, TypeVar
from urllib.parse import unquote

from docbuild.diagnostics.finding import Finding, FindingError, Severity, discard_finding
from docbuild.index.model import LastBuild, PreviewSnapshot
from docbuild.project.config.hosting import CLOUDFLARE, Hosting
from docbuild.project.files import AllowedRoots
from docbuild.project.model import Project
from docbuild.serve.build_process import BackgroundBuild
from docbuild.serve.on_demand import OnDemandPages
from docbuild.serve.plan import PreviewPlan
from docbuild.serve.static_site import file_in, home_in
from docbuild.serve.watch_filter import WatchFilter
from docbuild.serve.watcher import Watcher
from docbuild.templates.search_path import THEMES
from docbuild.toc.model import is_toc

T = TypeVar("T")

# A whole build starts when the files have been still for so long, but is not put off for ever.
_STILL_SECONDS = 0.1
_LONGEST_DELAY_SECONDS = 2.0
_MAX_UNJUDGED = 10_000


class Terminal(Protocol):
    def say(self, text: str) -> None: ...

    def built(self, site: PreviewSnapshot | None, findings: list[Finding], seconds: float) -> None:
        """`site` is None if the build stopped."""

    def found(self, findings: list[Finding]) -> None: ...


class LiveSite:
    def __init__(self, plan: PreviewPlan, project: Project, terminal: Terminal, polls: bool = False) -> None:
        self.plan = plan
        self._terminal = terminal
        self._polls = polls
        self._take_project(project)
        self._read: list[str] = []
        self._interest = WatchFilter(plan, project, (), is_faulty=False)
        self._copies: dict[str, str] = {}
        self._theme_files: dict[str, bytes] = {}
        self._written: set[str] = set()
        self._failed: set[str] = set()
        self._findings: list[Finding] = []
        self._has_stopped = False
        # Revisions count changes. These are the newest, the one that the folder shows, and the last that was tried.
        self._revision, self._built, self._tried = 1, 0, 0
        self._settings_revision = 0
        self._changed_files: dict[str, int] = {}
        # Changes that did not seem to matter while a build ran. It may turn out to have read them.
        self._unjudged: dict[str, bool] = {}
        self._fresh = OnDemandPages()
        self._fresh_thread = ThreadPoolExecutor(1)
        self._news = asyncio.Event()

    @property
    def base_paths(self) -> tuple[str, ...]:
        return (unquote(self._hosting.base_path),)

    @property
    def rules_beat_files(self) -> bool:
        return self._hosting.host == CLOUDFLARE

    @property
    def is_current(self) -> bool:
        return self._tried == self._revision

    @property
    def _hosting(self) -> Hosting:
        return self._project.hosting

    async def find(self, path: str) -> Path | bytes | None:
        if path in self._copies and path not in self._hosting.rule_files:
            # Straight from its source, so that a changed style or image needs no build.
            file = Path(os.path.realpath(self._copies[path]))
            if os.path.isfile(file) and (file.is_relative_to(THEMES) or self._boundary.contains(file)):
                return file
        if self._built == self._revision and path in self._written and not os.path.lexists(self.plan.site / path):
            # The cache is not watched, and `git clean` takes the built pages with it.
            self._revision += 1
            self._tell()
        if self._built < self._revision or path in self._failed:
            fresh = await self._in_thread(self._fresh.page, path, self._revision, self._settings_revision)
            if fresh and fresh[1] is not None:
                return fresh[1]
            if self._built == 0:
                # What an earlier preview left in the folder may be outdated.
                return self._theme_files.get(path) or (file_in(self.plan.site, path) if self._tried else None)
        return file_in(self.plan.site, path)

    async def home(self) -> str | None:
        # An index page that failed is to show its findings.
        return None if "index.html" in self._failed else await asyncio.to_thread(home_in, self.plan.site)

    async def catch_up(self) -> bool:
        wanted, was_behind = self._revision, self._tried < self._revision
        while self._tried < wanted:
            await self.news()
        return was_behind

    def news(self) -> "asyncio.Future[Any]":
        """Done at the next change of a file, or end of a build."""
        return asyncio.ensure_future(self._news.wait())

    async def findings_of(self, address: str) -> list[Finding]:
        """Those of the page, and the errors that concern every page."""
        from docbuild.engine.api import apply_severity_rules

        fresh = await self._in_thread(self._fresh.page, address, self._revision, self._settings_revision)
        own = apply_severity_rules(fresh[0].findings, self._project.rules, self.plan.options) if fresh else []

        def concerns_it(finding: Finding) -> bool:
            file = finding.location.file if finding.location else ""
            if file in self._changed_files:
                return False
            if fresh and file in fresh[0].files:
                return True
            is_shared = not file or is_toc(file) or self._interest.is_setting(self._absolute(file))
            return finding.severity is Severity.ERROR and (self._has_stopped or is_shared)

        findings = {*own, *filter(concerns_it, self._findings)}
        return sorted(
            (each for each in findings if each.severity.rank >= Severity.WARNING.rank), key=Finding.sort_key
        )

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        loop = asyncio.get_running_loop()

        def heard(path: str, is_folder: bool) -> None:
            if not self._interest.is_ignored(path):
                with suppress(RuntimeError):
                    loop.call_soon_threadsafe(self._note_change, path, is_folder)

        watcher = Watcher(heard, self._terminal.say, self._polls)
        watcher.watch(self._interest.watches())
        starting = asyncio.ensure_future(self._start_from_the_cache())
        building = asyncio.ensure_future(self._build_on_and_on(watcher))
        # Were it to fail unseen, the preview would go stale in silence.
        task = asyncio.current_task()
        building.add_done_callback(lambda _: building.cancelled() or (task and task.cancel()))
        try:
            await starting
            yield
        finally:
            building.cancel()
            watcher.stop()
            self._fresh_thread.shutdown(wait=False, cancel_futures=True)
            with suppress(asyncio.CancelledError):
                await building

    async def _start_from_the_cache(self) -> None:
        def start() -> tuple[LastBuild | None, dict[str, bytes]]:
            from docbuild.engine.single_page import last_state

            if state := last_state(self._project):
                self._fresh.follow(self._project, state)
            return state, self._fresh.theme_files()

        state, self._theme_files = await self._in_thread(start)
        if state and self._built == 0:
            self._copies = state.copies

    def _note_change(self, path: str, is_folder: bool) -> None:
        if self._interest.matters(path, is_folder):
            self._revision += 1
            self._changed_files[os.path.relpath(path, self.plan.root).replace(os.sep, "/")] = self._revision
            if self._interest.is_setting(path):
                self._settings_revision = self._revision
            self._tell()
        elif self._tried < self._revision and len(self._unjudged) < _MAX_UNJUDGED:
            self._unjudged[path] = is_folder

    async def _build_on_and_on(self, watcher: Watcher) -> None:
        while True:
            revision, started = self._revision, time.perf_counter()
            # With no change heard, it only makes sure that none was missed.
            is_precaution = self._tried > 0 and not self._changed_files
            build = BackgroundBuild(self.plan)
            try:
                message = await asyncio.to_thread(build.hear)
                await self._take_build(revision, message.site, message.findings, watcher)
                if not (is_precaution and message.site and message.site.rendered == 0):
                    self._terminal.built(message.site, message.findings, time.perf_counter() - started)
                if message.site:
                    await self._let_it_end(build, revision)
            finally:
                build.stop()
            while self._revision == revision:
                await self.news()
            deadline = time.monotonic() + _LONGEST_DELAY_SECONDS
            while revision != (revision := self._revision) and time.monotonic() < deadline:
                await asyncio.sleep(_STILL_SECONDS)

    async def _let_it_end(self, build: BackgroundBuild, revision: int) -> None:
        """All that is left is the search index, which a further change would outdate."""
        ending = asyncio.ensure_future(asyncio.to_thread(build.hear))
        while self._revision == revision and not ending.done():
            news = self.news()
            await asyncio.wait((ending, news), return_when=asyncio.FIRST_COMPLETED)
            news.cancel()
        if ending.done():
            self._findings = ending.result().findings
            self._terminal.found(self._findings)
            self._tell()

    async def _take_build(
        self, revision: int, site: PreviewSnapshot | None, findings: list[Finding], watcher: Watcher
    ) -> None:
        if site:
            with suppress(FindingError):
                self._take_project(self.plan.load(discard_finding))
            await self._in_thread(self._fresh.follow, self._project, site.state, revision, site.failed)
            self._read, self._copies = [*site.files, *site.state.copies.values()], site.state.copies
            self._written, self._failed = site.written, site.failed
            self._built, self._theme_files = revision, {}
        self._interest = await asyncio.to_thread(WatchFilter, self.plan, self._project, self._read, site is None)
        has_new_watches = await asyncio.to_thread(lambda: watcher.watch(self._interest.watches()))
        self._findings, self._has_stopped, self._tried = findings, site is None, revision
        self._changed_files = {file: when for file, when in self._changed_files.items() if when > revision}
        unjudged, self._unjudged = self._unjudged, {}
        for path, is_folder in unjudged.items():
            self._note_change(path, is_folder)
        if has_new_watches:
            # What changed there before now went unheard.
            self._revision += 1
        self._tell()

    def _take_project(self, project: Project) -> None:
        self._project, self._boundary = project, AllowedRoots(project)

    def _tell(self) -> None:
        self._news.set()
        self._news = asyncio.Event()

    def _absolute(self, file: str) -> str:
        return os.path.normpath(self.plan.root / file)

    async def _in_thread(self, function: Callable[..., T], *arguments: object) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._fresh_thread, function, *arguments)
