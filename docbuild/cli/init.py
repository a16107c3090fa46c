"""`docbuild init`."""

import shlex
from pathlib import Path

import click

from docbuild.cli.findings import print_findings, problems_as_findings
from docbuild.cli.flags import FOLDER
from docbuild.diagnostics.finding import Finding


@click.command()
@click.argument("folder", default=".", type=FOLDER, metavar="[DIR]")
@click.option("--title", help="The site's name. The default is the folder's.")
@click.option("--editor", is_flag=True, help="In an existing site, only write the schemas for editors anew.")
def init(folder: Path, title: str | None, editor: bool) -> None:
    """Start a site, with a page type of its own and schemas for editors."""
    from docbuild.build.editor import set_up_editor
    from docbuild.build.scaffold import create_site

    findings: list[Finding] = []
    try:
        for name in [] if editor else create_site(folder, title or folder.resolve().name):
            click.echo(f"created {folder / name}")
        with problems_as_findings():
            for name in set_up_editor(folder, findings.append):
                click.echo(f"wrote {folder / name}")
    except OSError as error:
        raise click.ClickException(f"cannot set up a site in {folder}: {error.strerror or error}") from None
    print_findings(findings, folder, "text")
    if not editor:
        where = "" if folder == Path() else f" {shlex.quote(str(folder))}"
        click.echo(f"Next: docbuild build{where} --serve")
    raise SystemExit(any(finding.severity == "error" for finding in findings))
