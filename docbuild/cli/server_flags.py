"""The flags that `serve` and `build --serve` share."""

from functools import wraps
from typing import Any, NamedTuple

import click

from docbuild.cli.flags import Command


class ServerOptions(NamedTuple):
    """Where a server listens, whom it answers, and what it opens."""

    hostname: str
    port: int | None
    allowed_hosts: tuple[str, ...]
    # The page to open in the browser: "" for the home page, and None for none.
    page_to_open: str | None


def server_flags(command: Command) -> Command:
    """Add the server's flags to a command, which gets them as one argument, `server`."""

    @click.option("-n", "--hostname", default="localhost", show_default=True, help="The address to serve on.")
    @click.option(
        "-p",
        "--port",
        type=click.IntRange(0, 65535),
        metavar="N",
        help="The default is the first free one from 8080.",
    )
    @click.option(
        "--allow-host", multiple=True, metavar="NAME", help="Also answer to this name, as behind a proxy."
    )
    @click.option("--open-browser", is_flag=True, help="Open the served site.")
    @click.option("--open-file", metavar="PATH", help="Open this page of the served site.")
    @wraps(command)
    def with_server_options(
        hostname: str,
        port: int | None,
        allow_host: tuple[str, ...],
        open_browser: bool,
        open_file: str | None,
        **flags: Any,
    ) -> None:
        page_to_open = open_file or ("" if open_browser else None)
        allowed_hosts = tuple(name.lower() for name in allow_host)
        command(server=ServerOptions(hostname, port, allowed_hosts, page_to_open), **flags)

    return with_server_options
