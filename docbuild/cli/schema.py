"""`docbuild schema`: check and export schemas."""

import json
from pathlib import Path

import click

from docbuild.cli.findings import counted, print_findings, problems_as_findings, tally
from docbuild.cli.flags import format_flag
from docbuild.diagnostics.finding import Finding

_FILE = click.Path(exists=True, dir_okay=False)
_schema = click.argument("file", type=_FILE, metavar="SCHEMA")
_dialect = click.option(
    "--dialect",
    type=click.Choice(["json-cs", "json-schema", "docfx", "json-structure"]),
    help="The kind of schema, if `$schema` does not say. "
    "With json-cs, a JSON Schema is checked for what JSON-CS lacks.",
)


@click.group()
def schema() -> None:
    """Work with schemas, outside any site."""


@schema.command()
@_schema
@click.argument("documents", nargs=-1, type=_FILE, metavar="[DOCUMENT]...")
@_dialect
@click.option("--type", "type_name", metavar="NAME", help="The type of the documents, in place of the root.")
@format_flag
def check(
    file: str, documents: tuple[str, ...], dialect: str | None, type_name: str | None, output_format: str
) -> None:
    """Check a schema, and JSON or YAML documents against it."""
    from docbuild.schema.check_files import check_schema, validate_documents

    findings: list[Finding] = []
    opened = check_schema(Path(file).as_posix(), dialect, findings.append)
    if opened and (documents or type_name):
        validate_documents(opened, type_name, [Path(name).as_posix() for name in documents], findings.append)
    print_findings(sorted(set(findings), key=Finding.sort_key), Path(), output_format)
    also_checked = f" and {counted(len(documents), 'document')}" if opened and documents else ""
    click.echo(f"Checked the schema{also_checked}: {tally(list(set(findings)))}", err=True)
    raise SystemExit(any(finding.severity == "error" for finding in findings))


@schema.command()
@_schema
@_dialect
def export(file: str, dialect: str | None) -> None:
    """Print a schema as JSON Schema."""
    from docbuild.schema.check_files import load_schema

    findings: list[Finding] = []
    opened = load_schema(Path(file).as_posix(), dialect, findings.append)
    print_findings(findings, Path(), "text")
    if opened is None:
        raise SystemExit(1)
    with problems_as_findings():
        click.echo(json.dumps(opened.json_schema(), indent=2, ensure_ascii=False).encode())
