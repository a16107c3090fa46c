"""Check the support statements of one record as they are written."""

import re
from typing import Any, TypeGuard

from docbuild.compat.check_fields import ERROR, STYLE, WARNING, FieldCheck, items_with_paths
from docbuild.compat.upgrade import QUOTED_VALUES
from docbuild.compat.versions import PREVIEW, RANGED, version_key
from docbuild.compat.written import written_statements
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.pointer import ValuePath

_VERSION_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)*")
_FLAG_FIELDS = ("type", "name", "value_to_set")
_QUALIFIERS = ("prefix", "alternative_name", "flags", "partial_implementation")


class StatementCheck(FieldCheck):
    """Checks what a record's `support` says of each browser."""

    def run(self) -> None:
        record = self._written.value
        for browser, value in record["support"].items():
            if isinstance(value, list):
                self._check_list(value, ("support", browser))
            elif value == "mirror" and not self._rules.needs_real_versions:
                self._fault(ERROR, ("support", browser), '`"mirror"` is only for source data')
        for browser, statement, path in written_statements(record):
            if isinstance(statement, dict):
                self._check_statement(statement, browser, path)

    def _check_list(self, statements: list[Any], path: ValuePath) -> None:
        least = 2 if self._rules.is_strict else 1
        if len(statements) < least:
            self._fault(ERROR, path, "a list needs two or more statements", "write a single one without the list")
        if not self._rules.is_strict or not all(isinstance(statement, dict) for statement in statements):
            return
        for index in range(1, len(statements)):
            if _is_more_relevant(statements[index], statements[index - 1]):
                advice = "put recent releases first, and prefixes and flags after plain support"
                self._fault(STYLE, (*path, index), "this statement should come before the one above it", advice)

    def _check_statement(self, statement: dict[str, Any], browser: str, path: ValuePath) -> None:
        self._check_keys(statement, self._rules.statement_fields, path)
        if "prefix" in statement and "alternative_name" in statement and self._rules.is_strict:
            message = "a statement cannot have both `prefix` and `alternative_name`"
            self._fault(ERROR, (*path, "prefix"), message, key=True)
        for key in ("version_added", "version_removed"):
            if key in statement and browser in self._known_browsers:
                self._check_version(statement[key], browser, (*path, key))
        self._check_removal(statement, (*path, "version_removed"))
        self._check_prefix(statement.get("prefix"), (*path, "prefix"))
        self._check_notes(statement, path)
        for key in ("flag", "flags"):
            if key in statement:
                self._check_flags(statement[key], (*path, key))

    def _check_removal(self, statement: dict[str, Any], path: ValuePath) -> None:
        added = statement.get("version_added")
        removed = statement.get("version_removed")
        if added is False and removed not in (None, False, "false", "null"):
            self._fault(ERROR, path, "what was never added cannot be removed")
        elif _is_release(added) and _is_release(removed) and _is_out_of_order(added, removed):
            self._fault(ERROR, path, f"`{removed}` is not after `version_added`")

    def _check_prefix(self, prefix: Any, path: ValuePath) -> None:
        """Check for the hyphens around a vendor's name, which in CSS are part of the prefix."""
        if self._written.feature[0] != "css" or not isinstance(prefix, str):
            return
        if prefix and not ("-" in prefix[:-1] and prefix.endswith("-")):
            advice = f"write `-{prefix.strip('-')}-`"
            self._fault(WARNING, path, "a prefix must have its leading and trailing `-`", advice)

    def _check_notes(self, statement: dict[str, Any], path: ValuePath) -> None:
        notes = statement.get("notes")
        self._check_markup(notes, (*path, "notes"))
        if self._rules.is_strict and isinstance(notes, list) and len(notes) < 2:
            self._fault(ERROR, (*path, "notes"), "a list needs two or more notes", "write a single one as a string")
        if statement.get("partial_implementation") is True and not notes:
            self._fault(
                STYLE, (*path, "partial_implementation"), "partial support should have a note that says why"
            )

    def _check_version(self, version: Any, browser: str, path: ValuePath) -> None:
        rules = self._rules
        is_unknown = version is True or version is None
        if is_unknown and rules.needs_real_versions and not rules.allows_unknown_versions:
            advice = f"if it is not known, write `{RANGED}` before one"
            self._fault(ERROR, path, "today's data needs a release here", advice)
        if not isinstance(version, str) or version in QUOTED_VALUES:
            return
        if version == PREVIEW and rules.is_strict:
            platform = self._platforms.get(browser)
            if platform and not platform.browser.preview_name:
                self._fault(ERROR, path, f"`{browser}` has no `preview_name`, so nothing is in its preview")
        elif version.startswith(RANGED) and rules.ranged is not None and browser in rules.browsers:
            allowed = [RANGED + release for release in rules.ranged.get(browser, ())]
            if version not in allowed:
                message = f"`{version}` is not a ranged version of `{browser}`"
                self._fault(ERROR, path, message, f"allowed: {', '.join(allowed) or 'none'}")
        else:
            self._check_release(version, browser, path)

    def _check_release(self, version: str, browser: str, path: ValuePath) -> None:
        """Check a version against the browser's releases, or without those, against what the format states."""
        release = version.removeprefix(RANGED)
        platform = self._platforms.get(browser)
        first_release = self._rules.browsers.get(browser)
        if platform:
            if release not in platform.browser.releases:
                advice = did_you_mean(release, platform.versions)
                self._fault(ERROR, path, f"`{browser}` has no release `{release}`", advice)
        elif not _VERSION_NUMBER.fullmatch(release):
            self._fault(ERROR if self._rules.is_strict else WARNING, path, f"`{version}` is not a version number")
        elif first_release and version_key(release) < version_key(first_release):
            self._fault(ERROR, path, f"the first release of `{browser}` is {first_release}")
        elif browser in self._rules.gaps:
            before, after = self._rules.gaps[browser]
            if version_key(before) < version_key(release) < version_key(after):
                self._fault(ERROR, path, f"`{browser}` has no release between {before} and {after}")

    def _check_flags(self, flags: Any, path: ValuePath) -> None:
        if isinstance(flags, dict) and self._rules.is_strict:
            self._fault(ERROR, path, "`flags` must be a list")
        elif isinstance(flags, list) and self._rules.has_single_flag:
            self._fault(WARNING, path, "in 2017 a statement has one flag, without a list")
        for flag, flag_path in items_with_paths(flags, path):
            if not isinstance(flag, dict):
                continue
            self._check_keys(flag, _FLAG_FIELDS, flag_path)
            if flag.get("type") not in self._rules.flag_types:
                message = f"a flag's `type` must be {' or '.join(self._rules.flag_types)}"
                self._fault(ERROR, (*flag_path, "type"), message)
            if "<code>" in str(flag.get("value_to_set")):
                self._fault(STYLE, (*flag_path, "value_to_set"), "a flag's value needs no `<code>`")


def _is_release(version: Any) -> TypeGuard[str]:
    return isinstance(version, str) and _VERSION_NUMBER.fullmatch(version.removeprefix(RANGED)) is not None


def _is_out_of_order(added: str, removed: str) -> bool:
    if version_key(removed) == version_key(added):
        # What came in `≤37` may have gone in 37.
        return not added.startswith(RANGED)
    return version_key(removed) < version_key(added)


def _is_unqualified(statement: dict[str, Any]) -> bool:
    return not any(statement.get(key) for key in _QUALIFIERS)


def _is_more_relevant(statement: dict[str, Any], other: dict[str, Any]) -> bool:
    """Tell whether `statement` belongs before `other`, in the cases where the format leaves no doubt."""
    added = statement.get("version_added")
    if not _is_unqualified(statement) or statement.get("version_removed") or not _is_release(added):
        return False
    if other.get("prefix") or other.get("flags") or other.get("version_removed"):
        return True
    other_added = other.get("version_added")
    return _is_unqualified(other) and _is_release(other_added) and version_key(added) > version_key(other_added)
