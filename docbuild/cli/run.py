"""Run a build or a check, with a progress bar, and print how it went."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from docbuild.cli.findings import (
    counted,
    mildest_severity,
    print_findings,
    print_tracebacks,
    shown_path,
    tally,
    write_log,
)
from docbuild.cli.progress import stage_bar
from docbuild.diagnostics.finding import Severity
from docbuild.engine.api import BuildResult
from docbuild.engine.incremental import Progress
from docbuild.project.options import Options


def run(
    action: Callable[[Path, Options, Progress | None], BuildResult],
    config: Path,
    output_format: str,
    log: Path | None,
    log_level: str,
    verbose: bool,
    **options: Any,
) -> BuildResult:
    """Call `action`, which builds or checks, and print its findings and a summary line."""
    with stage_bar() as progress:
        result = action(config, Options(**options), progress)
    mildest = mildest_severity(log_level, verbose)
    shown = [finding for finding in result.findings if finding.severity.rank >= mildest.rank]
    if mildest is Severity.VERBOSE:
        for source, reason in result.rendered.items():
            click.echo(f"rendered {source}: {reason}", err=True)
    print_findings(shown, result.root, output_format)
    if mildest is Severity.VERBOSE:
        print_tracebacks(shown)
    click.echo(_summary(result), err=True)
    write_log(shown, log)
    return result


def _summary(result: BuildResult) -> str:
    pages = counted(result.pages, "page")
    if result.output:
        unchanged = result.pages - len(result.rendered)
        if unchanged > 0:
            pages += f" ({unchanged:,} unchanged)"
        work = f"Built {pages} into {shown_path(result.output)}"
    else:
        work = f"Checked {pages}" if result.pages or result.ok else "Stopped"
    return f"{work} in {result.seconds:.2f} s: {tally(result.findings)}"
