"""The arguments that name a target, and the report of what changed there."""

from typing import TYPE_CHECKING

import click

from docbuild.cli.flags import Command

if TYPE_CHECKING:
    from docbuild.publish.destination import Destination
    from docbuild.publish.transfer import Changes

_TARGET_FLAGS = (
    click.argument("target"),
    click.option("--remote", metavar="NAME|URL", help="For git: the repository, if not `origin`."),
    click.option("--endpoint-url", metavar="URL", help="For S3: the server of a compatible store."),
)
dry_run_flag = click.option("--dry-run", "--dryRun", is_flag=True, help="List the changes, and make none.")
force_flag = click.option("--force", is_flag=True, help="For git: replace the branch's history with one commit.")


def target_flags(command: Command) -> Command:
    """Add the TARGET argument to a command, with the flags that say where that target is."""
    for flag in reversed(_TARGET_FLAGS):
        command = flag(command)
    return command


def destination_of(target: str, remote: str | None, endpoint_url: str | None, force: bool = False) -> "Destination":
    """Read the TARGET argument. A wrong one is a usage error."""
    from docbuild.publish.destination import read_destination

    try:
        return read_destination(target, remote, force, endpoint_url)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="TARGET") from None


def checked_name(name: str, flag: str) -> str:
    """Return the name of a version or an alias. A wrong one is a usage error of `flag`."""
    from docbuild.publish.version_list import check_name

    try:
        return check_name(name)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint=flag) from None


def print_changes(changes: "Changes", place: str, dry_run: bool, in_full: bool = False, err: bool = False) -> None:
    """Sum up a publish, and list its files in a dry run or `in_full`. With `err` the list goes to stderr."""
    kinds = {"add": changes.added, "change": changes.changed, "remove": changes.removed}
    if changes and (dry_run or in_full):
        click.echo("\n".join(f"{verb:6} {path}" for verb, paths in kinds.items() for path in paths), err=err)
    added = f"{len(changes.added):,}"
    changed = f"{len(changes.changed):,}"
    removed = f"{len(changes.removed):,}"
    size = _format_size(changes.bytes_sent)
    if not changes:
        summary = f"Nothing to do: {place} is up to date"
    elif dry_run:
        summary = f"Would add {added}, change {changed} and remove {removed} files in {place} ({size} to send)"
    else:
        summary = f"Updated {place}: {added} added, {changed} changed, {removed} removed ({size} sent)"
    click.echo(summary, err=True)


def _format_size(size: int) -> str:
    if size > 100_000:
        return f"{size / 1e6:,.1f} MB"
    return f"{size / 1e3:.1f} kB"
