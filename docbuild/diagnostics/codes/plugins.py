"""Finding codes for plugins."""

from docbuild.diagnostics.codes.code import error

PLUGIN_ERROR = error(
    "PluginError", "A plugin cannot be found, or its code failed. `--verbose` prints the traceback."
)
