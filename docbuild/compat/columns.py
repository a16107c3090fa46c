"""Choose the browsers that a table shows."""

from collections.abc import Sequence

from docbuild.compat.model import Feature
from docbuild.compat.stack import SourceStack
from docbuild.compat.versions import Platform

_ALWAYS_SHOWN = frozenset((
    "chrome", "edge", "firefox", "opera", "safari", "chrome_android", "firefox_android", "opera_android",
    "safari_ios", "samsunginternet_android", "webview_android", "webview_ios",
))  # fmt: skip
_RUNTIMES = frozenset(("bun", "deno", "nodejs"))
_NEVER_SHOWN = frozenset(("ie", "oculus"))
_TYPE_ORDER = {"desktop": 0, "mobile": 1, "server": 2}


def named_browsers(features: Sequence[Feature]) -> set[str]:
    """Collect the ids of the browsers that any of the features has a statement for."""
    return {name for feature in features if feature.record for name in feature.record.support}


def default_columns(features: Sequence[Feature], stack: SourceStack) -> list[Platform]:
    """Choose the columns for a table whose author chose none.

    Today's web follows MDN's rules. Old data and a product's own platforms show whatever a row names.
    """
    names = named_browsers(features)
    if not features[0].is_old and not names.isdisjoint(_ALWAYS_SHOWN):
        names = _mdn_columns(features[0], names, stack)
    return sorted(map(stack.platform, names), key=_column_order)


def chosen_columns(names: Sequence[str], features: Sequence[Feature], stack: SourceStack) -> list[Platform]:
    """Turn browser ids and types of browser into columns, less those that say nothing about these features."""
    defaults = default_columns(features, stack)
    possible = named_browsers(features) | {platform.id for platform in defaults}
    chosen: list[Platform] = []
    for name in names:
        if name in possible:
            chosen.append(stack.platform(name))
        else:
            chosen.extend(platform for platform in defaults if platform.browser.type == name)
    return list(dict.fromkeys(chosen)) or defaults


def _mdn_columns(top: Feature, named: set[str], stack: SourceStack) -> set[str]:
    category = top.path[0]
    names = named - _NEVER_SHOWN - _RUNTIMES
    names |= stack.browsers.keys() & _ALWAYS_SHOWN
    if category == "javascript":
        names |= stack.browsers.keys() & _RUNTIMES
    else:
        names |= named_browsers([top]) & _RUNTIMES
    if category == "webextensions":
        return {name for name in names if stack.platform(name).browser.accepts_webextensions}
    return names


def _column_order(platform: Platform) -> tuple[int, str, str]:
    return _TYPE_ORDER.get(platform.browser.type, len(_TYPE_ORDER)), platform.browser.type, platform.id
