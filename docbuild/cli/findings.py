"""Print findings."""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

import click

from docbuild import __version__
from docbuild.diagnostics.finding import Finding, Problem, Severity
from docbuild.diagnostics.machine import format_github, format_json, format_sarif
from docbuild.diagnostics.text import format_text
from docbuild.formats.text import decode


def print_findings(findings: list[Finding], root: Path, output_format: str) -> None:
    def path_of(finding: Finding) -> str:
        file = finding.location.file if finding.location else ""
        return shown_path(root / file) if file and not file.startswith(("<theme>", "--")) else file

    if output_format == "sarif":
        click.echo(format_sarif(findings, path_of, __version__))
        return
    colour = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
    for finding in findings:
        if output_format == "text":
            click.echo(format_text(finding, path_of(finding), _source_line(finding, root), colour), err=True)
        else:
            click.echo(
                format_json(finding) if output_format == "json" else format_github(finding, path_of(finding))
            )


@contextmanager
def problems_as_findings(output_format: str = "text") -> Iterator[None]:
    try:
        yield
    except Problem as problem:
        print_findings([problem.finding], Path(), output_format)
        raise SystemExit(1) from None


def _source_line(finding: Finding, root: Path) -> str | None:
    place = finding.location
    lines = _lines(root / place.file) if place and place.line else []
    return lines[place.line - 1] if place and 0 < place.line <= len(lines) else None


@lru_cache(maxsize=1)
def _lines(file: Path) -> list[str]:
    try:
        return decode(file.read_bytes())[0].split("\n")
    except OSError:
        return []


def shown_path(path: Path) -> str:
    """A path that an editor or terminal can follow from the current folder."""
    try:
        relative = os.path.relpath(path)
    except ValueError:
        return str(path)
    return min(relative, os.path.normpath(path), key=len).replace(os.sep, "/")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tally(findings: list[Finding]) -> str:
    severities = Counter(finding.severity for finding in findings)
    return f"{counted(severities[Severity.ERROR], 'error')}, {counted(severities[Severity.WARNING], 'warning')}"
