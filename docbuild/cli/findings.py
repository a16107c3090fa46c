"""Print findings."""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import click

from docbuild import __version__
from docbuild.diagnostics.finding import Finding, FindingError, Severity
from docbuild.diagnostics.floods import sum_up_floods
from docbuild.diagnostics.machine import format_github, format_json, format_sarif
from docbuild.diagnostics.text import format_text
from docbuild.project.excerpts import with_source_lines
from docbuild.system.paths import relative_path

_SHOWS_ALL = "docbuild.all_findings"


def _note_all_findings(context: click.Context, flag: click.Parameter, value: bool) -> None:
    context.meta[_SHOWS_ALL] = value


all_findings_flag = click.option(
    "--all-findings",
    is_flag=True,
    expose_value=False,
    callback=_note_all_findings,
    help="Print every finding, even where one kind occurs very often.",
)


def _shows_all() -> bool:
    """Tell whether floods are printed whole. They are by a command that has no flag to ask for that."""
    context = click.get_current_context(silent=True)
    return context is None or context.meta.get(_SHOWS_ALL, True) or bool(context.params.get("verbose"))


def print_findings(findings: list[Finding], root: Path, output_format: str) -> None:
    """Print findings: text to standard error, and a machine format to standard output."""

    from docbuild.project.config.load import find_config
    from docbuild.project.git import checked_out_repository

    # GitHub reads paths from the repository's root, wherever the command ran.
    repository = checked_out_repository(root) if output_format in ("github", "sarif") else None

    @cache
    def shown(file: str) -> str:
        if not file and output_format == "sarif":
            file = find_config(root)[1] or "."
        if not file or file.startswith(("<theme>", "<plugin ", "--")):
            return file
        return relative_path(root / file, repository) if repository else shown_path(os.path.join(root, file))

    def path_of(finding: Finding) -> str:
        return shown(finding.location.file if finding.location else "")

    if output_format == "text":
        if not _shows_all():
            findings = sum_up_floods(findings)
        colour = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
        lines = [
            format_text(finding, path_of(finding), source_line, colour)
            for finding, source_line in with_source_lines(findings, root)
        ]
    elif output_format == "sarif":
        lines = [format_sarif(findings, path_of, __version__)]
    elif output_format == "json":
        lines = [format_json(finding) for finding in findings]
    else:
        lines = [format_github(finding, path_of(finding)) for finding in findings]
    if lines:
        # Whether there is colour is settled, so click need not search for any to strip.
        click.echo("\n".join(lines), err=output_format == "text", color=True)


def print_tracebacks(findings: list[Finding]) -> None:
    """Print the traceback of each failure in docbuild or in a plugin, once however many pages met it."""
    for traceback in dict.fromkeys(finding.traceback for finding in findings if finding.traceback):
        click.echo(traceback, err=True)


@contextmanager
def problems_as_findings(output_format: str = "text", root: Path | None = None) -> Iterator[None]:
    """Print a FindingError that the block raises, and exit with status 1."""
    try:
        yield
    except FindingError as failure:
        print_findings([failure.finding], root or Path(), output_format)
        raise SystemExit(1) from None


def mildest_severity(log_level: str, verbose: bool) -> Severity:
    """Return the mildest severity that the flags ask to see."""
    return Severity.VERBOSE if verbose or log_level == "diagnostic" else Severity(log_level)


def write_log(findings: list[Finding], log: Path | None) -> None:
    """Write the findings as JSON lines, if there is a `log`."""
    if log is None:
        return
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text("".join(f"{format_json(finding)}\n" for finding in findings), "utf-8")
    except OSError as error:
        raise click.ClickException(f"cannot write {log}: {error.strerror}") from None


def shown_path(path: Path | str) -> str:
    """Return a path that an editor or terminal can follow from the current folder."""
    normal = os.path.normpath(path)
    try:
        here = os.path.join(os.getcwd(), "")
        relative = normal[len(here) :] if normal.startswith(here) else os.path.relpath(path)
    except (OSError, ValueError):
        return normal
    return min(relative, normal, key=len).replace(os.sep, "/")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tally(findings: list[Finding]) -> str:
    severities = Counter(finding.severity for finding in findings)
    return f"{counted(severities[Severity.ERROR], 'error')}, {counted(severities[Severity.WARNING], 'warning')}"
