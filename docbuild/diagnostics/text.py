"""Findings for people, laid out as a compiler does."""

import re
import unicodedata

from docbuild.diagnostics.finding import Finding, Location, Severity

_COLOURS = {Severity.ERROR: "1;31", Severity.WARNING: "1;33"}
_GUTTER = "1;34"
_WIDEST = 140
# Content must not be able to steer the terminal, or start a line that CI takes for a command.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def format_text(finding: Finding, path: str, source_line: str | None, colour: bool) -> str:
    """The finding with its excerpt. `path` is the file as the reader should see it."""

    def paint(style: str, text: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if colour else text

    style = _COLOURS.get(finding.severity, "1;36")
    place = finding.location
    margin = " " * len(str(place.line if place else 0))
    lines = [paint(style, f"{finding.severity}[{finding.code}]") + paint("1", f": {_printable(finding.message)}")]
    if place:
        position = "".join(f":{number}" for number in (place.line, place.column) if number)
        lines.append(f"{margin}{paint(_GUTTER, '-->')} {_printable(path)}{position}")
        if source_line is not None:
            excerpt, marks = _excerpt(source_line, place)
            lines.append(f"{paint(_GUTTER, f'{place.line} |')} {excerpt}")
            if marks:
                lines.append(f"{margin} {paint(_GUTTER, '|')} {paint(style, marks)}")
    if finding.help:
        lines.append(f"{margin} {paint(_GUTTER, '=')} {paint('1', 'help')}: {_printable(finding.help)}")
    return "\n".join(lines) + "\n"


def _printable(text: str) -> str:
    return _CONTROL.sub(" ", text)


def _excerpt(line: str, place: Location) -> tuple[str, str]:
    line = _printable(line)
    start = max(place.column - 1, 0)
    if len(line) > _WIDEST and start > _WIDEST // 2:
        cut = start - _WIDEST // 3
        line, start = "..." + line[cut:], start - cut + 3
    if len(line) > _WIDEST:
        line = line[:_WIDEST] + "..."
    if not place.column:
        return line, ""
    return line, " " * _width(line[:start]) + "^" * max(_width(line[start : start + place.length]), 1)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 0 if unicodedata.combining(c) else 1 for c in text)
