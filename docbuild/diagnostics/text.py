"""Findings for people, laid out as a compiler does."""

import re
import unicodedata
from typing import NamedTuple

from docbuild.diagnostics.finding import Finding, Location, Severity

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33"}
_GUTTER = "1;34"
_MAX_EXCERPT = 140
# Content must not be able to steer the terminal, or start a line that CI takes for a command.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class _Styles(NamedTuple):
    """The terminal's escape sequences for the parts of a finding. They are empty without colour."""

    severity: str = ""
    bold: str = ""
    gutter: str = ""
    reset: str = ""


def format_text(finding: Finding, path: str, source_line: str | None, colour: bool) -> str:
    """Lay out a finding with its excerpt. `path` is the file as the reader should see it."""
    severity, bold, gutter, reset = _styles(finding.severity) if colour else _Styles()
    place = finding.location
    margin = " " * len(str(place.line if place else 0))
    text = f"{severity}{finding.severity!s}[{finding.code}]{reset}{bold}: {_printable(finding.message)}{reset}\n"
    if place:
        position = "".join(f":{number}" for number in (place.line, place.column) if number)
        text += f"{margin}{gutter}-->{reset} {_printable(path)}{position}\n"
        if source_line is not None:
            excerpt, marks = _excerpt(source_line, place)
            text += f"{gutter}{place.line} |{reset} {excerpt}\n"
            if marks:
                text += f"{margin} {gutter}|{reset} {severity}{marks}{reset}\n"
    if finding.help:
        text += f"{margin} {gutter}={reset} {bold}help{reset}: {_printable(finding.help)}\n"
    return text


def _styles(severity: Severity) -> _Styles:
    parameters = (_COLOURS.get(severity, "1;36"), "1", _GUTTER, "0")
    return _Styles(*(f"\x1b[{parameter}m" for parameter in parameters))


def _printable(text: str) -> str:
    return text if text.isprintable() else _CONTROL.sub(" ", text)


def _excerpt(line: str, place: Location) -> tuple[str, str]:
    """Return the part of a line that holds the place, and the carets to put under it."""
    line = _printable(line)
    start = max(place.column - 1, 0)
    if len(line) > _MAX_EXCERPT and start > _MAX_EXCERPT // 2:
        cut = start - _MAX_EXCERPT // 3
        line = "..." + line[cut:]
        start += len("...") - cut
    if len(line) > _MAX_EXCERPT:
        line = line[:_MAX_EXCERPT] + "..."
    if not place.column:
        return line, ""
    indent = " " * _width(line[:start])
    carets = "^" * max(_width(line[start : start + place.length]), 1)
    return line, indent + carets


def _width(text: str) -> int:
    """Count the terminal cells that text takes."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def _character_width(character: str) -> int:
    if unicodedata.east_asian_width(character) in "WF":
        return 2
    return 0 if unicodedata.combining(character) else 1
