"""The attributes of the `:::name key="value":::` forms."""

import re
from collections.abc import Collection

from docbuild.diagnostics.suggest import did_you_mean
from docbuild.system.lazy_regex import lazy_pattern

_ATTRIBUTE = lazy_pattern(r"""\s*([\w-]++)\s*=\s*(?:"([^"\n]*)"|'([^'\n]*)')""")


class BadDirective(Exception):
    """A directive is malformed. Its rule reports this under the directive's own code."""

    def __init__(self, message: str, help: str | None = None) -> None:
        super().__init__(message)
        self.help = help


def directive_pattern(name: str) -> re.Pattern[str]:
    """Make the pattern of one closed directive within a line. Its group is the attributes, well formed or not."""
    well_formed = r"""(?:[ \t]*+[\w-]++[ \t]*+=[ \t]*+(?:"[^"\n]*+"|'[^'\n]*+'))*[ \t]*+"""
    return lazy_pattern(rf"::: ?{name}(?![\w-])({well_formed}|[^\n]*?):::", re.I)


def read_attributes(
    written: str, name: str, required: Collection[str], optional: Collection[str]
) -> dict[str, str]:
    """Read the attributes of the directive `name`, by their names in lower case. Raises BadDirective."""
    values = {}
    position = 0
    while found := _ATTRIBUTE.match(written, position):
        key = found[1].lower()
        position = found.end()
        if key not in required and key not in optional:
            raise BadDirective(f"`:::{name}` has no attribute `{key}`", did_you_mean(key, [*required, *optional]))
        values[key] = found[2] or found[3] or ""
    if rest := written[position:].strip():
        raise BadDirective(f"`:::{name}` has a malformed attribute at `{rest[:40]}`", 'write `name="value"`')
    for key in required:
        if not values.get(key):
            raise BadDirective(f"`:::{name}` needs `{key}`")
    return values
