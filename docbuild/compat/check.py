"""Check a data file or tree by the rules of its generation."""

import re
from collections.abc import Mapping
from pathlib import Path

from docbuild.compat.check_record import RecordCheck
from docbuild.compat.convert import convert, read_browsers
from docbuild.compat.files import generation_of, is_wrapped, parse_files, read_files, written_records
from docbuild.compat.model import UNSHIPPED, Browser
from docbuild.compat.rulebook import RULEBOOKS, Rulebook
from docbuild.compat.versions import Platform
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, discard_finding
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile

_RELEASE_STATUSES = ("retired", "current", "esr", *UNSHIPPED)
_SEMANTIC_VERSION = re.compile(r"(?:0|[1-9][0-9]*)(?:\.(?:0|[1-9][0-9]*)){2}")


def check(path: Path, generation: str) -> tuple[str, int, list[Finding]]:
    """The generation, the number of features, and the findings. Raises FindingError if there is nothing to read."""
    findings: list[Finding] = []
    files = parse_files(read_files(Path(), path.as_posix(), None), findings.append)
    generation = generation or generation_of(files)
    rules = RULEBOOKS[generation]
    browsers = read_browsers(files, discard_finding)[1]
    platforms = {name: Platform(name, browser) for name, browser in browsers.items()}
    count = 0
    for data in files.values():
        _check_browsers(data, browsers, rules, findings.append)
        records = list(written_records(data, discard_finding))
        if generation == "2017":
            _check_wrapper(data, findings.append)
            rows = {each.path[:-1] for each in records}
            for place in rows - {each.path[:-1] for each in records if each.path[-1] == "basic_support"}:
                findings.append(codes.INVALID_COMPAT_DATA.at(data.locate(place), "this lacks `basic_support`"))
        for written in records:
            RecordCheck(written, rules, platforms, findings.append).run()
        count += len(records)
    # Converting changes the records, so it comes last. It finds wrong shapes, repeats and faulty mirrors.
    convert(files, generation, {}, findings.append)
    return generation, count, sorted(set(findings), key=Finding.sort_key)


def _check_wrapper(data: ParsedFile, report: FindingSink) -> None:
    if not is_wrapped(data.value):
        report(codes.INVALID_COMPAT_DATA.at(data.locate(()), "a file of 2017 needs `version` and `data`"))
    elif not _SEMANTIC_VERSION.fullmatch(str(data.value["version"])):
        report(codes.INVALID_COMPAT_DATA.at(data.locate(("version",)), "`version` must be like `1.0.0`"))


def _check_browsers(
    data: ParsedFile, browsers: Mapping[str, Browser], rules: Rulebook, report: FindingSink
) -> None:
    def fault(path: tuple[str, ...], message: str, help: str | None = None) -> None:
        report(codes.INVALID_COMPAT_DATA.at(data.locate(("browsers", *path)), message, help))

    written = data.value.get("browsers")
    for name in browsers.keys() & written if isinstance(written, dict) else ():
        browser = browsers[name]
        for key in (key for key in rules.browser_fields if not getattr(browser, key)):
            fault((name,), f"this browser lacks `{key}`")
        if browser.upstream and (browser.upstream not in browsers or browser.upstream == name):
            fault(
                (name, "upstream"),
                f"`{browser.upstream}` is not another browser",
                did_you_mean(browser.upstream, browsers),
            )
        for version, release in browser.releases.items():
            if release.status not in _RELEASE_STATUSES:
                advice = f"use one of {', '.join(_RELEASE_STATUSES)}"
                fault((name, "releases", version, "status"), f"`{release.status}` is not a status", advice)
