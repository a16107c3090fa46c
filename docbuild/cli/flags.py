"""The flags that `build`, `check` and `publish` share. Those that `docfx build` has keep its spelling."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from docbuild.cli.findings import all_findings_flag

Command = Callable[..., None]
FOLDER = click.Path(file_okay=False, path_type=Path)


def _metadata(context: click.Context, flag: click.Parameter, pairs: tuple[str, ...]) -> dict[str, Any]:
    metadata = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        metadata[key] = {"true": True, "false": False}.get(text.lower(), text) if equals else True
    return metadata


def _names(context: click.Context, flag: click.Parameter, values: tuple[str, ...]) -> list[str]:
    return [name for value in values for name in value.split(",") if name]


def _list(*names: str, metavar: str, help: str) -> Callable[[Command], Command]:
    return click.option(*names, multiple=True, callback=_names, metavar=metavar, help=help)


format_flag = click.option(
    "--format",
    "output_format",
    type=click.Choice(["text", "json", "github", "sarif"]),
    default="text",
    help="How findings are printed.",
)
# Those that `metadata` has too.
_COMMON = (
    click.argument("config", default=".", type=click.Path(exists=True, path_type=Path), metavar="[CONFIG|DIR]"),
    format_flag,
    all_findings_flag,
    click.option("--no-cache", "cache", flag_value=False, default=True, help="Neither read nor write .docbuild/."),
    click.option(
        "--warningsAsErrors",
        "warnings_as_errors",
        is_flag=True,
        help="Fail on any warning. The output is still written.",
    ),
    click.option("--disableGitFeatures", "disable_git_features", is_flag=True, help="Make no edit links."),
    click.option(
        "-l",
        "--log",
        type=click.Path(dir_okay=False, path_type=Path),
        help="Also write the findings here, as JSON lines.",
    ),
    click.option(
        "--logLevel",
        "log_level",
        default="info",
        type=click.Choice(
            ["error", "warning", "suggestion", "info", "verbose", "diagnostic"], case_sensitive=False
        ),
        help="The mildest severity to show.",
    ),
    click.option("--verbose", is_flag=True, help="Show everything, and why each page was rendered."),
)
_OF_THE_SITE = (
    click.option(
        "-j",
        "--jobs",
        "--maxParallelism",
        "jobs",
        type=click.IntRange(min=0),
        metavar="N",
        help="The number of workers. The default, 0, starts one for each core.",
    ),
    click.option(
        "-m",
        "--metadata",
        multiple=True,
        callback=_metadata,
        metavar="KEY=VALUE",
        help="Set global metadata. `true` and `false` are booleans, and a KEY alone is true.",
    ),
    click.option("--learn", is_flag=True, help="Build by the rules of Microsoft Learn."),
    click.option("--base-url", metavar="URL", help="Replace the config's `docbuild.baseUrl`, the site's address."),
    _list("-t", "--template", "templates", metavar="DIR", help="Replace the config's template folders."),
    _list("--theme", "themes", metavar="DIR", help="Replace the folders that are copied over the site."),
    _list("-x", "--xref", "xref_maps", metavar="MAP", help="Add an xref map, by path or URL."),
    _list(
        "--postProcessors",
        "post_processors",
        metavar="NAME",
        help="Name DocFX's .NET plugins. They are reported, and not run.",
    ),
    click.option(
        "--markdownEngineProperties",
        "markdown_engine_properties",
        metavar="JSON",
        help="Replace the config's key of this name.",
    ),
)


def common_flags(command: Command) -> Command:
    for flag in reversed(_COMMON):
        command = flag(command)
    return command


def shared_flags(command: Command) -> Command:
    for flag in reversed(_OF_THE_SITE):
        command = flag(command)
    return common_flags(command)
