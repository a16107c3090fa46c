"""From which release on a feature has worked without a break."""

from enum import IntEnum

from docbuild.compat.model import Statement
from docbuild.compat.versions import RANGED, Platform, VersionKey, version_key


class Verdict(IntEnum):
    NO = 0
    UNKNOWN = 1
    YES = 2


def verdict(statements: list[Statement], release: VersionKey) -> Verdict:
    return max(_verdict_of(statement, release) for statement in statements)


def _verdict_of(statement: Statement, release: VersionKey) -> Verdict:
    added, removed = statement.version_added, statement.version_removed
    if added is False or (isinstance(removed, str) and release >= version_key(removed)):
        return Verdict.NO
    if not isinstance(added, str):
        return Verdict.NO if statement.is_qualified else Verdict.UNKNOWN
    if release < version_key(added):
        return Verdict.UNKNOWN if added.startswith(RANGED) else Verdict.NO
    if release > version_key(added) and (removed is True or str(removed).startswith(RANGED)):
        return Verdict.UNKNOWN
    return Verdict.NO if statement.is_qualified else Verdict.YES


def start_of_support(statements: list[Statement], platform: Platform) -> tuple[int, bool] | None:
    """The position of the first release of the run that reaches the current one, and whether it may be earlier."""
    if platform.current < 0:
        return None
    added = statements[0].version_added
    # Most are one release and nothing else.
    if isinstance(added, str) and added in platform.browser.releases and statements == [Statement(added)]:
        return (platform.position(added), False) if platform.position(added) <= platform.current else None
    # The verdict can change only at these releases.
    named = (version for each in statements for version in (each.version_added, each.version_removed))
    turns = {0}.union(
        *({at, at + 1} for at in (platform.position(each) for each in named if isinstance(each, str)))
    )
    start = None
    for position in sorted((turn for turn in turns if turn <= platform.current), reverse=True):
        found = verdict(statements, version_key(platform.versions[position]))
        if found is not Verdict.YES:
            return None if start is None else (start, found is Verdict.UNKNOWN)
        start = position
    return 0, False


def coverage(statements: list[Statement], platform: Platform, target: str) -> Verdict:
    """The worst verdict from `target` up to the current release."""
    later = platform.versions[platform.position(target) : platform.current + 1]
    # Without a list of releases, a removal is the only later one that is known.
    removals = [] if platform.versions else [each.version_removed for each in statements]
    releases = [version_key(version) for version in (target, *later, *removals) if isinstance(version, str)]
    return min(verdict(statements, release) for release in releases if release >= version_key(target))
