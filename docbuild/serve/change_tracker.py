"""Turn changes on disk into revisions of the preview."""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress

from docbuild.project.model import Project
from docbuild.serve.plan import PreviewPlan
from docbuild.serve.revisions import Revisions
from docbuild.serve.state import PreviewState
from docbuild.serve.watch_filter import WatchFilter
from docbuild.serve.watcher import Watcher
from docbuild.system.paths import relative_path

_MAX_PENDING_CHANGES = 10_000


class ChangeTracker:
    """Watches the files that a site depends on, and starts a revision when one of them changes."""

    def __init__(self, plan: PreviewPlan, project: Project, revisions: Revisions) -> None:
        self._plan = plan
        self._revisions = revisions
        self._filter = WatchFilter(plan, project, (), is_faulty=False)
        # Changes that seemed irrelevant while a build ran, which may turn out to have read those files.
        # The value says whether the path is a folder.
        self._pending_changes: dict[str, bool] = {}

    def start(self, log: Callable[[str], None], polls: bool) -> None:
        """Begin to watch. Call it from the event loop."""
        loop = asyncio.get_running_loop()

        def on_change(path: str, is_folder: bool) -> None:
            if not self._filter.is_ignored(path):
                # The watcher's thread may outlive the loop by a moment.
                with suppress(RuntimeError):
                    loop.call_soon_threadsafe(self._note_change, path, is_folder)

        self._watcher = Watcher(on_change, log, polls)
        self._update_watches()

    def stop(self) -> None:
        self._watcher.stop()

    def is_setting(self, file: str) -> bool:
        """Whether many pages share this file, whose path starts at the config's folder."""
        return self._filter.is_setting(os.path.normpath(self._plan.root / file))

    async def follow_build(self, state: PreviewState, has_stopped: bool) -> None:
        """Watch what the last build read, and look again at the changes that came while it ran."""
        self._filter = await asyncio.to_thread(
            WatchFilter, self._plan, state.project, state.files_read, has_stopped, state.patterns_searched
        )
        has_new_watches = await asyncio.to_thread(self._update_watches)
        for path, is_folder in self._pending_changes.items():
            if self._filter.triggers_rebuild(path, is_folder):
                self._add_revision(path)
        self._pending_changes.clear()
        if has_new_watches:
            # A change in those folders before now was missed.
            self._revisions.request_build()

    def _update_watches(self) -> bool:
        return self._watcher.watch(self._filter.watches())

    def _note_change(self, path: str, is_folder: bool) -> None:
        if self._filter.triggers_rebuild(path, is_folder):
            self._add_revision(path)
        elif not self._revisions.is_current and len(self._pending_changes) < _MAX_PENDING_CHANGES:
            self._pending_changes[path] = is_folder

    def _add_revision(self, path: str) -> None:
        self._revisions.add_change(relative_path(path, self._plan.root), self._filter.is_setting(path))
