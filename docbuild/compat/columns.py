"""Which browsers a table shows."""

from collections.abc import Sequence

from docbuild.compat.model import Feature
from docbuild.compat.stack import Stack
from docbuild.compat.versions import Platform

_ALWAYS_SHOWN = frozenset((
    "chrome", "edge", "firefox", "opera", "safari", "chrome_android", "firefox_android", "opera_android",
    "safari_ios", "samsunginternet_android", "webview_android", "webview_ios",
))  # fmt: skip
_RUNTIMES = frozenset(("bun", "deno", "nodejs"))
_NEVER_SHOWN = frozenset(("ie", "oculus"))
_TYPE_ORDER = {"desktop": 0, "mobile": 1, "server": 2}


def named_browsers(features: Sequence[Feature]) -> set[str]:
    return {name for feature in features if feature.record for name in feature.record.support}


def default_columns(features: Sequence[Feature], stack: Stack) -> list[Platform]:
    """Old data and a product's own platforms are shown wherever a row names them; today's web, by MDN's rules."""
    top, named = features[0], named_browsers(features)
    ids = set(named)
    if not top.is_old and not named.isdisjoint(_ALWAYS_SHOWN):
        runtimes = stack.browsers.keys() if top.path[0] == "javascript" else named_browsers([top])
        ids = (named - _NEVER_SHOWN - _RUNTIMES) | (stack.browsers.keys() & _ALWAYS_SHOWN) | (runtimes & _RUNTIMES)
        if top.path[0] == "webextensions":
            ids = {name for name in ids if stack.platform(name).browser.accepts_webextensions}
    return sorted(map(stack.platform, ids), key=_position)


def chosen_columns(names: Sequence[str], features: Sequence[Feature], stack: Stack) -> list[Platform]:
    """`names` are browsers and types of browser. Those that say nothing about these features are left out."""
    usual = default_columns(features, stack)
    possible = named_browsers(features) | {platform.id for platform in usual}
    chosen = [
        platform
        for name in names
        for platform in (
            [stack.platform(name)] if name in possible else [each for each in usual if each.browser.type == name]
        )
    ]
    return list(dict.fromkeys(chosen)) or usual


def _position(platform: Platform) -> tuple[int, str, str]:
    return _TYPE_ORDER.get(platform.browser.type, len(_TYPE_ORDER)), platform.browser.type, platform.id
