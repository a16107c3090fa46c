"""Copy the objects of a PDF that the browser printed into a larger one, under new numbers."""

import io
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from pypdf import PdfReader
from pypdf.generic import NullObject

from docbuild.pdf.pdf_file import PdfFile, reference, serialized

# A string is matched too, so that nothing within it is taken for a reference. The browser escapes its brackets.
_REFERENCE_OR_STRING = re.compile(rb"(?<![\w/.#])(\d+) 0 R\b|\((?:[^\\)]|\\.)*+\)", re.S)
_STREAM_START = re.compile(rb">>\s*stream\r?\n")
# The id of a tagged element, by which a table's cell names its headers.
_ELEMENT_ID = b"(node"


class SourcePdf:
    """A PDF whose objects are being copied. The caller writes some itself, and then calls `copy_the_rest`."""

    def __init__(self, data: bytes, target: PdfFile) -> None:
        self.reader = PdfReader(io.BytesIO(data))
        self.catalog: Any = self.reader.root_object
        self._data = data
        self._target = target
        trailer: Any = self.reader.trailer
        self._first_number = target.reserve(trailer["/Size"])
        self._replacements: dict[int, int | None] = {}
        self.leave_out(self.catalog)
        self.leave_out(trailer.get("/Info"))
        self.leave_out(self.catalog.get("/Dests"))
        self._leave_out_page_tree(self.catalog["/Pages"])

    def leave_out(self, value: Any, replacement: int | None = None) -> None:
        """Do not copy an object. Whatever refers to it then refers to the target's object `replacement`."""
        if own_reference := getattr(value, "indirect_reference", None):
            self._replacements[own_reference.idnum] = replacement

    def take_over(self, value: Any) -> int:
        """Give an object's new number, under which the caller writes it."""
        number: int = self._first_number + value.indirect_reference.idnum
        self.leave_out(value, number)
        return number

    def syntax(self, value: Any) -> bytes:
        """Write a value of this PDF as it must read in the target."""
        return self._renumbered(serialized(value))

    def entries(self, value: Any) -> dict[str, Any]:
        """Give a dictionary's entries as `pdf_file.dictionary` takes them."""
        # `dict.items` keeps references as they are, where pypdf would follow them.
        return {key[1:]: self.syntax(entry) for key, entry in dict.items(value)}

    def copy_the_rest(self) -> None:
        for number, body in self._bodies():
            new_number = self._first_number + number
            if stream := _STREAM_START.search(body):
                self._target.write_unpacked(
                    new_number, self._renumbered(body[: stream.end()]) + body[stream.end() :]
                )
            else:
                self._target.write(new_number, self._renumbered(body))

    def _bodies(self) -> Iterator[tuple[int, bytes]]:
        """Yield the syntax of each object to copy. Cutting it out of the file is much faster than parsing it."""
        places = sorted((offset, number) for number, offset in self.reader.xref[0].items())
        for (start, number), (end, _) in pairwise([*places, (len(self._data), 0)]):
            if number not in self._replacements:
                body_start = self._data.index(b"obj", start) + len(b"obj")
                yield number, self._data[body_start : self._data.rindex(b"endobj", start, end)].strip()
        # These are packed into object streams.
        for number in self.reader.xref_objStm.keys() - self._replacements.keys():
            yield number, serialized(self.reader.get_object(number) or NullObject())

    def _renumbered(self, syntax: bytes) -> bytes:
        return _REFERENCE_OR_STRING.sub(self._renumber, syntax)

    def _renumber(self, found: re.Match[bytes]) -> bytes:
        if found[1] is None:
            is_id = found[0].startswith(_ELEMENT_ID) and found[0][len(_ELEMENT_ID) : -1].isdigit()
            # The ids stay distinct, and in order from one source to the next.
            return b"(%010d-%s" % (self._first_number, found[0][1:]) if is_id else found[0]
        number = int(found[1])
        new_number = self._replacements.get(number, self._first_number + number)
        return b"null" if new_number is None else reference(new_number)

    def _leave_out_page_tree(self, node: Any) -> None:
        self.leave_out(node)
        for child in node.get("/Kids", ()):
            self._leave_out_page_tree(child.get_object())
