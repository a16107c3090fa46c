"""Read the config's `docbuild.variables`."""

import re

from docbuild.project.config.node import ConfigNode
from docbuild.project.variables import NAME


def read_variables(section: ConfigNode, prefix: str = "") -> dict[str, str]:
    """Give each value as text. The members of a mapping get names such as `tool.version`."""
    variables: dict[str, str] = {}
    for key, node in section.members():
        name = prefix + key
        if not re.fullmatch(NAME, name):
            raise node.exception(
                f"`{name}` cannot name a variable", "use a letter, then letters, digits, `_`, `-` or `.`"
            )
        if isinstance(node.value, dict):
            variables |= read_variables(node, f"{name}.")
        else:
            variables[name] = _as_typed(node)
    return variables


def _as_typed(node: ConfigNode) -> str:
    """Give a value's text. JSON would make `3.1` of the number `3.10`, so that is taken from the file."""
    if node.data.spellings is not None or not isinstance(node.value, int | float):
        return node.text()
    place = node.location
    line = node.data.text.split("\n")[place.line - 1]
    return line[place.column - 1 :][: place.length] or str(node.value)
