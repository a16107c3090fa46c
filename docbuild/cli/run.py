"""Run a build or a check, with a progress bar, and print how it went."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import click

from docbuild import __version__
from docbuild.build.engine import BuildResult
from docbuild.build.incremental import Progress
from docbuild.diagnostics.finding import Finding, Severity
from docbuild.diagnostics.machine import format_github, format_json, format_sarif
from docbuild.diagnostics.text import format_text
from docbuild.formats.text import decode
from docbuild.project.options import Options

_STAGE_NAMES = {"overwrite": "Reading overwrites", "load": "Loading", "render": "Rendering", "copy": "Copying"}


def run(
    action: Callable[[Path, Options, Progress | None], BuildResult],
    config: Path,
    output_format: str,
    log: Path | None,
    log_level: str,
    verbose: bool,
    **options: Any,
) -> BuildResult:
    with _progress_bar() as progress:
        result = action(config, Options(**options), progress)
    mildest = Severity.VERBOSE if verbose or log_level == "diagnostic" else Severity(log_level)
    shown = [finding for finding in result.findings if finding.severity.rank >= mildest.rank]
    if mildest is Severity.VERBOSE:
        for source, reason in result.rendered.items():
            click.echo(f"rendered {source}: {reason}", err=True)
    _print_findings(shown, result.root, output_format)
    click.echo(_summary(result), err=True)
    if log:
        try:
            log.parent.mkdir(parents=True, exist_ok=True)
            log.write_text("".join(f"{format_json(finding)}\n" for finding in shown), "utf-8")
        except OSError as error:
            raise click.ClickException(f"cannot write {log}: {error.strerror}") from None
    return result


@contextmanager
def _progress_bar() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), progress.MofNCompleteColumn()
    # No refresh thread, because workers may be forked while the bar is up.
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("Finding files", total=None)

        def show(stage: str, done: int, total: int) -> None:
            is_a_step = done % max(total // 50, 1) == 0
            bar.update(task, description=_STAGE_NAMES[stage], completed=done, total=total, refresh=is_a_step)

        yield show


def _print_findings(findings: list[Finding], root: Path, output_format: str) -> None:
    def path_of(finding: Finding) -> str:
        file = finding.location.file if finding.location else ""
        return _shown(root / file) if file and not file.startswith(("<theme>", "--")) else file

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


def _shown(path: Path) -> str:
    """A path that an editor or terminal can follow from the current folder."""
    try:
        relative = os.path.relpath(path)
    except ValueError:
        return str(path)
    return min(relative, os.path.normpath(path), key=len).replace(os.sep, "/")


def _summary(result: BuildResult) -> str:
    def counted(number: int, noun: str) -> str:
        return f"{number:,} {noun}{'' if number == 1 else 's'}"

    severities = Counter(finding.severity for finding in result.findings)
    tally = f"{counted(severities[Severity.ERROR], 'error')}, {counted(severities[Severity.WARNING], 'warning')}"
    pages = counted(result.pages, "page")
    if result.output:
        unchanged = result.pages - len(result.rendered)
        work = f"Built {pages}{f' ({unchanged:,} unchanged)' if unchanged > 0 else ''} into {_shown(result.output)}"
    else:
        work = f"Checked {pages}" if result.pages or result.ok else "Stopped"
    return f"{work} in {result.seconds:.2f} s: {tally}"
