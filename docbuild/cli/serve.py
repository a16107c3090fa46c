"""`docbuild serve`."""

from pathlib import Path
from typing import Any

import click

from docbuild.cli.flags import shared_flags
from docbuild.cli.server_flags import ServerOptions, server_flags


@click.command()
@shared_flags
@server_flags
@click.option("--poll", is_flag=True, help="Look for changes twice a second, for drives that report none.")
def serve(config: Path, server: ServerOptions, poll: bool, **flags: Any) -> None:
    """Preview the site, and show each saved edit at once. A built folder is served as it is."""
    from docbuild.cli.serving import serve_folder, serve_project
    from docbuild.project.config.load import find_config
    from docbuild.project.options import Options
    from docbuild.serve.static_site import is_built_site

    folder, config_name = find_config(config)
    if config_name is None and is_built_site(folder):
        serve_folder(folder, folder.parent, Options(base_url=flags["base_url"]), server)
    else:
        serve_project(config, server, poll, **flags)
