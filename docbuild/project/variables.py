"""Put the values of `docbuild.variables` where a text says `{{name}}`."""

import re
from collections.abc import Callable, Mapping

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.system.lazy_regex import lazy_pattern

NAME = r"[^\W\d][\w.-]{0,100}+"
VARIABLE = rf"\{{\{{ *+(?P<name>{NAME}) *+\}}\}}"
_VARIABLE_OR_ESCAPE = lazy_pattern(rf"(?P<escape>\\?){VARIABLE}")


def fill_variables(
    text: str,
    variables: Mapping[str, str],
    report: FindingSink = discard_finding,
    location: Location | None = None,
    encode: Callable[[str], str] = str,
) -> str:
    """Replace each variable by its value, as `encode` writes it. A backslash before one keeps it as it is."""
    if not variables or "{{" not in text:
        return text

    def replace(found: re.Match[str]) -> str:
        name = found["name"]
        if found["escape"]:
            return found[0][1:] if name in variables else found[0]
        if name in variables:
            return encode(variables[name])
        report_near_miss(name, variables, report, location)
        return found[0]

    return _VARIABLE_OR_ESCAPE.sub(replace, text)


def report_near_miss(
    name: str, variables: Mapping[str, str], report: FindingSink, location: Location | None
) -> None:
    """Report a name that is nearly a variable's. Any other may be an example of some template language."""
    if advice := did_you_mean(name, variables):
        report(codes.UNKNOWN_VARIABLE.at(location, f"there is no variable `{name}`", advice))
