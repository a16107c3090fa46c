"""Decide what a table says of one feature in one browser."""

from docbuild.compat.model import Statement
from docbuild.compat.versions import PREVIEW, RANGED, Platform

SUPPORT_CLASSES = ("yes", "partial", "preview", "no", "removed", "unknown")


def winner(statements: list[Statement]) -> Statement:
    """Pick the statement that the cell stands for: the first of those with the best rank."""
    return min(statements, key=_rank)


def _rank(statement: Statement) -> int:
    """Rank a statement as MDN does. The lowest is the one most worth showing."""
    if statement.version_removed:
        return 5
    if statement.version_added and not statement.is_qualified:
        return 1 if statement.notes or statement.impl_url else 0
    if statement.prefix or statement.alternative_name:
        return 2
    if statement.partial_implementation:
        return 3
    if statement.flags:
        return 4
    return 6


def support_class(statement: Statement, platform: Platform) -> str:
    """Give the one of `SUPPORT_CLASSES` that describes the statement."""
    added = statement.version_added
    if statement.partial_implementation:
        return "removed" if statement.version_removed else "partial"
    if added is None:
        return "unknown"
    if platform.is_upcoming(added):
        return "preview"
    if added and statement.version_removed:
        return "removed"
    return "yes" if added and not statement.flags else "no"


def short_label(statement: Statement, platform: Platform) -> str:
    """Put the statement in one word or range of releases, as MDN does."""
    added = statement.version_added
    last = statement.version_last
    if not added:
        return "?" if added is None else "No"
    first = "?" if added is True else platform.label(added).removeprefix(RANGED)
    if isinstance(last, str) and added != PREVIEW:
        return f"{first}–{platform.label(last).removeprefix(RANGED)}"
    if added is True:
        return {"yes": "Yes", "partial": "Partial"}.get(support_class(statement, platform), "No")
    return first


def marks(shown: Statement, statement_count: int) -> list[str]:
    """Name what qualifies the shown statement, for the cell's `data-marks`."""
    names = []
    if shown.prefix:
        names.append("prefix")
    if (shown.notes or shown.impl_url) and not (shown.version_removed or shown.partial_implementation):
        names.append("notes")
    if shown.alternative_name:
        names.append("altname")
    if shown.flags:
        names.append("flag")
    if statement_count > 1:
        names.append("more")
    return names


def in_history_order(statements: list[Statement]) -> list[Statement]:
    """Sort statements for a cell's history: the plain name first and then each other name, each oldest first."""
    oldest_first = statements[::-1]
    return sorted(oldest_first, key=lambda statement: (statement.alternative_name, statement.prefix))
