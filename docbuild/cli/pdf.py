"""`docbuild pdf`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from docbuild.cli.flags import FOLDER, shared_flags


@click.command()
@click.option("-o", "--output", type=FOLDER, help="Replace the config's `output`; `dest` is still added.")
@shared_flags
def pdf(**flags: Any) -> None:
    """Build the site and its PDFs.

    Each TOC with the metadata `pdf: true` is printed. If none has it, the root TOC is.
    """
    from docbuild.cli.run import run
    from docbuild.pdf.build_with_pdfs import PdfBuild

    build = PdfBuild()
    result = run(build.run, **flags)
    list_pdfs(build.printed, result.output)
    raise SystemExit(0 if result.ok else 1)


def list_pdfs(printed: Mapping[str, int], output: Path | None) -> None:
    """Say where each PDF is, and how long it is."""
    from docbuild.cli.findings import counted, shown_path

    for path, sheets in printed.items():
        click.echo(f"Printed {shown_path(Path(output or '', path))} ({counted(sheets, 'page')})", err=True)
