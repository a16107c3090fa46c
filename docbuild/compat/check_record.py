"""Check one record as it is written. Values of the wrong type are left for the model to refuse."""

import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any

from docbuild.compat.files import Written
from docbuild.compat.rulebook import Rulebook
from docbuild.compat.upgrade import written_statements
from docbuild.compat.versions import PREVIEW, RANGED, Platform, version_key
from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.pointer import ValuePath

_ERROR, _WARNING, _STYLE = codes.INVALID_COMPAT_DATA, codes.QUESTIONABLE_COMPAT_DATA, codes.COMPAT_DATA_STYLE
_WEB_ADDRESS = re.compile(r"https?://[^\s/]+\S*")
_WHOLE_SPECIFICATION = re.compile(
    r"https://(?:www\.khronos\.org/registry|registry\.khronos\.org)/webgl/extensions/[^/]+/"
)
_LOCALE = re.compile(r"https://developer\.mozilla\.org/[\w-]+/docs/")
_VERSION = re.compile(r"[0-9]+(?:\.[0-9]+)*")
_MATCHES = ("keywords", "regex_token", "regex_value")


class RecordCheck:
    def __init__(
        self, written: Written, rules: Rulebook, platforms: Mapping[str, Platform], report: FindingSink
    ) -> None:
        self._written = written
        self._rules = rules
        self._platforms = platforms
        self._report = report
        self._known = platforms or rules.browsers
        # The documents ask more than the extension data has ever given.
        self._is_extension = written.feature[0] == "webextensions"

    def run(self) -> None:
        record = self._written.value
        if not isinstance(record, dict):
            return
        self._fields(record, self._rules.record_fields, ())
        self._status(record.get("status"))
        self._addresses(record)
        self._matches(record.get("matches"))
        for key in ("desc", "description"):
            self._markup(record.get(key), (key,))
        if isinstance(record.get("support"), dict):
            self._support(record["support"])
        for browser, statement, path in written_statements(record):
            if isinstance(statement, dict):
                self._statement(statement, browser, path)

    def _say(
        self, code: Code, path: ValuePath, message: str, help: str | None = None, *, key: bool = False
    ) -> None:
        self._report(code.at(self._written.locate(*path, key=key), message, help))

    def _fields(self, value: dict[str, Any], allowed: Sequence[str], path: ValuePath) -> None:
        for key in (key for key in value if key not in allowed):
            self._say(_ERROR, (*path, key), f"`{key}` is not a field here", did_you_mean(key, allowed), key=True)

    def _status(self, status: Any) -> None:
        if status is None and self._rules.needs_status and not self._is_extension:
            self._say(_ERROR, (), "this record lacks `status`")
        if isinstance(status, dict):
            self._fields(status, self._rules.status_fields, ("status",))
            for key in (key for key in self._rules.status_fields if key not in status):
                self._say(_ERROR, ("status",), f"`status` lacks `{key}`")

    def _addresses(self, record: dict[str, Any]) -> None:
        for key in ("mdn_url", "spec_url"):
            for url, path in _strings(record.get(key), (key,)):
                if not _WEB_ADDRESS.fullmatch(url):
                    self._say(_ERROR, path, "this is not a web address")
                elif key == "mdn_url" and _LOCALE.match(url):
                    self._say(
                        _WARNING, path, "this address names a language", "go straight from the host to `/docs/`"
                    )
                elif key == "spec_url" and "#" not in url and not _WHOLE_SPECIFICATION.match(url):
                    code = _WARNING if self._rules.needs_real_versions else _ERROR
                    self._say(code, path, "this address has no `#fragment` for the feature's section")

    def _matches(self, matches: Any) -> None:
        if not isinstance(matches, dict):
            return
        self._fields(matches, _MATCHES, ("matches",))
        if len(matches) != 1 or not all(matches.values()):
            self._say(_ERROR, ("matches",), f"`matches` needs exactly one of {', '.join(_MATCHES)}, and not empty")
        for pattern, path in (
            each for key in _MATCHES[1:] for each in _strings(matches.get(key), ("matches", key))
        ):
            try:
                re.compile(pattern)
            except re.error as error:
                self._say(_ERROR, path, f"this is not a valid pattern: {error.msg}")

    def _markup(self, value: Any, path: ValuePath) -> None:
        for text, place in _strings(value, path):
            names = re.findall(r"<([A-Za-z][\w-]*)[^<>]*>", re.sub(r"(`+).*?\1", "", text))
            if name := next((name for name in names if name.lower() not in self._rules.elements), None):
                self._say(
                    _WARNING, place, f"`<{name}>` is not allowed, and is shown as text", "write `&lt;` for a `<`"
                )

    def _support(self, support: dict[str, Any]) -> None:
        for name in (name for name in support if name not in self._known):
            self._say(
                _ERROR, ("support", name), f"`{name}` is not a browser", did_you_mean(name, self._known), key=True
            )
        for name in self._rules.mandatory_browsers:
            if name in self._known and name not in support and not (name == "ie" and self._is_extension):
                advice = 'if it is not known, write `{"version_added": null}`'
                self._say(_ERROR, ("support",), f"the desktop browser `{name}` is missing", advice)
        names = list(support)
        late = next((name for before, name in itertools.pairwise(names) if name < before), None)
        if late and self._rules.is_tidy:
            self._say(_WARNING, ("support", late), f"`{late}` is out of alphabetical order", key=True)
        for name, value in support.items():
            if isinstance(value, list):
                self._list(value, ("support", name))
            elif value == "mirror" and not self._rules.needs_real_versions:
                self._say(_ERROR, ("support", name), '`"mirror"` is only for source data')

    def _list(self, statements: list[Any], path: ValuePath) -> None:
        if len(statements) < (2 if self._rules.is_tidy else 1):
            self._say(_ERROR, path, "a list needs two or more statements", "write a single one without the list")
        if not self._rules.is_tidy or not all(isinstance(each, dict) for each in statements):
            return
        for number, (first, second) in enumerate(itertools.pairwise(statements), 1):
            if _is_more_relevant(second, first):
                advice = "put recent releases first, and prefixes and flags after plain support"
                self._say(_STYLE, (*path, number), "this statement should come before the one above it", advice)

    def _statement(self, statement: dict[str, Any], browser: str, path: ValuePath) -> None:
        self._fields(statement, self._rules.statement_fields, path)
        if "prefix" in statement and "alternative_name" in statement and self._rules.is_tidy:
            self._say(
                _ERROR, (*path, "prefix"), "a statement cannot have both `prefix` and `alternative_name`", key=True
            )
        added, removed = statement.get("version_added"), statement.get("version_removed")
        for key in ("version_added", "version_removed"):
            if key in statement and browser in self._known:
                self._version(statement[key], browser, (*path, key))
        if isinstance(removed, str) and added is False:
            self._say(_ERROR, (*path, "version_removed"), "what was never added cannot be removed")
        elif _is_release(added) and _is_release(removed) and _is_out_of_order(str(added), str(removed)):
            self._say(_ERROR, (*path, "version_removed"), f"`{removed}` is not after `version_added`")
        notes = statement.get("notes")
        self._markup(notes, (*path, "notes"))
        if self._rules.is_tidy and isinstance(notes, list) and len(notes) < 2:
            self._say(_ERROR, (*path, "notes"), "a list needs two or more notes", "write a single one as a string")
        if statement.get("partial_implementation") is True and not notes:
            self._say(_STYLE, (*path, "partial_implementation"), "partial support should have a note that says why")
        for key in ("flag", "flags"):
            self._flags(statement.get(key), (*path, key))

    def _version(self, version: Any, browser: str, path: ValuePath) -> None:
        if self._rules.needs_real_versions and (version is True or version is None):
            self._say(
                _ERROR,
                path,
                "today's data needs a release here",
                f"if it is not known, write `{RANGED}` before one",
            )
        if not isinstance(version, str) or version in ("true", "false", "null"):
            return
        platform, ranged = self._platforms.get(browser), self._rules.ranged
        plain, first = version.removeprefix(RANGED), self._rules.browsers.get(browser)
        if version == PREVIEW and self._rules.is_tidy:
            if platform and not platform.browser.preview_name:
                self._say(_ERROR, path, f"`{browser}` has no `preview_name`, so nothing is in its preview")
        elif plain != version and ranged is not None and browser in self._rules.browsers:
            if plain not in ranged.get(browser, ()):
                allowed = ", ".join(RANGED + each for each in ranged.get(browser, ())) or "none"
                self._say(
                    _ERROR, path, f"`{version}` is not a ranged version of `{browser}`", f"allowed: {allowed}"
                )
        elif platform:
            if plain not in platform.browser.releases:
                self._say(
                    _ERROR, path, f"`{browser}` has no release `{plain}`", did_you_mean(plain, platform.versions)
                )
        elif not _VERSION.fullmatch(plain):
            self._say(_ERROR if self._rules.is_tidy else _WARNING, path, f"`{version}` is not a version number")
        elif first and version_key(plain) < version_key(first):
            self._say(_ERROR, path, f"the first release of `{browser}` is {first}")

    def _flags(self, flags: Any, path: ValuePath) -> None:
        if isinstance(flags, dict) and self._rules.is_tidy:
            self._say(_ERROR, path, "`flags` must be a list")
        placed = (
            [(each, (*path, n)) for n, each in enumerate(flags)] if isinstance(flags, list) else [(flags, path)]
        )
        for flag, place in ((flag, place) for flag, place in placed if isinstance(flag, dict)):
            self._fields(flag, ("type", "name", "value_to_set"), place)
            if flag.get("type") not in self._rules.flag_types:
                self._say(
                    _ERROR, (*place, "type"), f"a flag's `type` must be {' or '.join(self._rules.flag_types)}"
                )


def _strings(value: Any, path: ValuePath) -> list[tuple[str, ValuePath]]:
    placed = (
        [(each, (*path, number)) for number, each in enumerate(value)]
        if isinstance(value, list)
        else [(value, path)]
    )
    return [(text, place) for text, place in placed if isinstance(text, str)]


def _is_release(version: Any) -> bool:
    return isinstance(version, str) and _VERSION.fullmatch(version.removeprefix(RANGED)) is not None


def _is_out_of_order(added: str, removed: str) -> bool:
    # What came in `≤37` may have gone in 37.
    return version_key(removed) < version_key(added) or (
        version_key(removed) == version_key(added) and added[0] != RANGED
    )


def _is_more_relevant(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Only the cases that the document leaves in no doubt."""

    def is_plain(statement: dict[str, Any]) -> bool:
        return not any(
            statement.get(key) for key in ("prefix", "alternative_name", "flags", "partial_implementation")
        )

    if not is_plain(one) or one.get("version_removed") or not _is_release(one.get("version_added")):
        return False
    if other.get("prefix") or other.get("flags") or other.get("version_removed"):
        return True
    is_comparable = is_plain(other) and _is_release(other.get("version_added"))
    return is_comparable and version_key(one["version_added"]) > version_key(other["version_added"])
