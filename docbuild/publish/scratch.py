"""Temporary files, so that memory does not grow with the site."""

from itertools import count
from pathlib import Path


class Scratch:
    """Hands out numbered files in a temporary folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._numbers = count()

    def new_file(self) -> Path:
        return self._folder / str(next(self._numbers))

    def file_with(self, data: bytes) -> Path:
        file = self.new_file()
        file.write_bytes(data)
        return file
