"""`docbuild compat`: fetch, show, check and export compatibility data."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from docbuild.cli.findings import counted, print_findings, problems_as_findings, tally
from docbuild.cli.flags import format_flag

if TYPE_CHECKING:
    from docbuild.project.config.compat import CompatSettings

_path_argument = click.argument("path", type=click.Path(exists=True, path_type=Path))
_generation_option = click.option(
    "--generation",
    type=click.Choice(["2017", "2021", "source", "published"]),
    help="If it is not to be told from the data.",
)


@click.group()
def compat() -> None:
    """Work with browser-compatibility data."""


def _project_settings() -> "CompatSettings":
    """Read the `docbuild.compat` of the project in the current folder."""
    from docbuild.diagnostics.finding import discard_finding
    from docbuild.project.config.load import load_project
    from docbuild.project.options import Options

    return load_project(Path(), Options(), discard_finding).compat


@compat.command()
@click.argument("version", required=False)
def fetch(version: str | None) -> None:
    """Download @mdn/browser-compat-data: VERSION, or the one that the config pins, or the latest."""
    from docbuild.cli.progress import download_bar
    from docbuild.compat.fetch import fetch

    with problems_as_findings(), download_bar() as progress:
        folder = fetch(version or _project_settings().version or "latest", Path.cwd(), progress)
    click.echo(f"Version {folder.name} is in {folder}")


@compat.command()
@click.argument("feature", metavar="ID")
@click.option(
    "--data", multiple=True, type=click.Path(exists=True), help="A file or tree, in place of the project's."
)
@click.option("--depth", type=click.IntRange(min=0), metavar="N", help="How many levels of sub-features to show.")
@click.option("--columns", metavar="NAMES", help="Browsers or types of browser, with commas between.")
def show(feature: str, data: tuple[str, ...], depth: int | None, columns: str | None) -> None:
    """Print a feature's table. If ID is no id, find features by that word."""
    from msgspec.structs import replace

    from docbuild.cli.compat_table import show_feature
    from docbuild.compat.package import find_sources
    from docbuild.compat.stack import SourceStack
    from docbuild.project.config.compat import CompatSettings, DataSource

    with problems_as_findings():
        settings = CompatSettings([DataSource(path) for path in data]) if data else _project_settings()
        if depth is not None:
            settings = replace(settings, depth=depth)
        if columns:
            settings = replace(settings, columns=columns.split(","))
        stack = SourceStack(Path(), find_sources(Path.cwd(), settings))
        print_findings([finding for source in stack.sources for finding in source.findings], Path(), "text")
        show_feature(feature, stack, settings)


@compat.command()
@_path_argument
@_generation_option
@format_flag
def check(path: Path, generation: str | None, output_format: str) -> None:
    """Check a data file or tree by the rules of its generation."""
    from docbuild.compat.check import check

    with problems_as_findings(output_format):
        generation, features, findings = check(path, generation or "")
    print_findings(findings, Path(), output_format)
    click.echo(f"Checked {counted(features, 'feature')} as {generation} data: {tally(findings)}", err=True)
    raise SystemExit(any(finding.severity == "error" for finding in findings))


@compat.command()
@_path_argument
@_generation_option
@click.option(
    "--date", type=click.DateTime(["%Y-%m-%d"]), help="The timestamp to state, by which Baseline is judged."
)
def export(path: Path, generation: str | None, date: datetime | None) -> None:
    """Write a data file or tree in the published form, to standard output."""
    from docbuild.compat.export import export
    from docbuild.diagnostics.finding import Finding

    findings: list[Finding] = []
    with problems_as_findings():
        published = export(path, generation or "", date.date().isoformat() if date else "", findings.append)
    print_findings(findings, Path(), "text")
    if any(finding.severity == "error" for finding in findings):
        raise SystemExit(1)
    click.echo(published)
