"""Give a record of any generation today's field names."""

from typing import Any

from docbuild.compat.written import WrittenRecord, written_statements
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink

# The format's own examples once put these in quotes.
QUOTED_VALUES = {"true": True, "false": False, "null": None}


def upgrade(written: WrittenRecord, report: FindingSink) -> None:
    """Rename the record's old fields in place. What has the wrong shape is left for the model to refuse."""
    record = written.value
    if not isinstance(record, dict):
        return
    _rename(record, "desc", "description")
    _rename(record.get("status"), "obsolete", "deprecated")
    for _, statement, path in written_statements(record):
        if not isinstance(statement, dict):
            continue
        _rename(statement, "flag", "flags")
        if isinstance(statement.get("flags"), dict):
            statement["flags"] = [statement["flags"]]
        for key in ("version_added", "version_removed"):
            version = statement.get(key)
            if isinstance(version, str) and version in QUOTED_VALUES:
                statement[key] = QUOTED_VALUES[version]
                message = f'`"{version}"` is no release, so it is read as `{version}`'
                report(codes.QUESTIONABLE_COMPAT_DATA.at(written.locate(*path, key), message, "remove the quotes"))


def _rename(value: Any, old: str, new: str) -> None:
    if isinstance(value, dict) and old in value:
        value.setdefault(new, value.pop(old))
