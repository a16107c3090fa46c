"""Number the notes of a table. Those that differ only in the browser that they name are one note."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from html import escape

from docbuild.compat.view import Note
from docbuild.system.serialization import Html

# Stands for the browser's name in a note. It is one of the characters that `sanitise` removes.
_NAME_SLOT = "\ufdd0"


@dataclass
class _SharedNote:
    number: int
    # The browser names that its text was seen with, and the browsers that have it. Both are ordered sets.
    named: dict[str, None] = field(default_factory=dict)
    browsers: dict[str, None] = field(default_factory=dict)


class NoteList:
    """Collects the notes of one table, in the order in which its cells give them."""

    def __init__(self, browser_names: Iterable[str]) -> None:
        self._name_pattern = _name_pattern(frozenset(browser_names))
        # By the note's text, with a slot in place of the browser's name.
        self._notes: dict[str, _SharedNote] = {}

    def add(self, text: Html, browser_name: str) -> Note:
        named = dict.fromkeys(found[1] for found in self._name_pattern.finditer(text) if found[1])
        key = str(text)
        # A note that names two browsers compares them, and so stays as it is.
        if len(named) == 1:
            key = self._name_pattern.sub(lambda found: _NAME_SLOT if found[1] else found[0], text)
        note = self._notes.setdefault(key, _SharedNote(len(self._notes) + 1))
        note.named.update(named)
        note.browsers[browser_name] = None
        return Note(note.number, text)

    def texts(self) -> list[Html]:
        """List the notes by number. One that several browsers share names them all."""
        return [Html(key.replace(_NAME_SLOT, " / ".join(note.named))) for key, note in self._notes.items()]

    def browsers(self) -> list[list[str]]:
        """List for each note the browsers that have it, unless its text names just those."""
        lists = []
        for note in self._notes.values():
            is_clear_from_text = note.named.keys() == set(map(escape, note.browsers))
            lists.append([] if is_clear_from_text else list(note.browsers))
        return lists


@lru_cache(maxsize=64)
def _name_pattern(names: frozenset[str]) -> re.Pattern[str]:
    """Match a browser's name as the first group. Code and tags match too, so that names in them are passed over."""
    longest_first = sorted(filter(None, names), key=lambda name: (-len(name), name))
    alternatives = "|".join(re.escape(escape(name)) for name in longest_first) or "(?!)"
    return re.compile(rf"<code>.*?</code>|<[^>]*>|(?<!\w)({alternatives})(?!\w)")
