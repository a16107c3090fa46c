"""The `### YamlMime:TYPE` line."""

import re

from docbuild.diagnostics.finding import Location
from docbuild.formats.text import line_and_column

_HEADER = re.compile(r"(?:[ \t]*(?:[#%][^\n]*|---[ \t]*)?\n)*?[ \t]*#+[ \t]*yamlmime[ \t]*:[ \t]*(\S+)", re.I)


def read_type(text: str, file: str) -> tuple[str, Location] | None:
    """Give the type that a document declares, and where it is named."""
    header = _HEADER.match(text)
    if not header:
        return None
    return header[1], Location(file, *line_and_column(text, header.start(1)), len(header[1]))
