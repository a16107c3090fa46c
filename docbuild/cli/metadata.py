"""`docbuild metadata`."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from docbuild.cli.findings import counted, mildest_severity, print_findings, print_tracebacks, tally, write_log
from docbuild.cli.flags import FOLDER, Command, common_flags
from docbuild.system.paths import relative_path

if TYPE_CHECKING:
    from docbuild.engine.api import BuildResult

# The flags whose values replace the fields of the same names in the settings.
_KEY_FLAGS = (
    "global_namespace_id", "namespace_layout", "member_layout", "category_layout", "should_skip_markup",
    "use_clr_type_names", "disable_default_filter",
)  # fmt: skip
_REPLACES_KEY = "Replace the key of this name in each `metadata` entry."


def _choice(flag: str, name: str, *choices: str) -> Callable[[Command], Command]:
    """Declare a flag that replaces the key of the same name in each entry."""
    values = click.Choice([choice.lower() for choice in choices], case_sensitive=False)
    return click.option(flag, name, type=values, metavar="|".join(choices), help=_REPLACES_KEY)


def _switch(flag: str, name: str) -> Callable[[Command], Command]:
    return click.option(flag, name, is_flag=True, help="Turn on the key of this name in each `metadata` entry.")


@click.command()
@click.option("-o", "--output", type=FOLDER, help="Replace each entry's `output`; `dest` is still added.")
@common_flags
@click.option("--filter", "filter_file", type=click.Path(dir_okay=False, path_type=Path), help=_REPLACES_KEY)
@click.option("--globalNamespaceId", "global_namespace_id", metavar="NAME", help=_REPLACES_KEY)
@click.option("--property", "properties", multiple=True, metavar="NAME=VALUE;...", help="Set MSBuild properties.")
@_choice("--outputFormat", "output_format_key", "mref", "apiPage", "markdown")
@_choice("--namespaceLayout", "namespace_layout", "flattened", "nested")
@_choice("--memberLayout", "member_layout", "samePage", "separatePages")
@_choice("--categoryLayout", "category_layout", "flattened", "nested", "none")
@_switch("--shouldSkipMarkup", "should_skip_markup")
@_switch("--useClrTypeNames", "use_clr_type_names")
@_switch("--disableDefaultFilter", "disable_default_filter")
@click.option(
    "--noRestore", expose_value=False, is_flag=True, help="It has no effect, since nothing is ever restored."
)
def metadata(**flags: Any) -> None:
    """Write API files from C# source, as `docfx metadata` does."""
    from docbuild.project.config.load import find_config

    root = find_config(flags["config"])[0]
    overrides = {name: flags[name] for name in _KEY_FLAGS if flags[name]}
    if flags["output_format_key"]:
        overrides["output_format"] = flags["output_format_key"]
    for name in ("output", "filter_file"):
        if flags[name]:
            overrides[name] = _from_config_folder(flags[name], root)
    pairs = [pair.partition("=") for listed in flags["properties"] for pair in listed.split(";") if pair]
    if pairs:
        overrides["properties"] = {name.strip(): value for name, _, value in pairs}
    raise SystemExit(0 if write_api_files(flags, overrides).ok else 1)


def _from_config_folder(path: Path, root: Path) -> str:
    try:
        return relative_path(path.resolve(), root)
    except ValueError:
        # On Windows, it is on another drive.
        return path.resolve().as_posix()


def write_api_files(flags: Mapping[str, Any], overrides: Mapping[str, Any]) -> "BuildResult":
    """Write the API files, and print their findings and a summary line. `flags` has the `common_flags`."""
    from docbuild.diagnostics.finding import Severity
    from docbuild.engine.metadata import write_metadata
    from docbuild.project.options import Options

    options = Options(**{name: flags[name] for name in ("cache", "warnings_as_errors", "disable_git_features")})
    result = write_metadata(flags["config"], options, overrides)
    mildest = mildest_severity(flags["log_level"], flags["verbose"])
    shown = [finding for finding in result.findings if finding.severity.rank >= mildest.rank]
    print_findings(shown, result.root, flags["output_format"])
    if mildest is Severity.VERBOSE:
        print_tracebacks(shown)
    click.echo(
        f"Wrote {counted(result.pages, 'API file')} in {result.seconds:.2f} s: {tally(result.findings)}", err=True
    )
    write_log(shown, flags["log"])
    return result
