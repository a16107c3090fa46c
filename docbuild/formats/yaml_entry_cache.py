"""Read a long YAML mapping by the entries of its top-level lists, and remember each entry by its text.

Generated API files are mostly `references`, and the same few thousand entries fill all files of a site.
"""

from collections.abc import Callable
from typing import Any

import msgspec

from docbuild.formats.fast_path import FastPathMiss
from docbuild.system.lazy_regex import lazy_pattern

_MAX_REMEMBERED_CHARACTERS = 32_000_000
_AT_THE_MARGIN = lazy_pattern(r"\n[^ \t\n#]")
_STAND_IN = "\u241e"
# To libyaml these end a line too, or begin a text.
_OTHER_BREAKS = "\r\x85\u2028\u2029\ufeff"
_unpack = msgspec.msgpack.Decoder().decode


class EntryReader:
    """Reads a YAML mapping, taking the entries of its lists from memory where it can. Raises FastPathMiss.

    The entries are cut out, and what is left is read with a stand-in for each list. `read` gives the value of a
    whole YAML text, or raises FastPathMiss.
    """

    def __init__(self, read: Callable[[str], Any]) -> None:
        self._read = read
        # Packed, because each use needs a copy of its own and this is the quickest way to one.
        self._known: dict[str, bytes] = {}
        self._size = 0

    def __call__(self, text: str) -> dict[str, Any]:
        if not text.endswith("\n") or _STAND_IN in text or any(character in text for character in _OTHER_BREAKS):
            raise FastPathMiss
        head, *entries = text[:-1].split("\n- ")
        outline = [head]
        lists = []
        items: list[Any] = []
        for entry in entries:
            if not items:
                outline.append(f"- {_STAND_IN}")
                lists.append(items)
            if known := self._known.get(entry):
                items.append(_unpack(known))
            elif margin := _AT_THE_MARGIN.search(entry):
                items.append(self._entry(entry[: margin.start()]))
                outline.append(entry[margin.start() + 1 :])
                items = []
            else:
                items.append(self._entry(entry))
        document = self._read("\n".join(outline) + "\n") if lists else None
        if not isinstance(document, dict):
            raise FastPathMiss
        # A stand-in is anywhere else if what looked like an entry was part of a quoted or bracketed value.
        keys = [key for key, value in document.items() if value == [_STAND_IN]]
        if len(keys) != len(lists):
            raise FastPathMiss
        return document | dict(zip(keys, lists, strict=True))

    def _entry(self, entry: str) -> Any:
        # Under a key, to be as deep as it is in the document.
        value = self._read(f"_:\n- {entry}\n")["_"][0]
        if self._size > _MAX_REMEMBERED_CHARACTERS:
            self._known = {}
            self._size = 0
        self._known[entry] = msgspec.msgpack.encode(value)
        self._size += len(entry) + 100
        return value
