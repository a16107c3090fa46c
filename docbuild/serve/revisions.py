"""Count the changes to a project's files, and how far the builds have followed them."""

import asyncio
from typing import Any


class Revisions:
    """The preview's clock. Each change to a file makes a new revision, and each build is of one revision."""

    def __init__(self) -> None:
        self.newest = 1
        # The revision that the preview's folder shows. It is 0 until a build has written the site.
        self.built = 0
        # The revision of the last build, even if an error stopped it.
        self.tried = 0
        # The last revision in which the config, a template or another shared file changed.
        self.settings = 0
        # The files that no build has seen as they are now, each with the revision of its last change.
        self.changed_files: dict[str, int] = {}
        self._event = asyncio.Event()

    @property
    def is_current(self) -> bool:
        """Whether a build has seen every change."""
        return self.tried == self.newest

    def add_change(self, file: str, is_setting: bool) -> None:
        """Start a new revision for a changed file, whose path starts at the config's folder."""
        self.request_build()
        self.changed_files[file] = self.newest
        if is_setting:
            self.settings = self.newest

    def request_build(self) -> None:
        """Start a new revision, so that another build follows."""
        self.newest += 1
        self.notify()

    def mark_tried(self, revision: int) -> None:
        """Note that a build has seen all changes up to `revision`."""
        self.tried = revision
        self.changed_files = {file: changed for file, changed in self.changed_files.items() if changed > revision}

    def next_change(self) -> "asyncio.Future[Any]":
        """Return a future that is done when a file next changes or a build next ends."""
        return asyncio.ensure_future(self._event.wait())

    def notify(self) -> None:
        """Wake everyone who waits for the next change."""
        self._event.set()
        self._event = asyncio.Event()

    async def catch_up(self) -> bool:
        """Wait until a build has seen the changes made so far. Return whether there were any."""
        wanted = self.newest
        was_behind = self.tried < wanted
        while self.tried < wanted:
            await self.next_change()
        return was_behind
