"""A page for each command, and one that lists them, made from the click commands."""

import inspect
from collections.abc import Iterator
from typing import Any

import click

from docbuild.cli import main
from docbuild.plugins import Document, FindingSink, SourceContext

from .documents import typed_document

_INTRO = """\
A command that takes `CONFIG|DIR` works on that config file or folder, and by default on the current folder. Add
`--help` to any command to see its options. [Output formats](output-formats.md) gives the exit statuses.

`docbuild docfx.json`, with no command, does what `docfx docfx.json` does. It writes the API files, builds the site
and prints the PDFs that the site asks for. It takes the options of <xref:command.build>.
"""


def command_pages(context: SourceContext, report: FindingSink) -> Iterator[Document]:
    root = click.Context(main, info_name="docbuild")
    listed = []
    for command in _commands_below(root):
        yield typed_document(f"reference/commands/{'-'.join(_words(command))}.yml", "Command", _describe(command))
        if not isinstance(command.command, click.Group):
            listed.append(_uid(command))
    properties = {"uid": "commands", "name": "Commands", "intro": _INTRO, "commands": listed}
    yield typed_document("reference/commands.yml", "Commands", properties)


def _subcommands(parent: click.Context) -> Iterator[click.Context]:
    if isinstance(parent.command, click.Group):
        for name in parent.command.list_commands(parent):
            command = parent.command.get_command(parent, name)
            assert command is not None
            yield click.Context(command, parent, info_name=name)


def _commands_below(parent: click.Context) -> Iterator[click.Context]:
    for command in _subcommands(parent):
        yield command
        yield from _commands_below(command)


def _words(command: click.Context) -> list[str]:
    """Return the words that follow `docbuild`, such as `compat` and `fetch`."""
    return command.command_path.split()[1:]


def _uid(command: click.Context) -> str:
    return ".".join(["command", *_words(command)])


def _describe(command: click.Context) -> dict[str, Any]:
    summary, _, details = inspect.cleandoc(command.command.help or "").partition("\n\n")
    options = [parameter for parameter in command.command.params if isinstance(parameter, click.Option)]
    return {
        "uid": _uid(command),
        "name": command.command_path,
        "summary": summary,
        "details": details,
        "usage": " ".join([command.command_path, *command.command.collect_usage_pieces(command)]),
        "commands": [_uid(subcommand) for subcommand in _subcommands(command)],
        "options": [_describe_option(option, command) for option in options if not option.hidden],
    }


def _describe_option(option: click.Option, command: click.Context) -> dict[str, Any]:
    long_flag = next(flag for flag in option.opts if flag.startswith("--"))
    described: dict[str, Any] = {
        "flags": option.opts,
        "anchor": long_flag.removeprefix("--"),
        "summary": option.help or "",
        "repeats": option.multiple,
    }
    if isinstance(option.type, click.Choice):
        described["choices"] = option.metavar.split("|") if option.metavar else list(option.type.choices)
        described["value"] = "CHOICE"
    elif not option.is_flag:
        described["value"] = option.make_metavar(command)
    if isinstance(option.default, str):
        described["default"] = option.default
    return described
