"""Write a source of any generation in the published form."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import msgspec

from docbuild.compat.check import check_records, check_repeated_keys
from docbuild.compat.convert import convert
from docbuild.compat.files import OLD_GENERATIONS, exported_from, generation_of, parse_files, read_files
from docbuild.compat.model import UNLISTED_TAG
from docbuild.compat.package import version_of
from docbuild.compat.rulebook import Rulebook, legacy_rulebook, rulebook
from docbuild.compat.written import written_records, written_statements
from docbuild.diagnostics.finding import Finding, FindingSink, Severity, discard_finding
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import list_at, mapping_at, value_at


def export(path: Path, generation: str, date: str, report: FindingSink) -> bytes:
    """Give the data at `path` as one published JSON file. Its timestamp is `date`, never the clock's.

    Whatever `compat check` would refuse in the result is reported as an error, at its place in the input.
    Raises FindingError if there is nothing to read.
    """
    files = parse_files(read_files(Path(), path.as_posix(), None), report)
    generation = generation or generation_of(files)
    for data in files.values():
        check_repeated_keys(data, report)
    tree = convert(files, generation, {}, report)
    meta = tree.setdefault("__meta", {})
    if generation in OLD_GENERATIONS:
        # By this the result is read, and checked, as what it is: data that may not know a version.
        meta["generation"] = generation

    # Converting has changed the records in place, so the files now hold what is published.
    for data in files.values():
        for written in written_records(data, discard_finding):
            _unwrap_lists_of_one(written.value)
    errors = _errors(files, rulebook("published", exported_from(meta)))
    if errors and not exported_from(meta):
        # The data may be merely old. This mark changes how the result is checked, and not how it is read.
        meta["legacy"] = True
        errors = _errors(files, legacy_rulebook())
    for error in errors:
        report(error)

    if generation in OLD_GENERATIONS:
        _spell_out_unknowns(tree)
    if version := version_of(path):
        meta["version"] = version
    if date:
        meta["timestamp"] = f"{date}T00:00:00.000Z"
    return msgspec.json.encode(tree, order="sorted")


def _errors(files: dict[str, ParsedFile], rules: Rulebook) -> list[Finding]:
    findings: list[Finding] = []
    check_records(files, rules, findings.append)
    return [finding for finding in findings if finding.severity is Severity.ERROR]


def _unwrap_lists_of_one(record: Any) -> None:
    """Write a list of one statement or one note as that item, which the published form asks for."""
    for _, statement, _ in written_statements(record):
        if len(list_at(statement, "notes")) == 1:
            statement["notes"] = statement["notes"][0]
        elif value_at(statement, ["notes"]) == []:
            del statement["notes"]
    support = mapping_at(record, "support")
    for browser, statements in support.items():
        if isinstance(statements, list) and len(statements) == 1:
            support[browser] = statements[0]


def _spell_out_unknowns(tree: dict[str, Any]) -> None:
    """Give each record a statement for every browser of its category.

    In old data a browser that is left out is unknown, but in the published form it would lack the feature.
    A tag tells these statements from the author's, so that they add no column to a table.
    """
    for category, node in tree.items():
        if category in ("browsers", "__meta"):
            continue
        records = list(_records_below(node))
        names = {name for record in records for name in record["support"]}
        for record in records:
            for name in sorted(names - record["support"].keys()):
                record["support"][name] = {"version_added": None}
                record.setdefault("tags", []).append(UNLISTED_TAG + name)


def _records_below(node: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for key, value in node.items():
        if key == "__compat":
            yield value
        else:
            yield from _records_below(value)
