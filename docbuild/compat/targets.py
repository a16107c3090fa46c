"""Judge features by the site's targets: the oldest releases, or the Baseline level, that it is written for."""

from collections.abc import Sequence

from docbuild.compat.availability import SupportVerdict, coverage
from docbuild.compat.baseline import baseline_of, has_baseline
from docbuild.compat.columns import default_columns, named_browsers
from docbuild.compat.model import Feature
from docbuild.compat.stack import SourceStack
from docbuild.compat.versions import RANGED
from docbuild.compat.view import Baseline, BrowserTarget
from docbuild.project.config.compat import NEWLY_AVAILABLE, WIDELY_AVAILABLE, CompatSettings


def judge_targets(
    top: Feature, features: Sequence[Feature], stack: SourceStack, settings: CompatSettings
) -> tuple[list[BrowserTarget], int]:
    """Judge `top` by each target that applies, and count the sub-features that miss any.

    `features` are the rows of its table.
    """
    targets = []
    off_target = set()
    for name, version, verdicts in _verdicts(top, features, stack, settings):
        # With no record of its own, a feature is covered where all its rows are.
        own_verdict = verdicts[0] if top.record else min(verdicts)
        targets.append(BrowserTarget(name, version, own_verdict.name.lower()))
        for part, verdict in zip(features[1:], verdicts[1:], strict=True):
            if verdict is not SupportVerdict.YES:
                off_target.add(part.path)
    return targets, len(off_target)


def target_verdict(feature: Feature, stack: SourceStack, settings: CompatSettings) -> str:
    """Give the worst verdict of one feature: `yes`, `unknown` or `no`. It is empty if no target applies."""
    verdicts = [verdicts[0] for _, _, verdicts in _verdicts(feature, [feature], stack, settings)]
    return min(verdicts).name.lower() if verdicts else ""


def _verdicts(
    top: Feature, features: Sequence[Feature], stack: SourceStack, settings: CompatSettings
) -> list[tuple[str, str, list[SupportVerdict]]]:
    """List the name and version of each target that applies, with its verdict on each of the features."""
    judged = []
    if settings.baseline_target and has_baseline(features[0], stack):
        statuses = [baseline_of(feature, stack, settings.date or stack.date) for feature in features]
        verdicts = [_meets_baseline(status, settings.baseline_target) for status in statuses]
        judged.append(("Baseline", settings.baseline_target, verdicts))
    if not settings.targets:
        return judged
    # A database says nothing about a CSS property, but a platform that only this record leaves out does count.
    relevant = named_browsers([*features, *stack.lineage(top)])
    relevant.update(platform.id for platform in default_columns(features, stack))
    for name, version in settings.targets.items():
        if name in relevant:
            platform = stack.platform(name)
            verdicts = [coverage(feature.statements(name), platform, version) for feature in features]
            judged.append((platform.browser.name, version, verdicts))
    return judged


def _meets_baseline(status: Baseline, target: str) -> SupportVerdict:
    """`target` is a level, or the year by whose end a feature must have been in every core browser."""
    if status.level == "limited":
        return SupportVerdict.NO
    if target == NEWLY_AVAILABLE:
        return SupportVerdict.YES
    if target == WIDELY_AVAILABLE:
        return SupportVerdict.YES if status.level == "high" else SupportVerdict.NO
    year = status.low_date.removeprefix(RANGED)[:4]
    if year and year <= target:
        return SupportVerdict.YES
    # With `≤`, or with no date at all, the feature may be older than the data can tell.
    return SupportVerdict.NO if status.low_date[:1].isdecimal() else SupportVerdict.UNKNOWN
