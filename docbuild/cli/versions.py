"""`docbuild versions`."""

from pathlib import Path

import click

from docbuild.cli.findings import problems_as_findings
from docbuild.cli.progress import stage_bar
from docbuild.cli.target_flags import destination_of, dry_run_flag, force_flag, print_changes, target_flags

_config = click.argument(
    "config", default=".", type=click.Path(exists=True, path_type=Path), metavar="[CONFIG|DIR]"
)


@click.group()
def versions() -> None:
    """List and remove published versions."""


@versions.command("list")
@target_flags
@_config
@click.option("--json", "as_json", is_flag=True, help="Print the list as the target keeps it.")
def list_versions(target: str, remote: str | None, endpoint_url: str | None, config: Path, as_json: bool) -> None:
    """Show the versions at TARGET, the newest first."""
    from docbuild.project.config.load import find_config
    from docbuild.publish.publisher import open_publisher

    destination = destination_of(target, remote, endpoint_url)
    root = find_config(config)[0]
    with problems_as_findings(), stage_bar() as bar, open_publisher(destination, root, True, bar) as publisher:
        found = publisher.versions()
    if as_json:
        click.echo(found.encode(), nl=False)
        return
    for version in found.versions:
        aliases = f" [{', '.join(version.aliases)}]" if version.aliases else ""
        click.echo(version.version + aliases)
    if not found.versions:
        click.echo(f"There are no versions in {publisher.target.name}", err=True)


@versions.command()
@target_flags
@click.argument("name")
@_config
@dry_run_flag
@force_flag
def remove(
    target: str, remote: str | None, endpoint_url: str | None, name: str, config: Path, dry_run: bool, force: bool
) -> None:
    """Remove a version and its aliases from TARGET, or one alias."""
    from docbuild.project.config.load import find_config
    from docbuild.publish.publisher import open_publisher

    destination = destination_of(target, remote, endpoint_url, force)
    root = find_config(config)[0]
    with problems_as_findings(), stage_bar() as bar, open_publisher(destination, root, dry_run, bar) as publisher:
        changes = publisher.remove_version(name)
    print_changes(changes, publisher.target.name, dry_run)
