"""Decide when the whole site is built for a preview."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from typing import Protocol

from docbuild.diagnostics.finding import Finding
from docbuild.engine.snapshots import PreviewSnapshot
from docbuild.serve.build_process import BackgroundBuild
from docbuild.serve.messages import Message
from docbuild.serve.plan import PreviewPlan
from docbuild.serve.revisions import Revisions
from docbuild.serve.state import PreviewState

# A build starts when no file has changed for this long, but it is not put off for ever.
_STILL_SECONDS = 0.1
_MAX_DELAY_SECONDS = 2.0


class Terminal(Protocol):
    """Where a preview reports what it does."""

    def log(self, text: str) -> None: ...

    def report_build(self, site: PreviewSnapshot | None, findings: list[Finding], seconds: float) -> None:
        """Sum up a build. `site` is None if an error stopped it."""

    def report_findings(self, findings: list[Finding]) -> None: ...


class RebuildLoop:
    """Builds the whole site in another process: once at the start, and again after each burst of changes."""

    def __init__(
        self,
        plan: PreviewPlan,
        revisions: Revisions,
        state: PreviewState,
        terminal: Terminal,
        on_build: Callable[[int, Message], Awaitable[None]],
    ) -> None:
        """`on_build` gets each build's revision and result as soon as its pages are written."""
        self._plan = plan
        self._revisions = revisions
        self._state = state
        self._terminal = terminal
        self._on_build = on_build

    async def run(self) -> None:
        """Keep building until the task is cancelled."""
        while True:
            revision = self._revisions.newest
            await self._build(revision)
            while self._revisions.newest == revision:
                await self._revisions.next_change()
            await self._await_stillness()

    async def _build(self, revision: int) -> None:
        started = time.perf_counter()
        # A build that follows no known change only makes sure that none was missed.
        is_precaution = self._revisions.tried > 0 and not self._revisions.changed_files
        build = BackgroundBuild(self._plan)
        try:
            message = await asyncio.to_thread(build.receive)
            await self._on_build(revision, message)
            changed_nothing = message.site is not None and message.site.rendered == 0
            if not (is_precaution and changed_nothing):
                self._terminal.report_build(message.site, message.findings, time.perf_counter() - started)
            if message.site:
                await self._await_deferred(build, revision)
        finally:
            build.stop()

    async def _await_deferred(self, build: BackgroundBuild, revision: int) -> None:
        """Wait for the slow files, such as the search index, unless a further change outdates them."""
        last_message = asyncio.ensure_future(asyncio.to_thread(build.receive))
        while self._revisions.newest == revision and not last_message.done():
            change = self._revisions.next_change()
            await asyncio.wait((last_message, change), return_when=asyncio.FIRST_COMPLETED)
            change.cancel()
        if last_message.done():
            self._state.findings = last_message.result().findings
            self._terminal.report_findings(self._state.findings)
            self._revisions.notify()

    async def _await_stillness(self) -> None:
        """Let a burst of changes end, such as that of a switch of branches."""
        deadline = time.monotonic() + _MAX_DELAY_SECONDS
        while time.monotonic() < deadline:
            revision = self._revisions.newest
            await asyncio.sleep(_STILL_SECONDS)
            if self._revisions.newest == revision:
                return
