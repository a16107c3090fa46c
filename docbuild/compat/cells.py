"""What a table says of one feature in one browser."""

from collections.abc import Callable

from docbuild.compat.model import Statement
from docbuild.compat.versions import PREVIEW, RANGED, Platform


def _is_plain(statement: Statement) -> bool:
    return bool(statement.version_added) and not (statement.is_qualified or statement.version_removed)


_PREFERENCES: tuple[Callable[[Statement], object], ...] = (
    lambda each: _is_plain(each) and not (each.notes or each.impl_url),
    _is_plain,
    lambda each: not each.version_removed and (each.prefix or each.alternative_name),
    lambda each: not each.version_removed and each.partial_implementation,
    lambda each: not each.version_removed and each.flags,
    lambda each: each.version_removed,
)


def winner(statements: list[Statement]) -> Statement:
    """The statement that the cell stands for."""
    return next((each for prefers in _PREFERENCES for each in statements if prefers(each)), statements[0])


def support_class(statement: Statement, platform: Platform) -> str:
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
    """The statement in one word or range, as MDN has it."""
    added, last = statement.version_added, statement.version_last
    if not added:
        return "?" if added is None else "No"
    first = "?" if added is True else platform.label(added).removeprefix(RANGED)
    if isinstance(last, str) and added != PREVIEW:
        return f"{first}–{platform.label(last).removeprefix(RANGED)}"
    return (
        {"yes": "Yes", "partial": "Partial"}.get(support_class(statement, platform), "No")
        if added is True
        else first
    )


def marks(best: Statement, count: int) -> list[str]:
    present = {
        "prefix": best.prefix,
        "notes": (best.notes or best.impl_url) and not (best.version_removed or best.partial_implementation),
        "altname": best.alternative_name,
        "flag": best.flags,
        "more": count > 1,
    }
    return [name for name, applies in present.items() if applies]


def in_history_order(statements: list[Statement]) -> list[Statement]:
    """The plain name first and then each other name, each from oldest to newest."""
    oldest_first = statements[::-1]
    return sorted(oldest_first, key=lambda each: (each.alternative_name, each.prefix))
