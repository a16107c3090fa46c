"""`x-compat`, which says how a property of contentType `compat` is drawn."""

from typing import Any

from docbuild.diagnostics.finding import Location
from docbuild.formats.pointer import ValuePath
from docbuild.links.embeds import BADGE_STATUSES, OVERVIEW_ROWS, CompatBadge, CompatOverview, CompatTable, Embed

# The further options of each value of `as`.
_OPTIONS = {"table": ("depth", "columns"), "badge": ("status",), "overview": ("depth", "columns", "rows")}
_CHOICES = {"as": tuple(_OPTIONS), "status": BADGE_STATUSES, "rows": OVERVIEW_ROWS}


def find_fault(options: Any) -> tuple[ValuePath, str] | None:
    """Give the path within `x-compat` and the message of its first fault, if it has one."""
    if not isinstance(options, dict):
        return (), "`x-compat` must be a mapping"
    for key, choices in _CHOICES.items():
        if key in options and options[key] not in choices:
            return (key,), f"`{key}` must be one of {', '.join(choices)}"
    form = options.get("as", "table")
    for key in options:
        if key != "as" and key not in _OPTIONS[form]:
            return (key,), f"the options of a compatibility {form} are {', '.join(_OPTIONS[form])}"
    depth = options.get("depth", 0)
    if type(depth) is not int or depth < 0:
        return ("depth",), "`depth` must be a whole number from 0"
    columns = options.get("columns", [])
    if not isinstance(columns, list) or not all(isinstance(column, str) for column in columns):
        return ("columns",), "`columns` must be a list of strings"
    return None


def embed_of_property(value: str, location: Location, options: Any) -> Embed:
    """Make the placeholder for a property's value. `options` are its `x-compat`, or None."""
    if find_fault(options):
        # Only DocFX's dialect of schemas refuses faulty options.
        options = {}
    form = options.get("as")
    depth = options.get("depth")
    columns = tuple(options.get("columns", ()))
    if form == "badge":
        return CompatBadge(value, location, is_property=True, status=options.get("status", ""))
    if form == "overview":
        rows = options.get("rows", "")
        return CompatOverview(value, location, is_property=True, depth=depth, columns=columns, rows=rows)
    return CompatTable(value, location, is_property=True, depth=depth, columns=columns)
