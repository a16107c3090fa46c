"""Turn an unexpected exception into a finding that names the plugin at fault, or else docbuild itself."""

import os
from pathlib import Path

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.failures import describe_exception, format_traceback, internal_error, traceback_lines
from docbuild.diagnostics.finding import Finding, Location
from docbuild.plugins.extensions import Extensions, Plugin


def failure_finding(
    error: BaseException, extensions: Extensions, root: Path, *, source: str = "", suspect: Plugin | None = None
) -> Finding:
    """Make the finding for an exception.

    `source` is the file that was being built. `suspect` is blamed if no plugin's code is in the traceback.
    """
    culprit = _find_culprit(error, extensions)
    if culprit:
        plugin, file, line = culprit
        location: Location | None = Location(_shown_path(file, root), line)
    elif suspect and suspect.code_path:
        plugin = suspect
        location = suspect.location
    else:
        return internal_error(error, Location(source) if source else None)
    message = f"the plugin `{plugin.name}` failed with {describe_exception(error)}"
    advice = f"this happened while `{source}` was built" if source else None
    return replace(codes.PLUGIN_ERROR.at(location, message, advice), traceback=format_traceback(error))


def _find_culprit(error: BaseException, extensions: Extensions) -> tuple[Plugin, str, int] | None:
    """Find the innermost line of a plugin that led to the error."""
    lines = traceback_lines(error)
    if isinstance(error, SyntaxError) and error.filename:
        lines.append((error.filename, error.lineno or 0))
    for file, line in reversed(lines):
        for plugin in extensions.plugins:
            if plugin.code_path and Path(file).is_relative_to(plugin.code_path):
                return plugin, file, line
    for file, _ in reversed(lines):
        if file in extensions.borrowed_files:
            return extensions.borrowed_files[file]
    return None


def _shown_path(file: str, root: Path) -> str:
    try:
        return os.path.relpath(file, root).replace(os.sep, "/")
    # On Windows, the file may be on another drive.
    except ValueError:
        return file
