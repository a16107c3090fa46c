"""Find what changed between two versions of compatibility data."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from msgspec.structs import replace

from docbuild.compat import cells
from docbuild.compat.baseline import LEVEL_NAMES, baseline_of, has_baseline
from docbuild.compat.columns import chosen_columns
from docbuild.compat.model import Feature, Statement, as_list
from docbuild.compat.stack import SourceStack
from docbuild.compat.targets import target_verdict
from docbuild.compat.usage import CompatUsage
from docbuild.compat.versions import PREVIEW, Platform
from docbuild.links.embeds import EVERY_FEATURE
from docbuild.project.config.compat import CompatSettings

_NO_SUPPORT = "no support"
_TARGET_VERDICTS = {"yes": "met", "no": "missed", "unknown": "not known to be met", "": "none applies"}


class Difference(NamedTuple):
    """One thing that is different about a feature."""

    # A browser's name, `Baseline`, `Targets` or `Status`.
    subject: str
    # Empty where there is nothing to compare with.
    before: str
    after: str


class FeatureChange(NamedTuple):
    id: str
    kind: Literal["added", "removed", "changed"]
    # For an added feature, these say where it works.
    differences: list[Difference]


def used_ids(usages: Iterable[CompatUsage], stacks: Iterable[SourceStack]) -> set[str]:
    """Collect the ids that pages use. A table or an overview uses all that is below its id, in either version."""
    ids: set[str] = set()
    branches: set[str] = set()
    for usage in usages:
        ids.update(usage.mentions)
        branches.update(usage.subjects, usage.tables, usage.prefixes)
    for stack in stacks:
        for branch in branches:
            if branch == EVERY_FEATURE:
                ids.update(stack.ids())
            elif top := stack.find(branch):
                ids.update([top.id], stack.ids(top.path))
    return ids


def compare(
    ids: Iterable[str], old: SourceStack, new: SourceStack, settings: CompatSettings
) -> list[FeatureChange]:
    """List the features that differ in what their tables show, in the order of their ids."""
    changes = []
    for feature_id in sorted(ids, key=lambda feature_id: feature_id.split(".")):
        before = old.find(feature_id)
        after = new.find(feature_id)
        was_there = before is not None and before.record is not None
        if after is None or after.record is None:
            if was_there:
                changes.append(FeatureChange(feature_id, "removed", []))
        elif before is None or not was_there:
            changes.append(FeatureChange(feature_id, "added", list(_first_support(after, new, settings))))
        elif differences := list(_differences(before, after, old, new, settings)):
            changes.append(FeatureChange(feature_id, "changed", differences))
    return changes


def _first_support(feature: Feature, stack: SourceStack, settings: CompatSettings) -> Iterator[Difference]:
    for platform in chosen_columns(settings.columns, [feature], stack):
        support = _describe_support(feature.statements(platform.id), platform)
        if support != _NO_SUPPORT:
            yield Difference(platform.browser.name, "", support)


def _differences(
    before: Feature, after: Feature, old: SourceStack, new: SourceStack, settings: CompatSettings
) -> Iterator[Difference]:
    old_facts = _facts(before, old, settings)
    for subject, fact in _facts(after, new, settings).items():
        if fact != old_facts[subject]:
            yield Difference(subject, old_facts[subject], fact)

    columns = [*chosen_columns(settings.columns, [after], new), *chosen_columns(settings.columns, [before], old)]
    for browser in dict.fromkeys(platform.id for platform in columns):
        old_statements = before.statements(browser)
        new_statements = after.statements(browser)
        old_support = _describe_support(old_statements, old.platform(browser))
        new_support = _describe_support(new_statements, new.platform(browser))
        name = (new if browser in new.browsers else old).platform(browser).browser.name
        if old_support != new_support:
            yield Difference(name, old_support, new_support)
        elif _notes(old_statements) != _notes(new_statements):
            yield Difference(name, "", "notes changed")
        elif _history(old_statements) != _history(new_statements):
            yield Difference(name, "", "history changed")


def _facts(feature: Feature, stack: SourceStack, settings: CompatSettings) -> dict[str, str]:
    """Describe what holds for the feature as a whole, by subject."""
    baseline = "none"
    if settings.baseline and has_baseline(feature, stack):
        baseline = LEVEL_NAMES[baseline_of(feature, stack, settings.date or stack.date).level]
    statuses = ", ".join(feature.status.names).replace("nonStandard", "non-standard")
    return {
        "Baseline": baseline,
        "Targets": _TARGET_VERDICTS[target_verdict(feature, stack, settings)],
        "Status": statuses or "stable",
    }


def _describe_support(statements: list[Statement], platform: Platform) -> str:
    """Put in words what a cell shows."""
    shown = cells.winner(statements)
    added = shown.version_added
    if not added:
        return "unknown" if added is None else _NO_SUPPORT
    words = "partial support" if shown.partial_implementation else "supported"
    if added == PREVIEW:
        words += f" in {platform.label(PREVIEW)}"
    elif isinstance(added, str):
        words += f" from {platform.label(added)}"
        if platform.is_upcoming(added):
            words += " (not shipped yet)"
    if shown.prefix:
        words += f" with the prefix {shown.prefix}"
    if shown.alternative_name:
        words += f" as {shown.alternative_name}"
    if shown.flags:
        words += " behind a flag"
    removed = shown.version_removed
    if isinstance(removed, str):
        verb = "to be removed" if platform.is_upcoming(removed) else "removed"
        words += f", {verb} in {platform.label(removed)}"
    elif removed:
        words += ", later removed"
    return words


def _notes(statements: list[Statement]) -> set[str]:
    return {note for statement in statements for note in (*as_list(statement.notes), *as_list(statement.impl_url))}


def _history(statements: list[Statement]) -> list[Statement]:
    """Give the statements without their notes, and without what is worked out from the list of releases."""
    return [replace(statement, notes=[], impl_url=[], version_last=None) for statement in statements]
