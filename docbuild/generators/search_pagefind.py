"""Run the Pagefind program."""

import gzip
import os
import posixpath
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from docbuild.system.atomic_write import create_file, read_file

# A quarter of Pagefind's own number of word positions in a file, so that a query downloads less.
_INDEX_CHUNK_SIZE = 5000
# On Linux, Pagefind allocates with jemalloc. A larger cache for each thread suits its millions of small strings.
_ALLOCATOR_SETTINGS = "tcache_nslots_small_max:2000,lg_tcache_nslots_mul:3"
# Two lines of Pagefind's progress report. Without them a run is slower, but no less right.
_PAGES_ARE_READ = b"[Reading languages]"
_FINISHED = b"Finished in "
# This version says that it has finished while it is still writing. `PAGEFIND_BINARY_PATH` may name it.
_HASTY_VERSION = b"Pagefind v1.5."
# Pagefind's own user interfaces, for which the theme has no use.
_UNUSED_SUFFIXES = ("ui.js", "ui.css", "highlight.js")


class PagefindRun:
    """One run of Pagefind, in a temporary folder. Its methods raise OSError."""

    def __init__(self) -> None:
        self._clean_up = ExitStack()
        temporary = TemporaryDirectory(prefix="docbuild-search-", ignore_cleanup_errors=True)
        self._folder = self._clean_up.enter_context(temporary)
        self._pages = os.path.join(self._folder, "pages")
        self._index = os.path.join(self._folder, "index")
        self._folders: set[str] = set()
        self._skipped: set[str] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._clean_up.close()

    def add_page(self, file_name: str, language: str, body: bytes) -> None:
        self._create(self._pages, file_name, b'<html lang="%b"><body>%b</body></html>' % (language.encode(), body))

    @contextmanager
    def running(self) -> Iterator[None]:
        """Run Pagefind, and wait at the end of the block until it has finished.

        Pagefind reads the pages on every core, and does most of the rest on one. The block starts between the two.
        """
        # Pagefind would take settings from its own variables.
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PAGEFIND_")}
        environment["PAGEFIND_UNSTABLE_INDEX_CHUNK_SIZE"] = str(_INDEX_CHUNK_SIZE)
        environment.setdefault("_RJEM_MALLOC_CONF", _ALLOCATOR_SETTINGS)
        options = [f"--site={self._pages}", f"--output-path={self._index}", "--include-characters=#+"]
        log = Path(self._folder, "log")
        with log.open("wb") as errors:
            process = subprocess.Popen(
                [_find_program(), *options],
                cwd=self._folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
            )
        self._clean_up.enter_context(process)
        self._clean_up.callback(process.kill)

        progress = process.stdout or ()
        start_of_report = _read_until(_PAGES_ARE_READ, progress)
        yield
        # Pagefind has read them, and this process would now only wait.
        shutil.rmtree(self._pages, ignore_errors=True)
        # Once it has finished, Pagefind only frees its memory, which takes a tenth of its time.
        if _FINISHED in _read_until(_FINISHED, progress) and _HASTY_VERSION not in start_of_report:
            process.kill()
        elif process.wait() != 0:
            last_line = log.read_text("utf-8", "replace").strip().rpartition("\n")[2]
            raise OSError(last_line or f"it ended with status {process.returncode}")

    def skip_files(self, names: Iterable[str]) -> None:
        """Spare Pagefind the making of files that are named after their content, and that the caller has.

        It makes no such file that exists, and compressing them is a third of its time.
        """
        for name in names:
            self._skipped.add(name)
            # Pagefind may have been quicker.
            with suppress(FileExistsError):
                self._create(self._index, name, b"")

    def made_files(self) -> Iterator[tuple[str, bytes]]:
        """Yield the files of the finished index by name, without those that were skipped."""
        for folder, _, file_names in os.walk(self._index):
            prefix = "" if folder == self._index else f"{os.path.basename(folder)}/"
            for file_name in file_names:
                name = prefix + file_name
                if name not in self._skipped and not name.endswith(_UNUSED_SUFFIXES):
                    yield name, read_file(os.path.join(folder, file_name))

    def those_in_use(self, names: Iterable[str]) -> Iterator[str]:
        """Yield those skipped files that the finished index needs. Each language's metadata has their hashes."""
        files = Path(self._index).glob("*.pf_meta")
        metadata = b"".join(gzip.decompress(file.read_bytes()) for file in files)
        for name in names:
            file_hash = posixpath.basename(name).partition(".")[0]
            if file_hash.encode() in metadata:
                yield name

    def _create(self, root: str, path: str, content: bytes) -> None:
        file = os.path.join(root, path)
        folder = os.path.dirname(file)
        if folder not in self._folders:
            os.makedirs(folder, exist_ok=True)
            self._folders.add(folder)
        create_file(file, content)


def _read_until(text: bytes, lines: Iterable[bytes]) -> bytes:
    """Read up to the first line that has `text`, and that line too. With no such line, read to the end."""
    read = b""
    for line in lines:
        read += line
        if text in line:
            break
    return read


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
