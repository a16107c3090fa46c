"""Parse arguments and print results. Each command is the function of its name in the module of its name."""

import os
from importlib import import_module
from typing import Any

import click

from docbuild import __version__

_NAMES = (
    "init",
    "build",
    "check",
    "metadata",
    "pdf",
    "serve",
    "publish",
    "versions",
    "schema",
    "theme",
    "compat",
    "translations",
    "explain",
)
_OWN_FLAGS = ("-h", "--help", "--version")


class _LazyGroup(click.Group):
    def make_context(
        self, info_name: str | None, args: list[str], parent: click.Context | None = None, **extra: Any
    ) -> click.Context:
        if not _names_no_command(args):
            return super().make_context(info_name, args, parent, **extra)
        from docbuild.cli.all_steps import all_steps

        return all_steps.make_context(info_name, args, parent, **self.context_settings, **extra)

    def invoke(self, ctx: click.Context) -> Any:
        return super().invoke(ctx) if ctx.command is self else ctx.command.invoke(ctx)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_NAMES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # With all of them at hand, click can suggest one for a misspelt name.
        for name in [cmd_name] if cmd_name in _NAMES else _NAMES:
            self.add_command(getattr(import_module(f"docbuild.cli.{name}"), name), name)
        return super().get_command(ctx, cmd_name)


def _names_no_command(args: list[str]) -> bool:
    """Tell whether the arguments are those of `docbuild CONFIG`. Any other word may be a misspelt command."""
    if not args or args[0] in (*_NAMES, *_OWN_FLAGS):
        return False
    first = args[0]
    return first.startswith("-") or first.lower().endswith((".json", ".yml", ".yaml")) or os.path.exists(first)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="docbuild", message="%(prog)s %(version)s")
def main() -> None:
    """Build a documentation site from typed YAML and Markdown.

    With a config in place of a command, as in `docbuild docfx.json`, it does what `docfx docfx.json` does.
    """
