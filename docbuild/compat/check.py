"""Check a data file or tree by the rules of its generation."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from docbuild.compat.check_record import RecordCheck
from docbuild.compat.convert import convert, read_browsers
from docbuild.compat.files import exported_from, generation_of, is_wrapped, parse_files, read_files
from docbuild.compat.model import UNSHIPPED, Browser
from docbuild.compat.rulebook import Rulebook, legacy_rulebook, rulebook
from docbuild.compat.versions import Platform
from docbuild.compat.written import written_records
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, discard_finding
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import is_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, mapping_at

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
    feature_count = check_records(files, _rules_of(files, generation), report)
    for data in files.values():
        check_repeated_keys(data, report)
        _check_layout(data, generation, report)
    # Converting changes the records, so it comes last. It finds wrong shapes, repeats and faulty mirrors.
    convert(files, generation, {}, report)
    return CheckResult(generation, feature_count, sorted(set(findings), key=Finding.sort_key))


def _rules_of(files: Mapping[str, ParsedFile], generation: str) -> Rulebook:
    metas = [mapping_at(data.value, "__meta") for data in files.values()]
    origin = max(map(exported_from, metas), default="")
    if generation == "published" and not origin and any(meta.get("legacy") is True for meta in metas):
        return legacy_rulebook()
    return rulebook(generation, origin)


def check_records(files: Mapping[str, ParsedFile], rules: Rulebook, report: FindingSink) -> int:
    """Check the records of the browsers and of the features. Returns the number of features."""
    _, browsers = read_browsers(files, discard_finding)
    platforms = {name: Platform(name, browser) for name, browser in browsers.items()}
    feature_count = 0
    for data in files.values():
        _check_browsers(data, browsers, rules, report)
        for written in written_records(data, discard_finding):
            RecordCheck(written, rules, platforms, report).run()
            feature_count += 1
    return feature_count


def check_repeated_keys(data: ParsedFile, report: FindingSink) -> None:
    """Report each key of a JSON file that hides an earlier one. The YAML reader does so by itself."""
    if is_yaml(data.file):
        return
    has_repeats = False

    def notice_repeats(members: list[tuple[str, object]]) -> None:
        nonlocal has_repeats
        if len(dict(members)) < len(members):
            has_repeats = True

    # Finding where they are is slow, so it is first made sure that there are any.
    json.loads(data.text, strict=False, object_pairs_hook=notice_repeats, parse_int=str)
    if has_repeats:
        for path in data.repeated_keys():
            message = f"`{path[-1]}` is given twice, so its first value is lost"
            report(codes.INVALID_COMPAT_DATA.at(data.locate(path, key=True), message))


def _check_layout(data: ParsedFile, generation: str, report: FindingSink) -> None:
    """Check that a file of 2017 has its wrapper and named rows, and that a later file has neither."""

    def fault(path: ValuePath, message: str) -> None:
        report(codes.INVALID_COMPAT_DATA.at(data.locate(path), message))

    record_paths = [written.path for written in written_records(data, discard_finding)]
    if generation != "2017":
        if is_wrapped(data.value):
            fault(("data",), "only a file of 2017 has `version` and `data`")
        for path in record_paths:
            if path[-1] != "__compat":
                fault(path[:-1], "only in 2017 does `__compat` hold named rows")
        return
    if not is_wrapped(data.value):
        fault((), "a file of 2017 needs `version` and `data`")
    elif not _SEMANTIC_VERSION.fullmatch(str(data.value["version"])):
        fault(("version",), "`version` must be like `1.0.0`")
    with_own_row = {path[:-1] for path in record_paths if path[-1] == "basic_support"}
    for path in record_paths:
        if path[:-1] not in with_own_row:
            fault(path[:-1], "this lacks `basic_support`")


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
