"""Make the pages that are asked for while the build of the whole site lags behind their files."""

import asyncio
from collections import OrderedDict
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from docbuild.diagnostics.finding import FindingError
from docbuild.engine.snapshots import LastBuild
from docbuild.project.model import Project
from docbuild.serve.revisions import Revisions

if TYPE_CHECKING:
    from docbuild.engine.single_page import SinglePage, SinglePages

T = TypeVar("T")
_MAX_PAGES = 48


@dataclass(frozen=True)
class MadePage:
    """A page that was made on demand, with the content to show if it has an error."""

    page: "SinglePage"
    # The revision that it was made for. None once a whole build has ended, whose index may make it differently.
    revision: int | None
    # The newest content that came without an error, while no whole build has written a newer one.
    last_good: bytes | None
    last_good_revision: int


class OnDemandPages:
    """Makes single pages with the index of the last build, and remembers the most recent ones.

    The engine is not safe for threads, so all the work is done in one thread of its own.
    """

    def __init__(self, revisions: Revisions) -> None:
        self._revisions = revisions
        self._thread = ThreadPoolExecutor(1)
        self._builder: SinglePages | None = None
        # What the builder was made from. It is kept for as long as these stay the same.
        self._builder_inputs: tuple[Project, str, str] | None = None
        self._settings_revision = 0
        self._made: OrderedDict[str, MadePage] = OrderedDict()

    async def start_from_cache(self, project: Project) -> tuple[LastBuild | None, dict[str, bytes]]:
        """Take over the index in the cache, if there is one. Return its build and the theme's files."""
        return await self._in_thread(self._start_from_cache, project)

    async def follow_build(
        self, project: Project, build: LastBuild, revision: int, failed: Collection[str]
    ) -> None:
        """Take over the index of a build, which could not write the output paths in `failed`."""
        await self._in_thread(self._follow_build, project, build, revision, failed)

    async def page(self, output_path: str) -> MadePage | None:
        """Make a page from its files as they are now. Return None if the last build knew no such page."""
        return await self._in_thread(self._page, output_path, self._revisions.newest, self._revisions.settings)

    def stop(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)

    async def _in_thread(self, function: Callable[..., T], *arguments: object) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, function, *arguments)

    def _start_from_cache(self, project: Project) -> tuple[LastBuild | None, dict[str, bytes]]:
        from docbuild.engine.single_page import last_state

        build = last_state(project)
        if build:
            self._follow_build(project, build, 0, ())
        theme_files = self._builder.theme_files() if self._builder else {}
        return build, theme_files

    def _follow_build(self, project: Project, build: LastBuild, revision: int, failed: Collection[str]) -> None:
        from docbuild.engine.single_page import SinglePages

        self._made = OrderedDict(
            (path, replace(made, revision=None))
            for path, made in self._made.items()
            if made.last_good_revision > revision or path in failed
        )
        inputs = (project, build.index, build.overwrite_sections)
        if inputs == self._builder_inputs:
            return
        if self._builder:
            self._builder.close()
        self._builder = None
        self._builder_inputs = None
        # Another build may have pruned the index from the cache.
        with suppress(FindingError, ValueError):
            self._builder = SinglePages(project, build)
            self._builder_inputs = inputs

    def _page(self, output_path: str, revision: int, settings_revision: int) -> MadePage | None:
        if self._builder is None:
            return None
        if settings_revision != self._settings_revision:
            self._settings_revision = settings_revision
            self._builder.read_templates_again()
        made = self._made.get(output_path)
        if made is None or made.revision != revision:
            page = self._builder.make(output_path)
            if page is None:
                return None
            if made and page.content is None:
                made = replace(made, page=page, revision=revision)
            else:
                made = MadePage(page, revision, last_good=page.content, last_good_revision=revision)
            self._made[output_path] = made
            if len(self._made) > _MAX_PAGES:
                self._made.popitem(last=False)
        self._made.move_to_end(output_path)
        return made
