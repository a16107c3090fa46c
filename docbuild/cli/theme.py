"""`docbuild theme`."""

from pathlib import Path

import click

from docbuild.cli.flags import FOLDER


@click.command()
@click.argument("names", nargs=-1, metavar="[TYPE|FILE]...")
@click.option("--to", "folder", default="template", type=FOLDER, show_default=True, help="A template folder.")
def theme(names: tuple[str, ...], folder: Path) -> None:
    """Copy a built-in type, or any file of the theme, for editing. With no name, list them."""
    from docbuild.diagnostics.suggest import did_you_mean
    from docbuild.scaffold.starter import copy_theme_file, theme_files

    known = theme_files()
    if not names:
        click.echo("\n".join(known))
        return
    for name in names:
        if name not in known:
            advice = did_you_mean(name, known) or "omit it for a list"
            raise click.BadParameter(f"the theme has no `{name}`; {advice}")
    files = dict.fromkeys(file for name in names for file in known[name])
    try:
        for file in files:
            outcome = "created" if copy_theme_file(file, folder) else "kept"
            click.echo(f"{outcome} {folder / file}")
    except OSError as error:
        raise click.ClickException(f"cannot write in {folder}: {error.strerror or error}") from None
