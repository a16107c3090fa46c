"""`docbuild build`."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from docbuild.cli.flags import FOLDER, shared_flags


@click.command()
@click.option("-o", "--output", type=FOLDER, help="Replace the config's `output`; `dest` is still added.")
@shared_flags
@click.option("--dryRun", "dry_run", is_flag=True, help="Write no site, as `check` does.")
@click.option("--exportRawModel", "export_raw_model", is_flag=True, help="Write each page's model as JSON.")
@click.option("--rawModelOutputFolder", "raw_model_folder", type=FOLDER, help="Where, if not beside the page.")
@click.option("--exportViewModel", "export_view_model", is_flag=True, help="The same, after template scripts.")
@click.option("--viewModelOutputFolder", "view_model_folder", type=FOLDER, help="Where, if not beside the page.")
@click.option("--debug", is_flag=True, help="Write both models of a page whose template fails.")
@click.option("--debugOutput", "debug_folder", type=FOLDER, help="Where, if not in .docbuild/debug.")
@click.option("-s", "--serve", is_flag=True, help="Serve the site afterwards.")
@click.option("-n", "--hostname", default="localhost", show_default=True, help="The address to serve on.")
@click.option("-p", "--port", type=click.IntRange(0, 65535), default=8080, show_default=True, metavar="N")
@click.option("--open-browser", is_flag=True, help="Open the served site.")
@click.option("--open-file", metavar="PATH", help="Open this page of the served site.")
def build(serve: bool, hostname: str, port: int, open_browser: bool, open_file: str | None, **flags: Any) -> None:
    """Build the site. It takes the flags of `docfx build`."""
    from docbuild.build.engine import build_site
    from docbuild.cli.run import run

    result = run(build_site, **flags)
    if serve and result.output:
        _serve(result.output, hostname, port, open_file or ("" if open_browser else None))
    raise SystemExit(0 if result.ok else 1)


def _serve(folder: Path, hostname: str, port: int, page: str | None) -> None:
    from docbuild.links.address import encode_path, with_extension
    from docbuild.serve.folder import folder_server

    try:
        server = folder_server(folder, hostname, port)
    except OSError as error:
        raise click.ClickException(f"cannot serve on {hostname}:{port}: {error.strerror}") from None
    with server, suppress(KeyboardInterrupt):
        address = f"http://{hostname}:{server.server_port}/"
        click.echo(f"Serving at {address} (Ctrl-C stops)", err=True)
        if page is not None:
            click.launch(
                address + encode_path(with_extension(page, "html") if page.endswith((".md", ".yml")) else page)
            )
        server.serve_forever()
