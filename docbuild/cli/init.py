"""`docbuild init`."""

import shlex
import sys
from pathlib import Path

import click

from docbuild.cli.findings import print_findings, problems_as_findings, shown_path
from docbuild.cli.flags import FOLDER
from docbuild.diagnostics.finding import Finding


@click.command()
@click.argument("folder", default=".", type=FOLDER, metavar="[DIR]")
@click.option("--title", help="The site's name. The default is the folder's.")
@click.option("--editor", is_flag=True, help="In an existing site, only write the schemas for editors anew.")
@click.option(
    "--ci",
    type=click.Choice(["github", "gitlab", "azure"]),
    help="Write a workflow that checks and deploys the site.",
)
def init(folder: Path, title: str | None, editor: bool, ci: str | None) -> None:
    """Start a site, with a page type of its own and schemas for editors.

    It replaces no page or config. Beside existing pages, it adds only the config and the schemas for editors.
    """
    from docbuild.project.config.load import find_config
    from docbuild.scaffold.ci_workflow import write_workflow
    from docbuild.scaffold.editor_schemas import set_up_editor
    from docbuild.scaffold.learn_config import learn_configs
    from docbuild.scaffold.python_project import add_python_reference
    from docbuild.scaffold.starter import create_site

    findings: list[Finding] = []
    adds_ci_to_a_site = ci is not None and folder.is_dir() and find_config(folder)[1] is not None
    is_new = not editor and not adds_ci_to_a_site
    try:
        with problems_as_findings(root=folder):
            if is_new and (configs := learn_configs(folder)):
                _turn_on_learn(configs)
                click.echo(f"Next: docbuild serve {shlex.quote(shown_path(configs[0].parent))}")
                return
            if is_new:
                created = create_site(folder, title or folder.resolve().name)
                for name in created:
                    click.echo(f"created {folder / name}")
                for package in add_python_reference(folder, created):
                    click.echo(f"added the API reference of the Python package {package}")
                _turn_on_learn(learn_configs(folder))
        if is_new or editor:
            with problems_as_findings():
                for name in set_up_editor(folder, findings.append):
                    click.echo(f"wrote {folder / name}")
        if ci:
            workflow = write_workflow(folder, ci)
            click.echo(f"created {shown_path(workflow.file)}")
            click.echo("\n".join(workflow.next_steps))
    except OSError as error:
        raise click.ClickException(f"cannot set up a site in {folder}: {error.strerror or error}") from None
    print_findings(findings, folder, "text")
    if is_new:
        where = "" if folder == Path() else f" {_quoted(str(folder))}"
        click.echo(f"Next: docbuild serve{where}")
    raise SystemExit(any(finding.severity == "error" for finding in findings))


def _turn_on_learn(configs: list[Path]) -> None:
    from docbuild.scaffold.learn_config import turn_on_learn

    for config in configs:
        if turn_on_learn(config):
            click.echo(f"turned on the rules of Microsoft Learn in {shown_path(config)}")


def _quoted(argument: str) -> str:
    """Write an argument as the user's shell needs it. Windows' command prompt knows no single quotes."""
    if sys.platform == "win32":
        return f'"{argument}"' if " " in argument else argument
    return shlex.quote(argument)
