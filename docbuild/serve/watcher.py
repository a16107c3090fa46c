"""Learn of changes to files from the system, or by polling where it has no more watches to give."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

from watchdog import events
from watchdog.observers import Observer
from watchdog.observers.api import BaseObserver, ObservedWatch

_POLL_SECONDS = 0.5
_EVENT_TYPES: list[type[events.FileSystemEvent]] = [
    events.FileCreatedEvent, events.FileModifiedEvent, events.FileDeletedEvent, events.FileMovedEvent,
    events.DirCreatedEvent, events.DirDeletedEvent, events.DirMovedEvent,
]  # fmt: skip


class _WatchKey(NamedTuple):
    folder: str
    is_recursive: bool
    # A folder that is deleted and made again needs a new watch.
    inode: int


class Watcher(events.FileSystemEventHandler):
    """Watches a changing set of folders with watchdog."""

    def __init__(self, on_change: Callable[[str, bool], None], log: Callable[[str], None], polls: bool) -> None:
        """`on_change` is called from another thread, with a path and whether it is a folder."""
        self._on_change = on_change
        self._log = log
        self._polls = polls
        self._observer = self._new_observer()
        self._watches: dict[_WatchKey, ObservedWatch] = {}

    def on_any_event(self, event: events.FileSystemEvent) -> None:
        for path in (event.src_path, event.dest_path):
            if path:
                self._on_change(os.fsdecode(path), event.is_directory)

    def watch(self, folders: Mapping[str, bool]) -> bool:
        """Watch exactly these folders, each recursively or not. Return whether any watch is new."""
        wanted = set()
        for folder, is_recursive in folders.items():
            with suppress(OSError):
                wanted.add(_WatchKey(folder, is_recursive, os.stat(folder).st_ino))
        self._drop_watches_except(wanted)
        has_new_watches = False
        for key in sorted(wanted - self._watches.keys()):
            try:
                self._watches[key] = self._observer.schedule(
                    self, key.folder, recursive=key.is_recursive, event_filter=_EVENT_TYPES
                )
                has_new_watches = True
            except (FileNotFoundError, NotADirectoryError, PermissionError):
                continue
            except OSError as error:
                if self._polls:
                    raise
                self._log(f"The system cannot watch more files ({error.strerror or error}), so they are polled.")
                self._switch_to_polling()
                return self.watch(folders)
        return has_new_watches

    def _drop_watches_except(self, wanted: set[_WatchKey]) -> None:
        """End the other watches, and forget those whose thread has died."""
        alive = {emitter.watch for emitter in self._observer.emitters if emitter.is_alive()}
        for key, watch in list(self._watches.items()):
            if key not in wanted or watch not in alive:
                del self._watches[key]
                with suppress(KeyError, OSError):
                    self._observer.unschedule(watch)

    def _switch_to_polling(self) -> None:
        self.stop()
        self._polls = True
        self._watches = {}
        self._observer = self._new_observer()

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
