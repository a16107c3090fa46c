"""`docbuild build`."""

from typing import TYPE_CHECKING, Any

import click

from docbuild.cli.flags import FOLDER, Command, shared_flags
from docbuild.cli.server_flags import ServerOptions, server_flags

if TYPE_CHECKING:
    from docbuild.engine.api import BuildResult

_FLAGS = (
    click.option(
        "-o",
        "--output",
        type=FOLDER,
        help="Replace the config's `output`. The path starts at the current folder, and `dest` is still added.",
    ),
    shared_flags,
    click.option("--dryRun", "dry_run", is_flag=True, help="Write no site, as `check` does."),
    click.option(
        "--exportRawModel", "export_raw_model", is_flag=True, help="Write each page's model as PAGE.raw.json."
    ),
    click.option(
        "--rawModelOutputFolder",
        "raw_model_folder",
        type=FOLDER,
        help="Put the raw models here, and not beside the pages.",
    ),
    click.option(
        "--exportViewModel",
        "export_view_model",
        is_flag=True,
        help="Write each page's model, after template scripts, as PAGE.view.json.",
    ),
    click.option(
        "--viewModelOutputFolder",
        "view_model_folder",
        type=FOLDER,
        help="Put the view models here, and not beside the pages.",
    ),
    click.option("--debug", is_flag=True, help="Write the raw and view models of a page whose template fails."),
    click.option(
        "--debugOutput",
        "debug_folder",
        type=FOLDER,
        help="Put the models of --debug here, and not in .docbuild/debug.",
    ),
    click.option("-s", "--serve", is_flag=True, help="Serve the built site afterwards. Edits are not rebuilt."),
    server_flags,
)


def build_flags(command: Command) -> Command:
    for flag in reversed(_FLAGS):
        command = flag(command)
    return command


@click.command()
@build_flags
def build(serve: bool, server: ServerOptions, **flags: Any) -> None:
    """Build the site. It takes the flags of `docfx build`."""
    from docbuild.cli.run import run
    from docbuild.engine.api import build_site

    result = run(build_site, **flags)
    if serve:
        serve_built_site(result, flags, server)
    raise SystemExit(0 if result.ok else 1)


def serve_built_site(result: "BuildResult", flags: dict[str, Any], server: ServerOptions) -> None:
    if result.output:
        from docbuild.cli.serving import serve_folder
        from docbuild.project.options import Options

        serve_folder(
            result.output, flags["config"], Options(output=flags["output"], base_url=flags["base_url"]), server
        )
