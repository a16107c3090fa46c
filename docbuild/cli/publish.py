"""`docbuild publish`."""

from typing import Any

import click

from docbuild.cli.flags import FOLDER, shared_flags
from docbuild.cli.target_flags import (
    checked_name,
    destination_of,
    dry_run_flag,
    force_flag,
    print_changes,
    target_flags,
)


@click.command()
@target_flags
@dry_run_flag
@force_flag
@click.option("--version", metavar="NAME", help="Put the build in this folder, beside the other versions.")
@click.option("--alias", "aliases", multiple=True, metavar="NAME", help="Also serve the version here: `latest`.")
@click.option("--pdf", is_flag=True, help="Also print and publish the PDFs, as `docbuild pdf` makes them.")
@click.option("-o", "--output", type=FOLDER, help="Where to build, if not in the config's `output`.")
@shared_flags
def publish(
    target: str,
    remote: str | None,
    endpoint_url: str | None,
    dry_run: bool,
    force: bool,
    pdf: bool,
    aliases: tuple[str, ...],
    **flags: Any,
) -> None:
    """Build the site and put it on a host.

    TARGET is git:BRANCH, s3://BUCKET/PREFIX, a folder, or a zip or tar archive. Only changed files are sent, and
    only files that docbuild put there are ever removed.
    """
    from docbuild.cli.run import run
    from docbuild.publish.build_and_publish import Publication

    destination = destination_of(target, remote, endpoint_url, force)
    if flags["version"] is not None:
        checked_name(flags["version"], "--version")
    elif aliases:
        raise click.UsageError("`--alias` needs a `--version`")
    publication = Publication(destination, [checked_name(alias, "--alias") for alias in aliases], dry_run)
    if pdf:
        from docbuild.pdf.build_with_pdfs import PdfBuild

        publication.build = PdfBuild().run
    run(publication.run, **flags)
    if publication.changes is None:
        click.echo("The site is not published.", err=True)
        raise SystemExit(1)
    is_text = flags["output_format"] == "text"
    print_changes(publication.changes, publication.target_name, dry_run, flags["verbose"], err=not is_text)
