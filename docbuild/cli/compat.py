"""`docbuild compat`: fetch, show, compare, check and export compatibility data."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from docbuild.cli.findings import counted, print_findings, problems_as_findings, tally
from docbuild.cli.flags import format_flag

if TYPE_CHECKING:
    from docbuild.project.model import Project

_path_argument = click.argument("path", type=click.Path(exists=True, path_type=Path))
_generation_option = click.option(
    "--generation",
    type=click.Choice(["2017", "2021", "source", "published"]),
    help="The form of the data, if docbuild cannot tell it.",
)


@click.group()
def compat() -> None:
    """Work with browser-compatibility data."""


def _load_project(config: Path) -> "Project":
    from docbuild.diagnostics.finding import discard_finding
    from docbuild.project.config.load import load_project
    from docbuild.project.options import Options

    return load_project(config, Options(), discard_finding)


@compat.command()
@click.argument("version", required=False)
def fetch(version: str | None) -> None:
    """Download @mdn/browser-compat-data: VERSION, or the one that the config pins, or the latest.

    It also downloads web-specs, which has the titles of specifications.
    """
    from docbuild.cli.progress import download_bar
    from docbuild.compat.fetch import fetch, fetch_specifications
    from docbuild.diagnostics.finding import FindingError

    with problems_as_findings(), download_bar() as progress:
        wanted = version or _load_project(Path()).compat.version or "latest"
        folder = fetch(wanted, Path.cwd(), progress)
    click.echo(f"Version {folder.name} is in {folder}")
    try:
        with download_bar() as progress:
            # Asking again for a version that is here needs no network.
            folder = fetch_specifications(Path.cwd(), progress, renew=wanted != folder.name)
    except FindingError as failure:
        print_findings([failure.finding], Path(), "text")
    else:
        click.echo(f"The titles of specifications are in {folder}")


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
        settings = CompatSettings([DataSource(path) for path in data]) if data else _load_project(Path()).compat
        if depth is not None:
            settings = replace(settings, depth=depth)
        if columns:
            settings = replace(settings, columns=columns.split(","))
        stack = SourceStack(Path(), find_sources(Path.cwd(), settings))
        print_findings([finding for source in stack.sources for finding in source.findings], Path(), "text")
        show_feature(feature, stack, settings)


@compat.command()
@click.argument("old")
@click.argument("new")
@click.argument("config", default=".", type=click.Path(exists=True, path_type=Path), metavar="[CONFIG|DIR]")
@click.option("--all", "everything", is_flag=True, help="Compare every feature, not only those that the site uses.")
@click.option(
    "--format", "output_format", type=click.Choice(["text", "markdown"]), default="text", help="How it is printed."
)
def diff(old: str, new: str, config: Path, everything: bool, output_format: str) -> None:
    """Say what changed for the features that the site uses.

    OLD and NEW are data files, folders, or versions of @mdn/browser-compat-data that have been fetched.
    """
    from docbuild.cli.compat_diff import print_diff

    with problems_as_findings():
        print_diff(old, new, _load_project(config), everything=everything, as_markdown=output_format == "markdown")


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
    print_findings(sorted(set(findings), key=Finding.sort_key), Path(), "text")
    if any(finding.severity == "error" for finding in findings):
        raise SystemExit(1)
    click.echo(published)
