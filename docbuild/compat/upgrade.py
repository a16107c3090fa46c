"""Give a record of any generation today's field names."""

from collections.abc import Iterator
from typing import Any

from docbuild.compat.files import Written
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.formats.pointer import ValuePath

_QUOTED = {"true": True, "false": False, "null": None}


def written_statements(record: Any) -> Iterator[tuple[str, Any, ValuePath]]:
    """Each statement with its browser and its path in the record."""
    support = record.get("support") if isinstance(record, dict) else None
    for browser, value in support.items() if isinstance(support, dict) else ():
        if isinstance(value, list):
            yield from ((browser, each, ("support", browser, number)) for number, each in enumerate(value))
        elif value != "mirror":
            yield browser, value, ("support", browser)


def upgrade(written: Written, report: FindingSink) -> None:
    """Changes the record in place. What has the wrong shape is left for the model to refuse."""
    record = written.value
    _rename(record, "desc", "description")
    _rename(record.get("status") if isinstance(record, dict) else None, "obsolete", "deprecated")
    for _, statement, path in written_statements(record):
        if not isinstance(statement, dict):
            continue
        _rename(statement, "flag", "flags")
        if isinstance(statement.get("flags"), dict):
            statement["flags"] = [statement["flags"]]
        for key in ("version_added", "version_removed"):
            if isinstance(version := statement.get(key), str) and version in _QUOTED:
                statement[key] = _QUOTED[version]
                message = f'`"{version}"` is no release, so it is read as `{version}`'
                report(codes.QUESTIONABLE_COMPAT_DATA.at(written.locate(*path, key), message, "remove the quotes"))


def _rename(value: Any, old: str, new: str) -> None:
    if isinstance(value, dict) and old in value:
        value.setdefault(new, value.pop(old))
