"""The full YAML reader: values built straight from libyaml's events, and faults with their places."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import yaml
from yaml.events import AliasEvent, MappingEndEvent, MappingStartEvent, ScalarEvent, SequenceEndEvent

from docbuild.diagnostics import codes
from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location
from docbuild.formats.fast_path import FastPathMiss
from docbuild.formats.parsed_file import ParsedFile, repeated_key
from docbuild.formats.positions import Loader
from docbuild.formats.text import line_and_column, pasting_advice
from docbuild.formats.yaml_scalars import plain_value, usual_spelling
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.limits import MAX_ALIASED_CHARACTERS, MAX_ALIASED_VALUES, MAX_DEPTH

_UNPRINTABLE = lazy_pattern(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")
_TABS_WITHOUT_CONTENT = lazy_pattern(r"(?m)^(?: *+\t[ \t]*+$|\t[ \t]*+(?=#))")
_BACKSLASH = "in double quotes a backslash starts an escape; use single quotes, or `/` in a path"
_ADVICE = {
    "mapping values are not allowed": "a value that holds `: ` needs quotes",
    "cannot start any token": "indent with spaces, and quote a value that starts with `@`, `%` or a backtick",
    "tab character": "indent with spaces",
    "unknown escape": _BACKSLASH,
    "hexdecimal number": _BACKSLASH,
    "did not find expected key": "check the indentation and the quotes",
}


def read_events(data: ParsedFile, code: Code, report: FindingSink, anchors: Mapping[str, Any]) -> Any:
    """Give the value of `data.text`, and fill in `data.spellings`. Raises FindingError with `code`."""
    try:
        return _read_once(data, code, report, anchors)
    except FindingError:
        # libyaml refuses a tab on a line with no content, unless that line is within a block of text.
        text = _TABS_WITHOUT_CONTENT.sub("", data.text)
        if text == data.text:
            raise
    data.text = text
    return _read_once(data, code, report, anchors)


def _read_once(data: ParsedFile, code: Code, report: FindingSink, anchors: Mapping[str, Any]) -> Any:
    text = data.text
    try:
        return _Builder(data, code, report, anchors).document()
    except yaml.MarkedYAMLError as error:
        # An unclosed quote or bracket is noticed far below; the place to look is where it opened.
        unclosed = any(word in (error.context or "") for word in ("quoted", "flow", "simple key"))
        mark = error.context_mark if unclosed else error.problem_mark
        message = " ".join(filter(None, (error.problem, error.context)))
        advice = pasting_advice(text, mark.line + 1 if mark else 1)
        advice = advice or next((advice for sign, advice in _ADVICE.items() if sign in message), None)
        raise code.exception(_at(data, mark), f"invalid YAML: {message}", advice) from None
    except yaml.YAMLError:
        found = _UNPRINTABLE.search(text)
        line, column = line_and_column(text, found.start() if found else 0)
        place = Location(data.file, line + data.lines_before, column)
        raise code.exception(place, "invalid YAML: control characters are not allowed") from None


def read_self_contained(text: str) -> Any:
    """Give the value of a piece of a file. Raises FastPathMiss if it has a finding, an alias or an odd spelling."""
    data = ParsedFile(None, text, "")
    findings: list[Finding] = []
    try:
        builder = _Builder(data, codes.INVALID_YAML_FILE, findings.append, {})
        value = builder.document()
    except (yaml.YAMLError, FindingError):
        raise FastPathMiss from None
    if findings or data.spellings or builder.copied:
        raise FastPathMiss
    return value


def _at(data: ParsedFile, mark: Any, length: int = 0) -> Location:
    return Location(data.file, mark.line + 1 + data.lines_before, mark.column + 1, length)


class _Anchored(NamedTuple):
    value: Any
    spelling: str | None
    # Its size with the aliases in it expanded, so that a copy can be refused before it is made.
    values: int
    characters: int


class _Builder:
    """Builds the value of one YAML text, within the limits on depth and on what aliases expand to."""

    def __init__(self, data: ParsedFile, code: Code, report: FindingSink, anchors: Mapping[str, Any]) -> None:
        self._data = data
        self._code = code
        self._report = report
        self._anchors = {name: _Anchored(value, None, 1, 0) for name, value in anchors.items()}
        self._spellings = data.spellings = {}
        self._next: Any = Loader(data.text).get_event
        self._values = self._characters = self.copied = self._copied_characters = 0
        # Ids key the spellings, so no container may be freed and its id used again.
        self._replaced: list[Any] = []

    def document(self) -> Any:
        values: list[Any] = []
        while not isinstance(event := self._next(), yaml.StreamEndEvent):
            if isinstance(event, yaml.DocumentStartEvent):
                value = self._value(self._next(), 0)[0]
                if value is not None and values:
                    raise self._error(event, "the file holds a second YAML document")
                if value is not None:
                    values.append(value)
        return values[0] if values else None

    def _value(self, event: Any, depth: int) -> tuple[Any, Any]:
        """Build the value that starts with `event`. Also give its spelling, for a number or boolean typed oddly."""
        kind = type(event)
        spelling = None
        values = self._values
        characters = self._characters
        self._values += 1
        if kind is ScalarEvent:
            value = event.value
            self._characters += len(value)
            if not event.style and event.tag not in ("!", "tag:yaml.org,2002:str"):
                value = plain_value(value)
                if value is not None and type(value) is not str and usual_spelling(value) != event.value:
                    spelling = event.value
        elif kind is AliasEvent:
            return self._aliased(event, depth)
        elif depth > MAX_DEPTH:
            raise self._error(event, f"values are nested more than {MAX_DEPTH} deep")
        elif kind is MappingStartEvent:
            value = self._mapping(depth + 1)
        else:
            value = self._sequence(depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = _Anchored(
                value, spelling, self._values - values, self._characters - characters
            )
        return value, spelling

    def _sequence(self, depth: int) -> list[Any]:
        items: list[Any] = []
        while type(event := self._next()) is not SequenceEndEvent:
            value, spelling = self._value(event, depth)
            if spelling:
                self._spellings[id(items), len(items)] = spelling
            items.append(value)
        return items

    def _mapping(self, depth: int) -> dict[str, Any]:
        members: dict[str, Any] = {}
        bases: list[dict[str, Any]] = []
        while type(event := self._next()) is not MappingEndEvent:
            key = event.value if type(event) is ScalarEvent and not event.anchor else self._odd_key(event, depth)
            self._characters += len(key)
            value, spelling = self._value(self._next(), depth)
            if key == "<<" and (merged := _mappings_in(value)):
                bases += merged
                continue
            if key in members:
                self._replaced.append(members[key])
                self._spellings.pop((id(members), key), None)
                place = _at(self._data, event.start_mark, len(key))
                self._report(repeated_key(key, place))
            members[key] = value
            if spelling:
                self._spellings[id(members), key] = spelling
        for base in bases:
            self._replaced.append(base)
            for key in [key for key in base if key not in members]:
                members[key] = base[key]
                self._carry_spelling(base, members, key)
        return members

    def _odd_key(self, event: Any, depth: int) -> str:
        key, spelling = self._value(event, depth)
        key = spelling or usual_spelling(key)
        if not isinstance(key, str):
            raise self._error(event, "a key must be text", "quote a value that starts with `{` or `[`")
        return key

    def _aliased(self, alias: Any, depth: int) -> tuple[Any, Any]:
        if alias.anchor not in self._anchors:
            raise self._error(alias, f"no anchor `&{alias.anchor}` ends before this", "quote a leading `*`")
        value, spelling, values, characters = self._anchors[alias.anchor]
        self._values += values
        self.copied += values
        self._characters += characters
        self._copied_characters += characters
        if self.copied > MAX_ALIASED_VALUES or self._copied_characters > MAX_ALIASED_CHARACTERS:
            message = f"aliases expand past {MAX_ALIASED_VALUES:,} values or {MAX_ALIASED_CHARACTERS:,} characters"
            raise self._error(alias, message)
        if isinstance(value, (dict, list)):
            value = self._copy(value, alias, depth)
        return value, spelling

    def _copy(self, value: Any, alias: Any, depth: int) -> Any:
        """Copy an aliased value, because each place is later interpreted by its own schema."""
        if depth > MAX_DEPTH:
            raise self._error(alias, f"aliases nest values more than {MAX_DEPTH} deep")
        copy = value.copy()
        members = value.items() if isinstance(value, dict) else enumerate(value)
        for key, member in members:
            if isinstance(member, (dict, list)):
                copy[key] = self._copy(member, alias, depth + 1)
            elif self._spellings:
                self._carry_spelling(value, copy, key)
        return copy

    def _carry_spelling(self, old: Any, new: Any, key: str | int) -> None:
        if spelling := self._spellings.get((id(old), key)):
            self._spellings[id(new), key] = spelling

    def _error(self, event: Any, message: str, help: str | None = None) -> FindingError:
        return self._code.exception(_at(self._data, event.start_mark), f"invalid YAML: {message}", help)


def _mappings_in(value: Any) -> list[dict[str, Any]]:
    items = value if isinstance(value, list) else [value]
    return items if all(isinstance(item, dict) for item in items) else []
