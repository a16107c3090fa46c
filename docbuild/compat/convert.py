"""Make the published form out of the files of any generation."""

import re
from collections.abc import Mapping
from typing import Any

import msgspec

from docbuild.compat.files import Written, written_records
from docbuild.compat.markdown_text import to_html
from docbuild.compat.mirror import Mirror, MirrorError
from docbuild.compat.model import Browser, Record, Statement
from docbuild.compat.upgrade import upgrade, written_statements
from docbuild.compat.versions import Platform
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, mapping_at, text_at


def convert(
    files: Mapping[str, ParsedFile], generation: str, below: Mapping[str, Browser], report: FindingSink
) -> dict[str, Any]:
    """`below` are the browsers of the sources under this one. A faulty record is reported and left out."""
    for data in files.values():
        for name, browser in mapping_at(data.value, "browsers").items():
            _drop_odd_dates(browser, data, ("browsers", name), report)
    own_browsers, browsers = read_browsers(files, report)
    platforms = {name: Platform(name, browser) for name, browser in {**below, **browsers}.items()}
    mirror = Mirror(platforms)
    tree: dict[str, Any] = {"browsers": own_browsers}
    homes: dict[tuple[str, ...], str] = {}
    for name, data in files.items():
        if isinstance(data.value.get("__meta"), dict):
            tree["__meta"] = data.value["__meta"]
        for written in written_records(data, report):
            upgrade(written, report)
            if written.feature in homes:
                message = f"`{'.'.join(written.feature)}` already has a record in `{homes[written.feature]}`"
                report(codes.INVALID_COMPAT_DATA.at(written.locate(), message))
            elif _fits(written, report):
                homes[written.feature] = data.file
                _publish(written, generation, mirror, platforms, report)
                written.value.setdefault("source_file", name)
                node = tree
                for step in written.feature:
                    node = node.setdefault(step, {})
                node["__compat"] = written.value
    return tree


def read_browsers(
    files: Mapping[str, ParsedFile], report: FindingSink
) -> tuple[dict[str, Any], dict[str, Browser]]:
    """The browser records as written, and as read."""
    written, read = {}, {}
    for data in files.values():
        records = data.value.get("browsers", {})
        if not isinstance(records, dict):
            report(codes.INVALID_COMPAT_DATA.at(data.locate(("browsers",)), "`browsers` must be a mapping"))
            continue
        for name, record in records.items():
            try:
                read[name], written[name] = msgspec.convert(record, Browser), record
            except msgspec.ValidationError as error:
                report(codes.INVALID_COMPAT_DATA.at(*_explain(error, data, ("browsers", name))))
    return written, read


def _drop_odd_dates(browser: Any, data: ParsedFile, path: ValuePath, report: FindingSink) -> None:
    for version, release in mapping_at(browser, "releases").items():
        if (date := text_at(release, "release_date")) and not re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", date):
            place = data.locate((*path, "releases", version, "release_date"))
            report(codes.INVALID_COMPAT_DATA.at(place, "a date must be like `2024-01-31`"))
            del release["release_date"]


def _fits(written: Written, report: FindingSink) -> bool:
    try:
        msgspec.convert(written.value, Record)
    except msgspec.ValidationError as error:
        faults = [_explain(error, written.data, written.path)]
        # The model's error does not say which browser it is about.
        for _, statement, path in written_statements(written.value):
            try:
                msgspec.convert(statement, Statement)
            except msgspec.ValidationError as inner:
                faults.append(_explain(inner, written.data, (*written.path, *path)))
        for fault in faults[1:] or faults:
            report(codes.INVALID_COMPAT_DATA.at(*fault))
        return False
    return True


def _explain(error: msgspec.ValidationError, data: ParsedFile, path: ValuePath) -> tuple[Location, str]:
    message, _, where = str(error).partition(" - at `$")
    steps = [
        int(number) if number else name
        for name, number in re.findall(r"\.(\w+)|\[(\d+)\]", where.partition("[...]")[0])
    ]
    message = message.replace("Object missing required field", "this lacks").replace("`str", "`string")
    return data.locate((*path, *steps)), message[0].lower() + message[1:]


def _publish(
    written: Written, generation: str, mirror: Mirror, platforms: Mapping[str, Platform], report: FindingSink
) -> None:
    record, support = written.value, written.value["support"]
    for name in [name for name, value in support.items() if value == "mirror"]:
        try:
            mirror.resolve(support, name)
        except MirrorError as error:
            report(codes.INVALID_COMPAT_DATA.at(written.locate("support", name), str(error)))
            support[name] = {"version_added": None}
    for name, statement, _ in written_statements(record):
        if isinstance(removed := statement.get("version_removed"), str):
            statement.setdefault(
                "version_last", platforms[name].last_before(removed) if name in platforms else removed
            )
        if generation == "source" and (notes := statement.get("notes")):
            statement["notes"] = to_html(notes) if isinstance(notes, str) else [to_html(note) for note in notes]
    if generation == "source":
        if "description" in record:
            record["description"] = to_html(record["description"])
        if "edge" in support and written.feature[0] != "webextensions":
            support.setdefault("ie", {"version_added": False})
