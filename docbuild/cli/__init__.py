"""Parse arguments and print results. Each command is the function of its name in the module of its name."""

from importlib import import_module

import click

from docbuild import __version__

_NAMES = (
    "init",
    "build",
    "check",
    "serve",
    "publish",
    "versions",
    "schema",
    "theme",
    "compat",
    "translations",
    "explain",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_NAMES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # With all of them at hand, click can suggest one for a misspelt name.
        for name in [cmd_name] if cmd_name in _NAMES else _NAMES:
            self.add_command(getattr(import_module(f"docbuild.cli.{name}"), name), name)
        return super().get_command(ctx, cmd_name)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="docbuild", message="%(prog)s %(version)s")
def main() -> None:
    """Build a documentation site from typed YAML and Markdown."""
