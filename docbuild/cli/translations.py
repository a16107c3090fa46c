"""`docbuild translations`."""

import json
from pathlib import Path

import click

from docbuild.cli.findings import counted, problems_as_findings, shown_path

_CONFIG = click.Path(exists=True, path_type=Path)


@click.group()
def translations() -> None:
    """See what is left to translate, and start translations."""


@translations.command()
@click.argument("config", default=".", type=_CONFIG, metavar="[CONFIG|DIR]")
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "json"]),
    default="text",
    help="How the list is printed.",
)
def status(config: Path, output_format: str) -> None:
    """List the files that are missing, orphaned or older than their original, in each language."""
    from docbuild.project.config.load import find_config
    from docbuild.scaffold.translation_status import translation_status

    with problems_as_findings(root=find_config(config)[0]):
        report = translation_status(config)
    if output_format == "json":
        click.echo(json.dumps({code: state._asdict() for code, state in report.languages.items()}, indent=2))
    else:
        for code, state in report.languages.items():
            click.echo(f"{code}: {state.total - len(state.missing)} of {counted(state.total, 'file')} translated")
            for label, paths in (
                ("missing", state.missing),
                ("outdated", state.outdated),
                ("orphaned", state.orphaned),
            ):
                for path in paths:
                    click.echo(f"  {label:<9}{path}")
    for note in report.notes:
        click.echo(f"note: {note}", err=True)


@translations.command()
@click.argument("language", metavar="LANG")
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path), metavar="PATH...")
@click.option("--config", default=".", type=_CONFIG, metavar="CONFIG|DIR", help="The project, if it is not here.")
def new(language: str, paths: tuple[Path, ...], config: Path) -> None:
    """Write the files to start from, for these files or folders of the original. No file is replaced."""
    from docbuild.project.config.load import find_config
    from docbuild.scaffold.new_translation import start_translations

    root = find_config(config)[0]
    with problems_as_findings(root=root):
        for path, reason in start_translations(config, language, paths):
            shown = shown_path(root / path)
            click.echo(f"Skipped {shown}: {reason}" if reason else f"Wrote {shown}")
