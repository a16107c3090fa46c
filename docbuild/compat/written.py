"""Walk the records and statements of a data file as they are written, before their shape is checked."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from docbuild.compat.files import is_wrapped
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of

# The keys at the top of a file that name no feature.
_RESERVED_KEYS = ("browsers", "__meta", "$schema")


@dataclass(frozen=True)
class WrittenRecord:
    """A feature's record as it stands in a file."""

    # The parts of the feature's id.
    feature: tuple[str, ...]
    value: Any
    # Where the record is in `data`.
    path: ValuePath
    data: ParsedFile

    def locate(self, *steps: str | int, key: bool = False) -> Location:
        return self.data.locate((*self.path, *steps), key=key or not steps)


def written_records(data: ParsedFile, report: FindingSink) -> Iterator[WrittenRecord]:
    """Yield the records in the order of the file. The named rows of 2017 come as features of their own."""

    def fault(path: ValuePath, message: str) -> None:
        report(codes.INVALID_COMPAT_DATA.at(data.locate(path, key=True), message))

    def visit(node: dict[str, Any], feature: tuple[str, ...], node_path: ValuePath) -> Iterator[WrittenRecord]:
        for key, value in node.items():
            path = (*node_path, key)
            if not feature and key in _RESERVED_KEYS:
                continue
            if not feature and key == "__compat":
                fault(path, "a record needs a feature's name above it")
            elif not isinstance(value, dict):
                fault(path, f"expected a feature under `{key}`, found {kind_of(value)}")
            elif key != "__compat":
                yield from visit(value, (*feature, key), path)
            elif _has_named_rows(value):
                for row, record in value.items():
                    row_feature = feature if row == "basic_support" else (*feature, row)
                    yield WrittenRecord(row_feature, record, (*path, row), data)
            else:
                yield WrittenRecord(feature, value, path, data)

    if is_wrapped(data.value):
        for key in data.value:
            if key not in ("version", "data", *_RESERVED_KEYS):
                message = f"`{key}` is beside `data`, so it is not read"
                report(
                    codes.QUESTIONABLE_COMPAT_DATA.at(data.locate((key,), key=True), message, "move it into `data`")
                )
        return visit(data.value["data"], (), ("data",))
    return visit(data.value, (), ())


def written_statements(record: Any) -> Iterator[tuple[str, Any, ValuePath]]:
    """Yield each statement of a record, between its browser and its path in the record."""
    support = record.get("support") if isinstance(record, dict) else None
    if not isinstance(support, dict):
        return
    for browser, value in support.items():
        if isinstance(value, list):
            for index, statement in enumerate(value):
                yield browser, statement, ("support", browser, index)
        elif value != "mirror":
            yield browser, value, ("support", browser)


def _has_named_rows(compat: dict[str, Any]) -> bool:
    """Tell whether a `__compat` is a map of rows, as in 2017, and not one record."""
    if "basic_support" in compat:
        return True
    return "support" not in compat and any(isinstance(row, dict) and "support" in row for row in compat.values())
