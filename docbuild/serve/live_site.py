"""Find the files of a site whose project is being edited."""

import asyncio
import os
from pathlib import Path
from urllib.parse import unquote

from docbuild.project.config.hosting import CLOUDFLARE
from docbuild.serve.on_demand import OnDemandPages
from docbuild.serve.revisions import Revisions
from docbuild.serve.state import PreviewState
from docbuild.serve.static_site import file_in, home_in
from docbuild.system.paths import without_length_limit
from docbuild.templates.search_path import THEMES


class LiveSite:
    """The site of a live preview: the files of the last build, and pages made on demand where those are old."""

    def __init__(self, folder: Path, revisions: Revisions, state: PreviewState, pages: OnDemandPages) -> None:
        self._folder = folder
        self._revisions = revisions
        self._state = state
        self._pages = pages

    @property
    def base_paths(self) -> tuple[str, ...]:
        return (unquote(self._state.project.hosting.base_path),)

    @property
    def rules_beat_files(self) -> bool:
        return self._state.project.hosting.host == CLOUDFLARE

    async def find(self, path: str) -> Path | bytes | None:
        # A copied file is served from its source, so that a changed style or image needs no build.
        if source := self._source_of_copy(path):
            return source
        if self._has_vanished(path):
            self._revisions.request_build()
        if self._revisions.built < self._revisions.newest or path in self._state.failed:
            made = await self._pages.page(path)
            if made and made.last_good is not None:
                return made.last_good
            if self._revisions.built == 0:
                return self._find_before_first_build(path)
        return file_in(self._folder, path)

    async def home(self) -> str | None:
        if "index.html" in self._state.failed:
            # Stay at its URL, so that its findings show.
            return None
        return await asyncio.to_thread(home_in, self._folder)

    async def catch_up(self) -> bool:
        return await self._revisions.catch_up()

    def _source_of_copy(self, path: str) -> Path | None:
        if path not in self._state.copies or path in self._state.project.hosting.rule_files:
            return None
        file = Path(os.path.realpath(self._state.copies[path]))
        if os.path.isfile(file) and (file.is_relative_to(THEMES) or self._state.allowed_roots.contains(file)):
            return file
        return None

    def _has_vanished(self, path: str) -> bool:
        """Whether a built file is gone. The cache is not watched, and `git clean` deletes it."""
        is_built = self._revisions.built == self._revisions.newest and path in self._state.written
        return is_built and not os.path.lexists(without_length_limit(str(self._folder / path)))

    def _find_before_first_build(self, path: str) -> Path | bytes | None:
        if theme_file := self._state.theme_files.get(path):
            return theme_file
        # What an earlier preview left may be outdated, so it is served only after a build has failed.
        return file_in(self._folder, path) if self._revisions.tried else None
