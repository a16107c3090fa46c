"""Sum up a finding that occurs so often that it would bury the others."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding

# More findings of one kind than this are a flood.
MAX_OF_A_KIND = 20
SHOWN_OF_A_FLOOD = 5

_QUOTED = re.compile(r"`([^`]+)`")
_MISSING_FILES = (codes.INVALID_FILE_LINK, codes.INCLUDE_NOT_FOUND, codes.CODESNIPPET_NOT_FOUND, codes.INVALID_CODE)
_MENDED_BY_LEARN = (*_MISSING_FILES, codes.DUPLICATE_OUTPUT_FILES, codes.DUPLICATE_UIDS)


class Flood(NamedTuple):
    """Many findings with one code and one severity."""

    findings: list[Finding]
    # What most of them have in common, and what to do about it.
    cause: str

    def summary(self) -> Finding:
        """Make the finding that stands for those that are not shown."""
        first = self.findings[0]
        files = len({finding.location.file for finding in self.findings if finding.location})
        in_files = f" in {files:,} files" if files > 1 else ""
        hidden = len(self.findings) - SHOWN_OF_A_FLOOD
        message = f"{hidden:,} more like this, {len(self.findings):,} in all{in_files}; `--all-findings` shows them"
        return Finding(first.severity, first.code, message, None, self.cause)


def sum_up_floods(findings: Sequence[Finding]) -> list[Finding]:
    """Keep the first few findings of each flood, and add its summary at the end, where it is seen."""
    kinds = defaultdict(list)
    for finding in findings:
        kinds[finding.code, finding.severity].append(finding)
    is_learn = any(code == codes.LEARN_REPOSITORY.name for code, _ in kinds)
    floods = [Flood(kind, _likely_cause(kind, is_learn)) for kind in kinds.values() if len(kind) > MAX_OF_A_KIND]
    hidden = {finding for flood in floods for finding in flood.findings[SHOWN_OF_A_FLOOD:]}
    return [finding for finding in findings if finding not in hidden] + [flood.summary() for flood in floods]


def _likely_cause(findings: list[Finding], is_learn: bool) -> str:
    code = codes.ALL.get(findings[0].code)
    cause = _what_they_share(findings, code) or (code.explanation if code else "")
    if is_learn and code in _MENDED_BY_LEARN:
        return f"{cause}; this is a Microsoft Learn repository, so try `--learn`".lstrip("; ")
    return cause


def _what_they_share(findings: list[Finding], code: codes.Code | None) -> str:
    total = len(findings)
    in_case = sum("letter case" in f"{finding.message}{finding.help}" for finding in findings)
    if 2 * in_case >= total:
        return f"{in_case:,} differ from a file only in letter case, which Windows and macOS let pass"

    # A message quotes first what it is about.
    subjects = [found[1] for finding in findings if (found := _QUOTED.search(finding.message))]
    if shared := _shared(subjects, total, lambda subject: [subject]):
        return f"{shared.number:,} are about `{shared.text}`"
    if code is codes.UID_NOT_FOUND:
        shared = _shared(subjects, total // 2, lambda uid: _starts(uid, r"[.!/]")[:2])
        start = f"{shared.number:,} start with `{shared.text}`; " if shared else ""
        return f"{start}if another site defines them, list its xref map under `xref`"
    if code in _MISSING_FILES and (shared := _shared(subjects, total, _folders)):
        return f"{shared.number:,} name files in `{shared.text}`, which may be missing or left out by the config"

    files = [finding.location.file for finding in findings if finding.location]
    if shared := _shared(files, total, lambda file: [*_folders(file), file]):
        return f"{shared.number:,} are in `{shared.text}`"
    return ""


class _Shared(NamedTuple):
    text: str
    number: int


def _shared(values: Iterable[str], total: int, starts: Callable[[str], list[str]]) -> _Shared | None:
    """Find the longest start that at least half of `total` values have."""
    counts: Counter[str] = Counter()
    for value, number in Counter(values).items():
        for start in starts(value):
            counts[start] += number
    common = [start for start, count in counts.items() if 2 * count >= total]
    if not common:
        return None
    longest = max(common, key=len)
    return _Shared(longest, counts[longest])


def _folders(path: str) -> list[str]:
    return [folder for folder in _starts(path, "/") if folder.strip("./")]


def _starts(text: str, separator: str) -> list[str]:
    return [text[: found.end()] for found in re.finditer(separator, text)]
