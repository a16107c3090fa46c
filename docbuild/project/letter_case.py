"""Say so where a path that names nothing differs from a file or folder only in letter case."""

import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics.finding import Finding

_MISSING_PATH = re.compile(
    r"there is no (?:TOC )?(?:file|folder) `([^`]+)`|`([^`]+)`(?:: No such file or directory| does not exist)"
)


def case_advice(real_path: str) -> str:
    return f"`{real_path}` differs only in letter case, which counts on this system"


class DiskSpelling:
    """Spells paths that start at `root` in the letter case that they have on disk."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._names_in = cache(self._list)

    def of(self, path: str) -> str:
        """Respell as much of the path as exists."""
        steps: list[str] = []
        for step in path.split("/"):
            exact, by_lower_case = self._names_in("/".join(steps))
            steps.append(step if step in exact else by_lower_case.get(step.lower(), step))
        return "/".join(steps)

    def other_than(self, path: str) -> str | None:
        """Return the spelling of what exists at this path in another letter case, if anything does."""
        real = self.of(path)
        return real if real != path and os.path.exists(self._root / real) else None

    def _list(self, folder: str) -> tuple[set[str], dict[str, str]]:
        names = []
        with suppress(OSError, ValueError):
            names = sorted(os.listdir(self._root / folder), reverse=True)
        return set(names), {name.lower(): name for name in names}


def with_case_advice(findings: list[Finding], root: Path) -> list[Finding]:
    """Name the cause in each finding about a missing path, whichever reader made it."""
    spelling = DiskSpelling(root)
    advised = []
    for finding in findings:
        missing = _MISSING_PATH.search(finding.message)
        if missing and (real := spelling.other_than((missing[1] or missing[2]).replace("\\", "/"))):
            finding = replace(finding, help=case_advice(real))
        advised.append(finding)
    return advised
