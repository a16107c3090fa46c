"""`docbuild init`."""

import shlex
from pathlib import Path

import click

from docbuild.cli.flags import FOLDER


@click.command()
@click.argument("folder", default=".", type=FOLDER, metavar="[DIR]")
@click.option("--title", help="The site's name. The default is the folder's.")
def init(folder: Path, title: str | None) -> None:
    """Start a site, with a page type of its own."""
    from docbuild.build.scaffold import create_site

    try:
        created = create_site(folder, title or folder.resolve().name)
    except OSError as error:
        raise click.ClickException(f"cannot start a site in {folder}: {error.strerror or error}") from None
    for name in created:
        click.echo(f"created {folder / name}")
    where = "" if folder == Path() else f" {shlex.quote(str(folder))}"
    click.echo(f"Next: docbuild build{where} --serve")
