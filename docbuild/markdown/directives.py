"""The attributes of the `:::name key="value":::` forms."""

import re
from collections.abc import Collection

from markdown_it.rules_inline import StateInline

from docbuild.diagnostics.suggest import did_you_mean
from docbuild.system.lazy_regex import lazy_pattern

_ATTRIBUTE = lazy_pattern(r"""\s*([\w-]++)\s*=\s*(?:"([^"\n]*)"|'([^'\n]*)')""")


class BadDirective(Exception):
    def __init__(self, message: str, help: str | None = None) -> None:
        super().__init__(message)
        self.help = help


def directive_pattern(name: str) -> re.Pattern[str]:
    """Matches one closed directive within a line. Its group is the attributes, well formed or not."""
    well_formed = r"""(?:[ \t]*+[\w-]++[ \t]*+=[ \t]*+(?:"[^"\n]*+"|'[^'\n]*+'))*[ \t]*+"""
    return lazy_pattern(rf"::: ?{name}(?![\w-])({well_formed}|[^\n]*?):::", re.I)


def match_directive(state: StateInline, pattern: re.Pattern[str]) -> re.Match[str] | None:
    return pattern.match(state.src, state.pos, state.posMax) if state.src[state.pos] == ":" else None


def read_attributes(
    written: str, name: str, required: Collection[str], optional: Collection[str]
) -> dict[str, str]:
    """Raises BadDirective."""
    values, position = {}, 0
    while found := _ATTRIBUTE.match(written, position):
        key, position = found[1].lower(), found.end()
        if key not in required and key not in optional:
            raise BadDirective(f"`:::{name}` has no attribute `{key}`", did_you_mean(key, [*required, *optional]))
        values[key] = found[2] or found[3] or ""
    if rest := written[position:].strip():
        raise BadDirective(f"`:::{name}` has a malformed attribute at `{rest[:40]}`", 'write `name="value"`')
    for key in required:
        if not values.get(key):
            raise BadDirective(f"`:::{name}` needs `{key}`")
    return values
