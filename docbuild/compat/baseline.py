"""Baseline: whether a feature works in all the core browsers, and since when."""

import calendar
import re

from docbuild.compat.availability import SupportStart, start_of_support
from docbuild.compat.model import CORE_BROWSERS, Feature
from docbuild.compat.stack import SourceStack
from docbuild.compat.versions import RANGED, Platform
from docbuild.compat.view import Baseline
from docbuild.project.config.compat import NEWLY_AVAILABLE, WIDELY_AVAILABLE

LEVEL_NAMES = {"high": WIDELY_AVAILABLE, "low": NEWLY_AVAILABLE, "limited": "limited availability"}
_MONTHS_TO_WIDELY = 30


def has_baseline(feature: Feature, stack: SourceStack) -> bool:
    """Tell whether Baseline can be computed for the feature.

    Old data lacks the dates, and Baseline says nothing of extensions or of a product's own platforms.
    """
    if not feature.record or feature.is_old or feature.path[0] == "webextensions":
        return False
    has_releases = all(stack.platform(name).versions for name in CORE_BROWSERS)
    return has_releases and not feature.record.support.keys().isdisjoint(CORE_BROWSERS)


def baseline_of(feature: Feature, stack: SourceStack, today: str) -> Baseline:
    """Compute the feature's status on the day `today`. It works only where the features above it work too."""
    lineage = stack.lineage(feature)
    support: dict[str, str] = {}
    # The release date of every start, and whether the start is exact.
    dates: list[tuple[str, bool]] = []
    for platform in map(stack.platform, CORE_BROWSERS):
        starts = _starts(lineage, platform)
        if not starts:
            continue
        # Of two starts on one release or one day, the exact one sorts last, and so counts.
        latest = max(starts)
        support[platform.id] = _with_range_mark(platform.versions[latest.position], latest.is_exact)
        for start in starts:
            release = platform.browser.releases[platform.versions[start.position]]
            dates.append((release.release_date, start.is_exact))

    deprecated = any(member.status.deprecated for member in lineage)
    if deprecated or len(support) < len(CORE_BROWSERS):
        return Baseline("limited", support, deprecated=deprecated)
    low_date, is_exact = max(dates)
    high_date = _months_later(low_date, _MONTHS_TO_WIDELY)
    if high_date and high_date <= today:
        return Baseline(
            "high", support, _with_range_mark(low_date, is_exact), _with_range_mark(high_date, is_exact)
        )
    return Baseline("low", support, _with_range_mark(low_date, is_exact))


def _starts(lineage: list[Feature], platform: Platform) -> list[SupportStart]:
    """List where the support of each feature starts. The list is empty if the platform lacks any of them."""
    starts = []
    for feature in lineage:
        start = start_of_support(feature.statements(platform.id), platform)
        if start is None:
            return []
        starts.append(start)
    return starts


def _with_range_mark(value: str, is_exact: bool) -> str:
    return value if is_exact or not value else RANGED + value


def _months_later(date: str, months: int) -> str:
    parts = re.fullmatch(r"([1-8][0-9]{3})-([0-9]{2})-([0-9]{2})", date)
    if not parts:
        return ""
    year, month, day = map(int, parts.groups())
    year, month_from_zero = divmod(year * 12 + month - 1 + months, 12)
    month = month_from_zero + 1
    days_in_month = calendar.monthrange(year, month)[1]
    return f"{year}-{month:02}-{min(day, days_in_month):02}"
