"""Finding codes for search."""

from docbuild.diagnostics.codes.code import suggestion

NOTHING_TO_SEARCH = suggestion("NothingToSearch", "Search is on, but no page was indexed.")
