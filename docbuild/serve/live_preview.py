"""Run the live preview of a project.

Two things follow a change. A page that is asked for is made at once, from its files and the index of the last
build. And the whole site is built in another process, after which the preview is what `docbuild build` writes.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from docbuild.diagnostics.finding import FindingError, discard_finding
from docbuild.project.model import Project
from docbuild.serve.change_tracker import ChangeTracker
from docbuild.serve.live_site import LiveSite
from docbuild.serve.messages import Message
from docbuild.serve.on_demand import OnDemandPages
from docbuild.serve.page_findings import PageFindings
from docbuild.serve.plan import PreviewPlan
from docbuild.serve.rebuild_loop import RebuildLoop, Terminal
from docbuild.serve.revisions import Revisions
from docbuild.serve.state import PreviewState


class LivePreview:
    """Connects the parts of a preview, which watch files, schedule builds, serve the site and pick findings."""

    def __init__(self, plan: PreviewPlan, project: Project, terminal: Terminal, polls: bool = False) -> None:
        self.plan = plan
        self.revisions = Revisions()
        self._terminal = terminal
        self._polls = polls
        self._state = PreviewState(project)
        self._pages = OnDemandPages(self.revisions)
        self._changes = ChangeTracker(plan, project, self.revisions)
        self.site = LiveSite(plan.site, self.revisions, self._state, self._pages)
        self.findings = PageFindings(
            plan.options, self.revisions, self._state, self._pages, self._changes.is_setting
        )

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Watch and rebuild for as long as the `async with` block lasts."""
        self._changes.start(self._terminal.log, self._polls)
        starting = asyncio.ensure_future(self._start_from_cache())
        loop = RebuildLoop(self.plan, self.revisions, self._state, self._terminal, self._take_build)
        rebuilding = asyncio.ensure_future(loop.run())
        server_task = asyncio.current_task()

        def stop_server_on_failure(task: "asyncio.Future[None]") -> None:
            # If the loop failed unseen, the preview would go stale in silence.
            if server_task and not task.cancelled():
                server_task.cancel()

        rebuilding.add_done_callback(stop_server_on_failure)
        try:
            await starting
            yield
        finally:
            rebuilding.cancel()
            self._changes.stop()
            self._pages.stop()
            with suppress(asyncio.CancelledError):
                await rebuilding

    async def _start_from_cache(self) -> None:
        """Use the index of an earlier run, so that pages can be shown before the first build ends."""
        last_build, theme_files = await self._pages.start_from_cache(self._state.project)
        self._state.theme_files = theme_files
        if last_build and self.revisions.built == 0:
            self._state.copies = last_build.copies

    async def _take_build(self, revision: int, message: Message) -> None:
        site = message.site
        if site:
            # The config may have been broken again since the build read it.
            with suppress(FindingError):
                self._state.set_project(self.plan.load(discard_finding))
            await self._pages.follow_build(self._state.project, site.state, revision, site.failed)
            self._state.set_site(site)
            self.revisions.built = revision
        await self._changes.follow_build(self._state, has_stopped=site is None)
        self._state.findings = message.findings
        self._state.has_stopped = site is None
        self.revisions.mark_tried(revision)
        self.revisions.notify()
