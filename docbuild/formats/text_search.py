"""Find where pieces of a page were written, when all that is known of them is their text and their order."""

from docbuild.diagnostics.finding import Location


class TextSearch:
    """Locates pieces of one file.

    Each search goes on from the last, so that many take one pass and a repeated piece is found at each place.
    """

    def __init__(self, text: str, file: str) -> None:
        self._text = text
        self._file = file
        self._offset = 0
        self._line = 1

    def place_of(self, piece: str) -> Location:
        """Locate a piece with no line end. If it is not there, as when it is included, give the whole file."""
        start = self._text.find(piece, self._offset)
        if start < 0:
            start = self._text.find(piece)
            if start < 0:
                return Location(self._file)
            self._offset = 0
            self._line = 1
        self._line += self._text.count("\n", self._offset, start)
        self._offset = start + len(piece)
        return Location(self._file, self._line, start - self._text.rfind("\n", 0, start))
