"""Work out in which releases of a browser a feature works."""

from enum import IntEnum
from typing import NamedTuple

from docbuild.compat.model import Statement
from docbuild.compat.versions import RANGED, Platform, VersionKey, version_key


class SupportVerdict(IntEnum):
    """Whether a feature works in a release, ordered from worst to best."""

    NO = 0
    UNKNOWN = 1
    YES = 2


class SupportStart(NamedTuple):
    """The release from which a feature has worked without a break."""

    # An index into the platform's `versions`.
    position: int
    # False if the feature may have worked earlier, which `≤` marks.
    is_exact: bool


def start_of_support(statements: list[Statement], platform: Platform) -> SupportStart | None:
    """Find since when the feature has worked without a break. None if the current release lacks it."""
    if platform.current < 0:
        return None
    added = statements[0].version_added
    # Most records give one release and nothing else.
    if isinstance(added, str) and added in platform.browser.releases and statements == [Statement(added)]:
        position = platform.position(added)
        return SupportStart(position, is_exact=True) if position <= platform.current else None

    start = None
    for position in reversed(_turning_points(statements, platform)):
        verdict = _verdict(statements, version_key(platform.versions[position]))
        if verdict is not SupportVerdict.YES:
            if start is None:
                return None
            return SupportStart(start, is_exact=verdict is SupportVerdict.NO)
        start = position
    return SupportStart(0, is_exact=True)


def coverage(statements: list[Statement], platform: Platform, target: str) -> SupportVerdict:
    """Give the worst verdict of the releases from `target` up to the current one."""
    versions = [target, *platform.versions[platform.position(target) : platform.current + 1]]
    if not platform.versions:
        # Without a list of releases, a removal is the only later release that is known.
        for statement in statements:
            if isinstance(statement.version_removed, str):
                versions.append(statement.version_removed)
    releases = map(version_key, versions)
    return min(_verdict(statements, release) for release in releases if release >= version_key(target))


def _turning_points(statements: list[Statement], platform: Platform) -> list[int]:
    """List the positions of the shipped releases at which the verdict can change, oldest first."""
    positions = {0}
    for statement in statements:
        for version in (statement.version_added, statement.version_removed):
            if isinstance(version, str):
                position = platform.position(version)
                positions.update((position, position + 1))
    return sorted(position for position in positions if position <= platform.current)


def _verdict(statements: list[Statement], release: VersionKey) -> SupportVerdict:
    return max(_verdict_of_statement(statement, release) for statement in statements)


def _verdict_of_statement(statement: Statement, release: VersionKey) -> SupportVerdict:
    added = statement.version_added
    removed = statement.version_removed
    if added is False or (isinstance(removed, str) and release >= version_key(removed)):
        return SupportVerdict.NO
    if not isinstance(added, str):
        return SupportVerdict.NO if statement.is_qualified else SupportVerdict.UNKNOWN
    if release < version_key(added):
        return SupportVerdict.UNKNOWN if added.startswith(RANGED) else SupportVerdict.NO
    removal_is_vague = removed is True or str(removed).startswith(RANGED)
    if release > version_key(added) and removal_is_vague:
        return SupportVerdict.UNKNOWN
    return SupportVerdict.NO if statement.is_qualified else SupportVerdict.YES
