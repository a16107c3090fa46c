"""`docbuild check`."""

from typing import Any

import click

from docbuild.cli.flags import shared_flags


@click.command()
@shared_flags
@click.option("--external", is_flag=True, help="Also ask other sites whether the links to them work.")
def check(external: bool, **flags: Any) -> None:
    """Report what a build would, without writing the site."""
    from docbuild.cli.run import run
    from docbuild.engine.api import check_site

    if not external:
        raise SystemExit(0 if run(check_site, **flags).ok else 1)
    from docbuild.cli.findings import counted
    from docbuild.linkcheck.checker import ExternalLinkChecker

    outside = ExternalLinkChecker()
    result = run(outside.run, **flags)
    known = outside.links - outside.asked
    click.echo(f"Checked {counted(outside.links, 'external link')} ({known:,} from the cache)", err=True)
    raise SystemExit(0 if result.ok else 1)
