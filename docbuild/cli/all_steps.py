"""`docbuild CONFIG`, which does what `docfx CONFIG` does."""

from pathlib import Path
from typing import Any

import click

from docbuild.cli.build import build_flags, serve_built_site
from docbuild.cli.metadata import write_api_files
from docbuild.cli.run import run
from docbuild.cli.server_flags import ServerOptions
from docbuild.engine.api import BuildResult, build_site
from docbuild.engine.incremental import Progress
from docbuild.engine.metadata import wanted_steps, write_metadata
from docbuild.project.options import Options


@click.command()
@build_flags
def all_steps(serve: bool, server: ServerOptions, **flags: Any) -> None:
    """Write the API files and build the site. It takes the flags of `build`."""
    if wanted_steps(flags["config"]).site:
        result = run(_write_api_files_and_build, **flags)
        if serve:
            serve_built_site(result, flags, server)
    else:
        result = write_api_files(flags, {})
    raise SystemExit(0 if result.ok else 1)


def _write_api_files_and_build(config: Path, options: Options, progress: Progress | None) -> BuildResult:
    """Run both steps as one, so that their findings make one report."""
    # A dry run writes nothing, and makes the API pages in memory as any build does.
    if options.dry_run or not wanted_steps(config).api_files:
        return build_site(config, options, progress)
    api_files = write_metadata(config, options, {})
    result = build_site(config, options, progress)
    said = {(finding.code, finding.location, finding.message) for finding in api_files.findings}
    news = [finding for finding in result.findings if (finding.code, finding.location, finding.message) not in said]
    result.findings = api_files.findings + news
    result.seconds += api_files.seconds
    return result
