"""Write a PDF one object at a time.

pypdf's own writer keeps every object in memory until the end, and a tagged book has millions of them.
"""

import io
import struct
import zlib
from collections.abc import Iterable
from typing import BinaryIO

from pypdf.generic import PdfObject, create_string_object

# Small objects are packed into compressed streams of this many.
_OBJECTS_IN_A_STREAM = 200
# A row of the cross-reference table: its type, then an offset or a stream's number, then a place in that stream.
_ROW = struct.Struct(">BQH")
_IN_FILE = 1
_IN_STREAM = 2


def serialized(value: PdfObject) -> bytes:
    stream = io.BytesIO()
    value.write_to_stream(stream)
    return stream.getvalue()


def text_string(text: str) -> bytes:
    return serialized(create_string_object(text))


def reference(number: int) -> bytes:
    return b"%d 0 R" % number


def array(items: Iterable[bytes]) -> bytes:
    return b"[%s]" % b" ".join(items)


def dictionary(**entries: bytes | int | None) -> bytes:
    """Write a dictionary from values that are PDF syntax already. An entry that is None is left out."""
    written = []
    for key, value in entries.items():
        if value is not None:
            written.append(b"/%s %s" % (key.encode(), value if isinstance(value, bytes) else b"%d" % value))
    return b"<<%s>>" % b" ".join(written)


class PdfFile:
    """Hands out object numbers, and writes the objects in any order."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        # Object 0 is always free, as is any whose number is reserved and never written.
        self._table = bytearray(_ROW.pack(0, 0, 0xFFFF))
        self._unpacked: list[tuple[int, bytes]] = []
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self, count: int = 1) -> int:
        """Set aside that many object numbers in a row, and give the first."""
        first = len(self._table) // _ROW.size
        self._table += bytes(_ROW.size * count)
        return first

    def add(self, body: bytes) -> int:
        """Write an object that is no stream under a new number, and give that."""
        number = self.reserve()
        self.write(number, body)
        return number

    def write(self, number: int, body: bytes) -> None:
        """Write an object that is no stream."""
        self._unpacked.append((number, body))
        if len(self._unpacked) == _OBJECTS_IN_A_STREAM:
            self._pack()

    def write_unpacked(self, number: int, body: bytes) -> None:
        """Write an object straight to the file, as a stream must be."""
        _ROW.pack_into(self._table, number * _ROW.size, _IN_FILE, self._file.tell(), 0)
        self._file.write(b"%d 0 obj\n%s\nendobj\n" % (number, body))

    def add_stream(self, data: bytes, **entries: bytes | int) -> int:
        number = self.reserve()
        self.write_unpacked(number, _stream(data, entries))
        return number

    def finish(self, catalog: int, info: int) -> None:
        """Write the cross-reference table, which ends the file."""
        self._pack()
        number = self.reserve()
        offset = self._file.tell()
        _ROW.pack_into(self._table, number * _ROW.size, _IN_FILE, offset, 0)
        entries: dict[str, bytes | int] = {"Type": b"/XRef", "W": b"[1 8 2]", "Size": number + 1}
        entries |= {"Root": reference(catalog), "Info": reference(info)}
        self.write_unpacked(number, _stream(bytes(self._table), entries))
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % offset)

    def _pack(self) -> None:
        if not self._unpacked:
            return
        numbers_and_offsets = []
        offset = 0
        for number, body in self._unpacked:
            numbers_and_offsets.append(b"%d %d " % (number, offset))
            offset += len(body) + 1
        header = b"".join(numbers_and_offsets)
        data = header + b"\n".join(body for _, body in self._unpacked)
        stream = self.add_stream(data, Type=b"/ObjStm", N=len(self._unpacked), First=len(header))
        for place, (number, _) in enumerate(self._unpacked):
            _ROW.pack_into(self._table, number * _ROW.size, _IN_STREAM, stream, place)
        self._unpacked = []


def _stream(data: bytes, entries: dict[str, bytes | int]) -> bytes:
    packed = zlib.compress(data)
    return b"%s\nstream\n%s\nendstream" % (
        dictionary(**entries, Filter=b"/FlateDecode", Length=len(packed)),
        packed,
    )
