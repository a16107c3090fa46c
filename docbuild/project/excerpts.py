"""The lines that findings point at."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from docbuild.diagnostics.finding import Finding, FindingError
from docbuild.formats.reading import read_bounded
from docbuild.formats.text import decode
from docbuild.project.files import real_path


def with_source_lines(findings: Iterable[Finding], root: Path) -> Iterator[tuple[Finding, str | None]]:
    top, real_folders = os.path.join(root, ""), dict[str, str]()
    for file, group in groupby(findings, key=lambda finding: finding.location.file if finding.location else ""):
        numbered = [(finding, finding.location.line if finding.location else 0) for finding in group]
        last, lines = max(number for _, number in numbered), []
        with suppress(OSError, ValueError, FindingError):
            path = real_path(file if os.path.isabs(file) else top + file, real_folders) if last > 0 else ""
            # A finding may come from the cache, which is not to be trusted with the token in `.git/config`.
            if path and f"{os.sep}.git{os.sep}" not in path:
                lines = decode(read_bounded(path, file))[0].split("\n", last)
        for finding, number in numbered:
            yield finding, lines[number - 1] if 0 < number <= len(lines) else None
