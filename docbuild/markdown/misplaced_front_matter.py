"""Notice front matter that is not read as such, and so is shown as a rule and a heading."""

import re

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.text import line_and_column
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.markdown.rule_helpers import with_fences
from docbuild.system.lazy_regex import lazy_pattern

# What may stand above it: empty lines, comments and a heading.
_AT_THE_TOP = lazy_pattern(
    r"(?:\s++|<!--(?s:.*?)-->|#{1,6} .*+)*+(?P<marks>-{3,}+|\+\+\+)[ \t]*+\n(?P<keys>[ \t]*+[\w.-]++(?::\s| ?=))"
)
# Further down, two rules may just frame a line of prose, so one of the usual keys must be there.
_FURTHER_DOWN = lazy_pattern(r"\n(?P<marks>---)[ \t]*+\n(?P<keys>(?:title|uid|description|redirect_url): )")
_END = lazy_pattern(r"\n[ \t]*+(?:-{3,}+|\.\.\.|\+\+\+)[ \t]*+(?:\n|\Z)")


def check_for_front_matter(body: str, file: str, report: FindingSink) -> None:
    """Report the first block of metadata in a text whose real front matter, if any, has been taken off."""
    if "---" not in body and "+++" not in body:
        return
    top = _AT_THE_TOP.match(body)
    found = top or _FURTHER_DOWN.search(body)
    fault = found and _fault(body, found)
    if not found or not fault:
        return
    location = Location(file, *line_and_column(body, found.start("marks")), len(found["marks"]))
    message = f"this looks like front matter, but {fault}, so it is shown as text"
    advice = "put YAML between two lines of `---`, the first of them on line 1"
    make_finding = codes.MISPLACED_FRONT_MATTER.at if top else codes.MISPLACED_FRONT_MATTER.suggestion
    report(make_finding(location, message, advice))


def _fault(body: str, found: re.Match[str]) -> str | None:
    """Say why a block is no front matter. None if it is not meant to be."""
    start = found.start("keys")
    end = _END.search(body, start)
    if found["marks"] == "+++":
        return "it is TOML" if end else None
    block = body[start : end.start()] if end else body[start:].partition("\n\n")[0]
    *_, (_, fence) = with_fences(body[:start].split("\n"))
    if fence is not None or not _is_metadata(block):
        return None
    if found.start("marks"):
        return "it does not start the file" if end else None
    return "its lines of dashes are not exactly `---`" if end else "it has no closing `---`"


def _is_metadata(block: str) -> bool:
    """Tell whether a text is a mapping. A line of prose such as `Note: wet paint` starts with a capital."""
    try:
        value = parse_yaml(block, "").value
    except FindingError:
        return False
    return isinstance(value, dict) and (len(value) > 1 or not block.lstrip()[0].isupper())
