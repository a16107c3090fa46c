"""Decode a file as editors save it."""

import codecs
import re
from collections.abc import Iterable, Iterator

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> tuple[str, int]:
    """Give the text with `\\n` line ends, and the first line that forced a guess at the encoding, or 0."""
    marked = next((name for mark, name in _MARKED if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf_16(data[:200])
    guessed_at = 0
    if encoding:
        text = data.decode(encoding, "replace")
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            guessed_at = data.count(b"\n", 0, error.start) + 1
            # Keep what is valid UTF-8: such files are often UTF-8 with a few pasted bytes.
            text = data.decode(errors="docbuild-cp1252")
    # Some tools add a mark to a file that has one, and DOS ends a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text, guessed_at


def decode_file(data: bytes, file: str, report: FindingSink) -> str:
    """Give the text of a file, and report it if the encoding had to be guessed."""
    text, guessed_at = decode(data)
    if guessed_at:
        message = "the file is not UTF-8; the odd bytes were read as Windows-1252"
        report(codes.INVALID_ENCODING.at(Location(file, guessed_at), message, "save it as UTF-8"))
    return text


def pasting_advice(text: str, line: int) -> str | None:
    """Give help for a syntax fault at `line` if it comes of copying the text from a web page."""
    if text.lstrip().startswith("```"):
        return "remove the Markdown code fence around the text"
    for number, near in list(enumerate(text.split("\n", line)[:line], 1))[-2:]:
        if re.search(r"(?:^ *+-?|:)[\xa0\u3000\u202f]", near):
            return f"{'this line' if number == line else 'the line above'} has a no-break space; type a plain one"
    return None


def _unmarked_utf_16(start: bytes) -> str | None:
    """Recognise UTF-16 with no byte-order mark: every second byte of its ASCII characters is zero."""
    if b"\0" not in start:
        return None
    even = start[::2].count(0)
    odd = start[1::2].count(0)
    if max(even, odd) < len(start) / 8 or min(even, odd) * 4 > max(even, odd) or len(start) % 2:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def lines_and_columns(text: str, offsets: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Give the line and column of each of some rising offsets, in one pass over the text."""
    line = 1
    last_break = -1
    previous = 0
    for offset in offsets:
        line += text.count("\n", previous, offset)
        last_break = max(last_break, text.rfind("\n", previous, offset))
        previous = offset
        yield line, offset - last_break


def line_and_column(text: str, offset: int) -> tuple[int, int]:
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("docbuild-cp1252", _as_cp1252)
