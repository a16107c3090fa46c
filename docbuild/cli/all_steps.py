"""`docbuild CONFIG`, which does what `docfx CONFIG` does."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from docbuild.cli.build import build_flags, serve_built_site
from docbuild.cli.metadata import write_api_files
from docbuild.cli.pdf import list_pdfs
from docbuild.cli.run import run
from docbuild.cli.server_flags import ServerOptions
from docbuild.engine.api import BuildResult
from docbuild.engine.incremental import Progress
from docbuild.engine.metadata import wanted_steps, write_metadata
from docbuild.pdf.build_with_pdfs import PdfBuild
from docbuild.project.options import Options


@click.command()
@build_flags
def all_steps(serve: bool, server: ServerOptions, **flags: Any) -> None:
    """Write the API files, build the site, and print the PDFs that it asks for. It takes the flags of `build`."""
    if wanted_steps(flags["config"]).site:
        build = PdfBuild(at_least_one=False)
        result = run(partial(_write_api_files_and_build, build), **flags)
        list_pdfs(build.printed, result.output)
        if serve:
            serve_built_site(result, flags, server)
    else:
        result = write_api_files(flags, {})
    raise SystemExit(0 if result.ok else 1)


def _write_api_files_and_build(
    build: PdfBuild, config: Path, options: Options, progress: Progress | None
) -> BuildResult:
    """Run both steps as one, so that their findings make one report."""
    # A dry run writes nothing, and makes the API pages in memory as any build does.
    if options.dry_run or not wanted_steps(config).api_files:
        return build.run(config, options, progress)
    api_files = write_metadata(config, options, {})
    result = build.run(config, options, progress)
    said = {(finding.code, finding.location, finding.message) for finding in api_files.findings}
    news = [finding for finding in result.findings if (finding.code, finding.location, finding.message) not in said]
    result.findings = api_files.findings + news
    result.seconds += api_files.seconds
    return result
