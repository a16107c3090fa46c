"""What a table says of one feature in one browser."""

import re
from collections.abc import Callable

from docbuild.compat.model import Browser, Statement

_UNSHIPPED = ("beta", "nightly", "planned")


def _is_unqualified(statement: Statement) -> bool:
    limited = statement.partial_implementation or statement.flags or statement.version_removed
    return bool(statement.version_added) and not (limited or statement.prefix or statement.alternative_name)


_PREFERENCES: tuple[Callable[[Statement], object], ...] = (
    lambda each: _is_unqualified(each) and not (each.notes or each.impl_url),
    _is_unqualified,
    lambda each: not each.version_removed and (each.prefix or each.alternative_name),
    lambda each: not each.version_removed and each.partial_implementation,
    lambda each: not each.version_removed and each.flags,
    lambda each: each.version_removed,
)


def winner(statements: list[Statement]) -> Statement:
    """The statement that the cell stands for."""
    return next((each for prefers in _PREFERENCES for each in statements if prefers(each)), statements[0])


def support_class(statement: Statement, browser: Browser) -> str:
    added = statement.version_added
    if statement.partial_implementation:
        return "removed" if statement.version_removed else "partial"
    if added is None:
        return "unknown"
    release = browser.releases.get(str(added))
    if added == "preview" or (release and release.status in _UNSHIPPED):
        return "preview"
    if added and statement.version_removed:
        return "removed"
    return "yes" if added and not statement.flags else "no"


def label(statement: Statement, browser: Browser) -> str:
    added = statement.version_added
    if not added:
        return "?" if added is None else "No"
    last = statement.version_last or _release_before(statement.version_removed, browser)
    if isinstance(last, str) and added != "preview":
        return f"{'?' if added is True else version_label(added, browser)}–{version_label(last, browser)}"
    if added is True:
        return {"yes": "Yes", "partial": "Partial"}.get(support_class(statement, browser), "No")
    return version_label(added, browser)


def version_label(version: str, browser: Browser) -> str:
    return browser.preview_name if version == "preview" else re.sub(r"(\.0)+$", "", version.removeprefix("≤"))


def marks(statements: list[Statement]) -> list[str]:
    best = winner(statements)
    present = {
        "prefix": best.prefix,
        "notes": (best.notes or best.impl_url) and not (best.version_removed or best.partial_implementation),
        "altname": best.alternative_name,
        "flag": best.flags,
        "more": len(statements) > 1,
    }
    return [name for name, applies in present.items() if applies]


def _release_before(version: str | bool | None, browser: Browser) -> str | bool | None:
    if version not in browser.releases:
        return version
    order = sorted(browser.releases, key=lambda name: [int(number) for number in re.findall(r"\d{1,9}", name)])
    return order[max(order.index(str(version)) - 1, 0)]
