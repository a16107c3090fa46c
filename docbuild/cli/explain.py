"""`docbuild explain`."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from docbuild.diagnostics.codes import Code

_FINDINGS_PAGE = """\
# Findings

<!-- Written by `docbuild explain --markdown`. -->

A finding has a severity, a stable code, a message and, where they apply, a place and a line of help. The config's
`rules` change a code's severity, and `--warningsAsErrors` acts after them. Only an error fails a build.

| Code | Severity | Meaning |
|---|---|---|"""

_TEXT_WIDTH = 80


@click.command()
@click.argument("code", required=False)
@click.option("--markdown", is_flag=True, help="Print a Markdown page, with the codes in a table.")
def explain(code: str | None, markdown: bool) -> None:
    """Say what a finding's CODE means, or list every code.

    For a common code, it also prints the cause, an example and the fix. In a project's folder, CODE may be one
    that a plugin of the project adds.
    """
    found = _built_in_codes() if code is None else [_find_code(code)]
    if markdown:
        click.echo(_FINDINGS_PAGE)
    line = "| `{}` | {} | {} |" if markdown else "{} ({}): {}"
    for known in found:
        click.echo(line.format(known.name, known.severity, known.explanation))
    if code is not None and not markdown:
        _print_explanation(found[0])


def _print_explanation(code: "Code") -> None:
    from docbuild.diagnostics.explanations import load_explanations

    explanation = load_explanations().get(code.name)
    if explanation is None:
        return
    _print_section("Cause", [_wrapped(explanation.cause)])
    _print_section("Example", _listings(explanation.example))
    _print_section("Fix", [_wrapped(explanation.fix), *_listings(explanation.corrected)])


def _print_section(heading: str, paragraphs: list[str]) -> None:
    click.secho(f"\n{heading}", bold=True)
    click.echo(textwrap.indent("\n\n".join(paragraphs), "  "))


def _wrapped(text: str) -> str:
    return textwrap.fill(text, _TEXT_WIDTH, break_on_hyphens=False)


def _listings(files: dict[str, str]) -> list[str]:
    return [f"{path}:\n{textwrap.indent(text.rstrip(), '    ')}" for path, text in files.items()]


def _built_in_codes() -> list["Code"]:
    from docbuild.diagnostics import codes
    from docbuild.plugins.loading import load_built_in_declarations

    plugin_codes = load_built_in_declarations().codes
    return [*codes.ALL.values(), *plugin_codes]


def _find_code(name: str) -> "Code":
    from docbuild.diagnostics.suggest import did_you_mean

    known = {code.name.lower(): code for code in _built_in_codes()}
    if name.lower() not in known:
        known |= {code.name.lower(): code for code in _codes_of_this_project()}
    if name.lower() not in known:
        advice = did_you_mean(name, [code.name for code in known.values()]) or "omit it for a list"
        raise click.BadParameter(f"there is no code `{name}`; {advice}")
    return known[name.lower()]


def _codes_of_this_project() -> list["Code"]:
    """Return the codes that are added by the plugins of the project in the current folder."""
    from docbuild.diagnostics.finding import FindingError, discard_finding
    from docbuild.plugins.loading import load_plugins
    from docbuild.project.config.load import load_project
    from docbuild.project.options import Options

    try:
        return load_plugins(load_project(Path(), Options(), discard_finding)).codes
    except FindingError:
        return []
