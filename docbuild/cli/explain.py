"""`docbuild explain`."""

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

_KEYS_PAGE = """\
# Config keys

<!-- Written by `docbuild explain --config-keys`. -->

These are all the keys of [the config](config.md). Letter case does not matter.
"""


@click.command()
@click.argument("code", required=False)
@click.option("--markdown", is_flag=True, help="Print a page with a table, as in the manual.")
@click.option("--config-keys", is_flag=True, help="Print a page about the config's keys instead.")
def explain(code: str | None, markdown: bool, config_keys: bool) -> None:
    """Say what a finding's CODE means, or list every code."""
    if config_keys:
        _print_config_keys()
        return
    found = _built_in_codes() if code is None else [_find_code(code)]
    if markdown:
        click.echo(_FINDINGS_PAGE)
    line = "| `{}` | {} | {} |" if markdown else "{} ({}): {}"
    for known in found:
        click.echo(line.format(known.name, known.severity, known.explanation))


def _print_config_keys() -> None:
    from docbuild.plugins.loading import load_built_in_declarations
    from docbuild.project.config.describe import markdown_tables
    from docbuild.project.config.keys import config_keys

    click.echo(_KEYS_PAGE)
    click.echo(markdown_tables(config_keys(load_built_in_declarations().settings)))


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
