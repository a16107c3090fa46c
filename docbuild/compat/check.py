"""Check a data file or tree by the rules of its generation."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from docbuild.compat.check_record import RecordCheck
from docbuild.compat.convert import convert, read_browsers
from docbuild.compat.files import generation_of, is_wrapped, parse_files, read_files
from docbuild.compat.model import UNSHIPPED, Browser
from docbuild.compat.rulebook import RULEBOOKS, Rulebook
from docbuild.compat.versions import Platform
from docbuild.compat.written import WrittenRecord, written_records
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, discard_finding
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import mapping_at

_RELEASE_STATUSES = ("retired", "current", "esr", *UNSHIPPED)
_SEMANTIC_VERSION = re.compile(r"(?:0|[1-9][0-9]*)(?:\.(?:0|[1-9][0-9]*)){2}")


class CheckResult(NamedTuple):
    generation: str
    feature_count: int
    findings: list[Finding]


def check(path: Path, generation: str) -> CheckResult:
    """Check the data at `path`. An empty `generation` is told from the data.

    Raises FindingError if there is nothing to read.
    """
    findings: list[Finding] = []
    report = findings.append
    files = parse_files(read_files(Path(), path.as_posix(), None), report)
    generation = generation or generation_of(files)
    rules = RULEBOOKS[generation]
    _, browsers = read_browsers(files, discard_finding)
    platforms = {name: Platform(name, browser) for name, browser in browsers.items()}

    feature_count = 0
    for data in files.values():
        _check_browsers(data, browsers, rules, report)
        records = list(written_records(data, discard_finding))
        if generation == "2017":
            _check_wrapper(data, report)
            _check_basic_support(data, records, report)
        for written in records:
            RecordCheck(written, rules, platforms, report).run()
        feature_count += len(records)
    # Converting changes the records, so it comes last. It finds wrong shapes, repeats and faulty mirrors.
    convert(files, generation, {}, report)
    return CheckResult(generation, feature_count, sorted(set(findings), key=Finding.sort_key))


def _check_wrapper(data: ParsedFile, report: FindingSink) -> None:
    if not is_wrapped(data.value):
        report(codes.INVALID_COMPAT_DATA.at(data.locate(()), "a file of 2017 needs `version` and `data`"))
    elif not _SEMANTIC_VERSION.fullmatch(str(data.value["version"])):
        report(codes.INVALID_COMPAT_DATA.at(data.locate(("version",)), "`version` must be like `1.0.0`"))


def _check_basic_support(data: ParsedFile, rows: list[WrittenRecord], report: FindingSink) -> None:
    """Report each `__compat` of 2017 that has rows, but not the feature's own."""
    with_rows = {row.path[:-1] for row in rows}
    with_own_row = {row.path[:-1] for row in rows if row.path[-1] == "basic_support"}
    for path in with_rows - with_own_row:
        report(codes.INVALID_COMPAT_DATA.at(data.locate(path), "this lacks `basic_support`"))


def _check_browsers(
    data: ParsedFile, browsers: Mapping[str, Browser], rules: Rulebook, report: FindingSink
) -> None:
    def fault(path: tuple[str, ...], message: str, help: str | None = None) -> None:
        report(codes.INVALID_COMPAT_DATA.at(data.locate(("browsers", *path)), message, help))

    for name in browsers.keys() & mapping_at(data.value, "browsers"):
        browser = browsers[name]
        for key in rules.browser_fields:
            if not getattr(browser, key):
                fault((name,), f"this browser lacks `{key}`")
        if browser.upstream and (browser.upstream not in browsers or browser.upstream == name):
            advice = did_you_mean(browser.upstream, browsers)
            fault((name, "upstream"), f"`{browser.upstream}` is not another browser", advice)
        for version, release in browser.releases.items():
            if release.status not in _RELEASE_STATUSES:
                advice = f"use one of {', '.join(_RELEASE_STATUSES)}"
                fault((name, "releases", version, "status"), f"`{release.status}` is not a status", advice)
