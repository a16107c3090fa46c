"""Hear of changes to files: from the system, or by polling where it has no more watches to give."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress

from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver, ObservedWatch

_POLL_SECONDS = 0.5
_KINDS: list[type[events.FileSystemEvent]] = [
    events.FileCreatedEvent, events.FileModifiedEvent, events.FileDeletedEvent, events.FileMovedEvent,
    events.DirCreatedEvent, events.DirDeletedEvent, events.DirMovedEvent,
]  # fmt: skip


class Watcher(events.FileSystemEventHandler):
    def __init__(self, changed: Callable[[str, bool], None], say: Callable[[str], None], polls: bool) -> None:
        """`changed` is called from another thread, with a path and whether it is a folder's."""
        self._changed = changed
        self._say = say
        self._polls = polls
        self._observer = self._new_observer()
        # By folder, depth and inode, since a folder that is made anew needs a new watch.
        self._watches: dict[tuple[str, bool, int], ObservedWatch] = {}

    def on_any_event(self, event: events.FileSystemEvent) -> None:
        for path in (event.src_path, event.dest_path):
            if path:
                self._changed(os.fsdecode(path), event.is_directory)

    def watch(self, folders: Mapping[str, bool]) -> bool:
        """Watch exactly these. Says whether any is new, in which case a change may have been missed."""
        wanted = set()
        for folder, deep in folders.items():
            with suppress(OSError):
                wanted.add((folder, deep, os.stat(folder).st_ino))
        alive = {emitter.watch for emitter in self._observer.emitters if emitter.is_alive()}
        for key in [key for key, watch in self._watches.items() if key not in wanted or watch not in alive]:
            with suppress(KeyError, OSError):
                self._observer.unschedule(self._watches.pop(key))
        new = wanted - self._watches.keys()
        for key in sorted(new):
            try:
                self._watches[key] = self._observer.schedule(self, key[0], recursive=key[1], event_filter=_KINDS)
            except (FileNotFoundError, NotADirectoryError, PermissionError):
                new.discard(key)
            except OSError as error:
                if self._polls:
                    raise
                self._say(f"The system cannot watch more files ({error.strerror or error}), so they are polled.")
                self.stop()
                self._polls, self._watches = True, {}
                self._observer = self._new_observer()
                return self.watch(folders)
        return bool(new)

    def stop(self) -> None:
        self._observer.stop()

    def _new_observer(self) -> BaseObserver:
        if self._polls:
            from watchdog.observers.polling import PollingObserver

            observer: BaseObserver = PollingObserver(timeout=_POLL_SECONDS)
        else:
            observer = Observer()
        observer.start()
        return observer
