"""Run the Pagefind program."""

import gzip
import os
import re
import subprocess
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from docbuild.system.atomic_write import create_file, read_file

# A quarter of Pagefind's own number of word positions in a file, so that a query downloads less.
_INDEX_CHUNK_SIZE = 5000
# The files in these folders are named after their content.
_HASHED_FOLDERS = ("fragment/", "index/", "filter/")
# Pagefind's own user interfaces, for which the theme has no use.
_UNUSED_SUFFIXES = ("ui.js", "ui.css", "highlight.js")


class PagefindRun:
    """One run of Pagefind, in a temporary folder. Its methods raise OSError."""

    def __init__(self) -> None:
        self._temporary = TemporaryDirectory(prefix="docbuild-search-", ignore_cleanup_errors=True)
        self._pages = os.path.join(self._temporary.name, "pages")
        self._index = os.path.join(self._temporary.name, "index")
        self._folders: set[str] = set()
        self._assumed: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._temporary.cleanup()

    def add_page(self, output_path: str, language: str, body: str) -> None:
        self._create(self._pages, output_path, f'<html lang="{language}"><body>{body}</body></html>'.encode())

    def assume_files(self, names: Iterable[str]) -> None:
        """Name the files of an earlier index that the caller still has.

        Pagefind does not make a hashed file that exists, and compressing these is a quarter of its work.
        """
        for name in names:
            if name.startswith(_HASHED_FOLDERS):
                self._create(self._index, name, b"")
                self._assumed.add(name)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Run Pagefind, and wait for it at the end of the block.

        Pagefind reads pages on every core and then writes on one. The block starts when the writing does.
        """
        # Pagefind would take settings from its own variables.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}
        environment["PAGEFIND_UNSTABLE_INDEX_CHUNK_SIZE"] = str(_INDEX_CHUNK_SIZE)
        options = [f"--site={self._pages}", f"--output-path={self._index}", "--include-characters=#+"]
        log = Path(self._temporary.name, "log")
        with (
            log.open("wb") as errors,
            subprocess.Popen(
                [_find_program(), "--silent", "--keep-index-url", *options],
                cwd=self._temporary.name,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
            ) as process,
        ):
            try:
                while process.poll() is None and not any(Path(self._index).glob("*.*")):
                    time.sleep(0.01)
                yield
                process.wait()
            finally:
                process.kill()
        if process.returncode != 0:
            last_line = log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
            raise OSError(last_line or f"it ended with status {process.returncode}")

    def files(self) -> Iterator[tuple[str, bytes | None]]:
        """Yield the files of the finished index by name. An assumed file has None for its content."""
        in_use = self._hashes_in_use()
        for folder, _, file_names in os.walk(self._index):
            prefix = "" if folder == self._index else f"{os.path.basename(folder)}/"
            for file_name in file_names:
                name = prefix + file_name
                if name not in self._assumed:
                    if not name.endswith(_UNUSED_SUFFIXES):
                        yield name, read_file(os.path.join(folder, file_name))
                elif file_name.partition(".")[0] in in_use:
                    yield name, None

    def _hashes_in_use(self) -> set[str]:
        """Read which hashed files the index has. Each language's metadata names them, as strings in CBOR."""
        hashes = set()
        for file in Path(self._index).glob("*.pf_meta") if self._assumed else ():
            metadata = gzip.decompress(file.read_bytes())
            language = file.name.removeprefix("pagefind.").partition("_")[0]
            for found in re.finditer(f"{re.escape(language)}_".encode(), metadata):
                # The byte before a string holds its length: in its low five bits if that is under 24.
                length_byte = metadata[found.start() - 1]
                length = length_byte - 0x60 if length_byte >= 0x60 else length_byte
                hashes.add(metadata[found.start() : found.start() + length].decode(errors="replace"))
        return hashes

    def _create(self, root: str, path: str, content: bytes) -> None:
        file = os.path.join(root, path)
        folder = os.path.dirname(file)
        if folder not in self._folders:
            os.makedirs(folder, exist_ok=True)
            self._folders.add(folder)
        create_file(file, content)


def _find_program() -> str:
    """Give the path of the Pagefind program. Raises ImportError or OSError."""
    # This spares the import of `pagefind.service`, which takes as long as a small site's index.
    if not os.environ.get("PAGEFIND_BINARY_PATH") and find_spec("pagefind_bin"):
        return str(import_module("pagefind_bin").get_executable())
    from pagefind.service import get_executable

    program = get_executable()
    if program is None:
        raise FileNotFoundError("its program is not installed")
    return str(program)
