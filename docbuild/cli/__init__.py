"""Parse arguments and print results. Each command imports the engine only when it runs."""

import click

from docbuild import __version__
from docbuild.cli.build import build
from docbuild.cli.check import check
from docbuild.cli.compat import compat
from docbuild.cli.explain import explain
from docbuild.cli.init import init
from docbuild.cli.schema import schema
from docbuild.cli.theme import theme


@click.group(
    commands=[init, build, check, schema, theme, compat, explain],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="docbuild", message="%(prog)s %(version)s")
def main() -> None:
    """Build a documentation site from typed YAML and Markdown."""
