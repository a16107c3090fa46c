"""`docbuild check`."""

from typing import Any

import click

from docbuild.cli.flags import shared_flags


@click.command()
@shared_flags
def check(**flags: Any) -> None:
    """Report what a build would, without writing the site."""
    from docbuild.build.engine import check_site
    from docbuild.cli.run import run

    raise SystemExit(0 if run(check_site, **flags).ok else 1)
