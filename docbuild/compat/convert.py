"""Make the published form out of the files of any generation."""

import re
from collections.abc import Mapping
from typing import Any

import msgspec

from docbuild.compat.markdown_text import to_html
from docbuild.compat.mirror import Mirror, MirrorError
from docbuild.compat.model import Browser, CompatRecord, Statement
from docbuild.compat.upgrade import upgrade
from docbuild.compat.versions import Platform
from docbuild.compat.written import WrittenRecord, written_records, written_statements
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, mapping_at, text_at

_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
# One step of the path in a msgspec error, such as `.flags` or `[0]`.
_ERROR_PATH_STEP = re.compile(r"\.(\w+)|\[(\d+)\]")


def convert(
    files: Mapping[str, ParsedFile], generation: str, earlier_browsers: Mapping[str, Browser], report: FindingSink
) -> dict[str, Any]:
    """Merge the files into one tree in the published form. A faulty record is reported and left out.

    `earlier_browsers` are those of the sources before this one, which its records may name and mirror.
    """
    for data in files.values():
        _drop_invalid_dates(data, report)
    written_browsers, browsers = read_browsers(files, report)
    platforms = {name: Platform(name, browser) for name, browser in {**earlier_browsers, **browsers}.items()}
    mirror = Mirror(platforms)

    tree: dict[str, Any] = {"browsers": written_browsers}
    defined_in: dict[tuple[str, ...], str] = {}
    for name, data in files.items():
        if isinstance(data.value.get("__meta"), dict):
            tree["__meta"] = data.value["__meta"]
        for written in written_records(data, report):
            upgrade(written, report)
            if written.feature in defined_in:
                message = f"`{'.'.join(written.feature)}` already has a record in `{defined_in[written.feature]}`"
                report(codes.INVALID_COMPAT_DATA.at(written.locate(), message))
            elif _has_valid_shape(written, report):
                defined_in[written.feature] = data.file
                _resolve_mirrors(written, mirror, report)
                _add_last_versions(written.value, platforms)
                if generation == "source":
                    _finish_source_record(written)
                written.value.setdefault("source_file", name)
                _insert(written, tree)
    return tree


def read_browsers(
    files: Mapping[str, ParsedFile], report: FindingSink
) -> tuple[dict[str, Any], dict[str, Browser]]:
    """Read the valid browser records. They are given twice, by id: as they are written, and as the model."""
    written = {}
    browsers = {}
    for data in files.values():
        records = data.value.get("browsers", {})
        if not isinstance(records, dict):
            report(codes.INVALID_COMPAT_DATA.at(data.locate(("browsers",)), "`browsers` must be a mapping"))
            continue
        for name, record in records.items():
            try:
                browsers[name] = msgspec.convert(record, Browser)
            except msgspec.ValidationError as error:
                report(_shape_finding(error, data, ("browsers", name)))
            else:
                written[name] = record
    return written, browsers


def _drop_invalid_dates(data: ParsedFile, report: FindingSink) -> None:
    for name, browser in mapping_at(data.value, "browsers").items():
        for version, release in mapping_at(browser, "releases").items():
            date = text_at(release, "release_date")
            if date and not _DATE.fullmatch(date):
                location = data.locate(("browsers", name, "releases", version, "release_date"))
                report(codes.INVALID_COMPAT_DATA.at(location, "a date must be like `2024-01-31`"))
                del release["release_date"]


def _has_valid_shape(written: WrittenRecord, report: FindingSink) -> bool:
    try:
        msgspec.convert(written.value, CompatRecord)
    except msgspec.ValidationError as error:
        # The record's error does not say which browser it is about, so those of the statements are better.
        findings = _statement_shape_findings(written) or [_shape_finding(error, written.data, written.path)]
        for finding in findings:
            report(finding)
        return False
    return True


def _statement_shape_findings(written: WrittenRecord) -> list[Finding]:
    findings = []
    for _, statement, path in written_statements(written.value):
        try:
            msgspec.convert(statement, Statement)
        except msgspec.ValidationError as error:
            findings.append(_shape_finding(error, written.data, (*written.path, *path)))
    return findings


def _shape_finding(error: msgspec.ValidationError, data: ParsedFile, path: ValuePath) -> Finding:
    """Reword msgspec's error about the value at `path`, and locate it in the file."""
    message, _, error_path = str(error).partition(" - at `$")
    # msgspec writes `[...]` for a mapping's key, so the path is known only up to there.
    known_path = error_path.partition("[...]")[0]
    steps = [int(index) if index else name for name, index in _ERROR_PATH_STEP.findall(known_path)]
    message = message.replace("Object missing required field", "this lacks").replace("`str", "`string")
    return codes.INVALID_COMPAT_DATA.at(data.locate((*path, *steps)), message[0].lower() + message[1:])


def _resolve_mirrors(written: WrittenRecord, mirror: Mirror, report: FindingSink) -> None:
    support = written.value["support"]
    for name in support:
        try:
            mirror.resolve(support, name)
        except MirrorError as error:
            report(codes.INVALID_COMPAT_DATA.at(written.locate("support", name), str(error)))
            support[name] = {"version_added": None}


def _add_last_versions(record: dict[str, Any], platforms: Mapping[str, Platform]) -> None:
    for name, statement, _ in written_statements(record):
        removed = statement.get("version_removed")
        if isinstance(removed, str):
            last = platforms[name].last_before(removed) if name in platforms else removed
            statement.setdefault("version_last", last)


def _finish_source_record(written: WrittenRecord) -> None:
    """Turn the record's Markdown into HTML, and add Internet Explorer as MDN does when it publishes."""
    record = written.value
    for _, statement, _ in written_statements(record):
        notes = statement.get("notes")
        if notes:
            statement["notes"] = to_html(notes) if isinstance(notes, str) else [to_html(note) for note in notes]
    if "description" in record:
        record["description"] = to_html(record["description"])
    if "edge" in record["support"] and written.feature[0] != "webextensions":
        record["support"].setdefault("ie", {"version_added": False})


def _insert(written: WrittenRecord, tree: dict[str, Any]) -> None:
    node = tree
    for step in written.feature:
        node = node.setdefault(step, {})
    node["__compat"] = written.value
