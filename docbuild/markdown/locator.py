"""Find where in its file a piece of parsed Markdown was written."""

from __future__ import annotations

from typing import TYPE_CHECKING

from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.markdown.context import Place

if TYPE_CHECKING:
    from markdown_it.token import Token


class _Line(Struct):
    """One line of a block's `content`."""

    block: Token
    # Offsets in the content.
    start: int
    end: int
    # Where the line's first word is in the source. Lines count from 0 and columns from 1.
    number: int
    column: int
    # The white space before that word in the content.
    indent: int


class Locator:
    """Turns the offsets that rules know into locations, for one text.

    A token's `content` lacks the marks of its containers, such as `> `, so a column is found by looking for the
    line's words in the source.
    """

    # The inline token that is being parsed or rendered.
    run: Token | None = None
    # The number of source lines above the block that is being parsed, if a container parses it by itself.
    lines_above = 0
    _lines: list[str] | None = None
    # Going on from the line that was located last keeps a block of many links linear.
    _last_line: _Line | None = None

    def __init__(self, source: str, place: Place) -> None:
        self._source = source
        self._place = place

    def in_run(self, offset: int = 0, length: int = 0) -> Location:
        """Locate an offset in the inline token that is being parsed or rendered."""
        if self.run is None:
            return self._place(1, 1, 0)
        return self.in_block(self.run, offset, length)

    def in_block(self, block: Token, offset: int = 0, length: int = 0) -> Location:
        """Locate an offset in the `content` of a finished block."""
        line = self._last_line
        if line is None or line.block is not block:
            line = self._line_at(block, offset, 0, self._first_line_of(block))
        elif not line.start <= offset <= line.end:
            line = self._line_at(block, offset, line.start, line.number)
        self._last_line = line
        column = line.column + max(offset - line.start - line.indent, 0)
        return self._place(line.number + 1, column, min(length, line.end - offset))

    def on_line(self, number: int, content: str, offset: int = 0, length: int | None = None) -> Location:
        """Locate an offset in the line that a block rule is looking at. With no length, up to the line's end."""
        number += self.lines_above
        column, indent = self._find_words(number, content)
        rest = len(content) - offset
        length = rest if length is None else min(length, rest)
        return self._place(number + 1, column + max(offset - indent, 0), length)

    def place_of_part(self, part: str) -> Place:
        """Make the `Place` of a text that was cut out of this one."""
        lines_above = self._line_with(part)
        return lambda line, column, length: self._place(line + lines_above, column, length)

    def _first_line_of(self, block: Token) -> int:
        # A token that a plugin made may have no line numbers.
        return block.map[0] if block.map else self._line_with(block.content)

    def _line_with(self, part: str) -> int:
        """Find the first source line that has the first line of `part`."""
        first_line = part.partition("\n")[0].strip()
        return self._source.count("\n", 0, max(self._source.find(first_line), 0))

    def _line_at(self, block: Token, offset: int, known_start: int, known_number: int) -> _Line:
        """Find the line that holds `offset`, counting up or down from a line whose number is known."""
        content = block.content
        start = content.rfind("\n", 0, offset) + 1
        end = content.find("\n", offset)
        if end < 0:
            end = len(content)
        number = known_number + content.count("\n", known_start, start) - content.count("\n", start, known_start)
        column, indent = self._find_words(number, content[start:end], block.meta.get("column", 0))
        return _Line(block, start, end, number, column, indent)

    def _find_words(self, number: int, content: str, not_before: int = 0) -> tuple[int, int]:
        """Give the source column of a line's first word, and the white space before that word in `content`."""
        if self._lines is None:
            self._lines = self._source.split("\n")
        words = content.lstrip()
        offset = self._lines[number].find(words.rstrip(), not_before) if number < len(self._lines) else 0
        return max(offset, 0) + 1, len(content) - len(words)
