"""Put a feature's table together."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape

from msgspec.structs import replace

from docbuild.compat import baseline, cells
from docbuild.compat.availability import Verdict, coverage
from docbuild.compat.columns import chosen_columns, default_columns, named_browsers
from docbuild.compat.model import CORE_BROWSERS, Feature, Statement, Status, as_list
from docbuild.compat.notes import bug_link, is_safe_address, sanitise
from docbuild.compat.stack import Stack
from docbuild.compat.versions import Platform
from docbuild.compat.view import Baseline, Cell, Column, Period, Row, Table, Target
from docbuild.project.config.compat import CompatSettings
from docbuild.system.serialization import Html

_CLASSES = ("yes", "partial", "preview", "no", "removed", "unknown")


def make_table(top: Feature, stack: Stack, settings: CompatSettings) -> Table | None:
    """None if neither the feature nor a child of it has a record."""
    first = 0 if top.record else -1
    placed = list(_rows(top, first, stack, settings.depth))
    if not placed:
        return None
    features = [feature for feature, _ in placed]
    platforms = chosen_columns(settings.columns, features, stack)
    notes: dict[Html, int] = {}
    rows = [_row(feature, depth, feature is top, platforms, notes) for feature, depth in placed]
    _count_parts(rows)
    used = {cell.shown.support for row in rows for cell in row.cells}
    shown = {feature.path for feature in features}
    status, gaps, varies = _baseline(top, features, stack, settings)
    targets, parts_off_target = _targets(top, features, stack, settings)
    return Table(
        id=top.id,
        columns=[_column(platform) for platform in platforms],
        rows=rows,
        notes=list(notes),
        classes=[name for name in _CLASSES if name in used],
        omitted=[feature.id for feature in stack.descendants(top.path) if feature.path not in shown],
        baseline=status,
        baseline_gaps=gaps,
        baseline_varies=varies,
        targets=targets,
        parts_off_target=parts_off_target,
    )


def _rows(feature: Feature, depth: int, stack: Stack, deepest: int | None) -> Iterator[tuple[Feature, int]]:
    if feature.record:
        yield feature, depth
    for child in stack.children(feature.path) if deepest is None or depth < deepest else ():
        if child.record:
            yield from _rows(child, depth + 1, stack, deepest)


def _column(platform: Platform) -> Column:
    current = platform.label(platform.versions[platform.current]) if platform.current >= 0 else ""
    return Column(platform.id, platform.browser.name, platform.browser.type, current, platform.browser.pref_url)


def _row(feature: Feature, depth: int, is_top: bool, platforms: Sequence[Platform], notes: dict[Html, int]) -> Row:
    record = feature.record
    assert record is not None
    status = record.status or Status()
    flagged = {
        "experimental": status.experimental,
        "deprecated": status.deprecated,
        "nonStandard": not status.standard_track,
    }
    key = ".".join(feature.path[-2 if depth > 1 else -1 :])
    return Row(
        id=feature.id,
        caption=sanitise(record.description or f"<code>{escape(key)}</code>"),
        depth=depth,
        url=record.mdn_url if not is_top and is_safe_address(record.mdn_url) else "",
        statuses=[name for name, applies in flagged.items() if applies],
        cells=[_cell(feature.statements(platform.id), platform, notes) for platform in platforms],
    )


def _cell(statements: list[Statement], platform: Platform, notes: dict[Html, int]) -> Cell:
    if len(statements) == 1 and statements[0] == Statement(statements[0].version_added):
        return _plain_cell(statements[0].version_added, platform)
    return _any_cell(statements, platform, notes)


@lru_cache(maxsize=8192)
def _plain_cell(added: str | bool | None, platform: Platform) -> Cell:
    """Nine cells in ten say only from which release on."""
    return _any_cell([Statement(added)], platform, {})


def _any_cell(statements: list[Statement], platform: Platform, notes: dict[Html, int]) -> Cell:
    best = statements[0] if len(statements) == 1 else cells.winner(statements)
    shown = _period(best, platform, notes)
    has_detail = len(statements) > 1 or best.prefix or best.alternative_name or best.flags
    history = [_period(each, platform, notes) for each in cells.in_history_order(statements)] if has_detail else []
    return Cell(platform.id, shown, cells.marks(best, len(statements)), history)


def _period(statement: Statement, platform: Platform, notes: dict[Html, int]) -> Period:
    added, removed = statement.version_added, statement.version_removed
    release = platform.release(added)
    texts = [*as_list(statement.notes), *map(bug_link, as_list(statement.impl_url))]
    return Period(
        support=cells.support_class(statement, platform),
        label=cells.short_label(statement, platform),
        added=platform.label(added) if isinstance(added, str) else "",
        date=release.release_date if release else "",
        release_notes=release.release_notes if release and is_safe_address(release.release_notes) else "",
        removed=platform.label(removed) if isinstance(removed, str) else "",
        removal_is_upcoming=bool(removed) and platform.is_upcoming(removed),
        statement=statement,
        notes=list(dict.fromkeys(notes.setdefault(sanitise(text), len(notes) + 1) for text in texts)),
    )


def _count_parts(rows: list[Row]) -> None:
    """A parent that is supported may lack many of its parts."""
    children = [
        row for row in rows[1:] if row.depth == 1 and not {"deprecated", "nonStandard"}.intersection(row.statuses)
    ]
    if any(row.depth == 0 for row in rows[1:]):
        return
    for column, cell in enumerate(rows[0].cells):
        supported = sum(child.cells[column].shown.support == "yes" for child in children)
        if cell.shown.support == "yes" and supported < len(children):
            rows[0].cells[column] = replace(cell, parts=(supported, len(children)))


def _baseline(
    top: Feature, features: list[Feature], stack: Stack, settings: CompatSettings
) -> tuple[Baseline | None, list[str], bool]:
    if not (settings.baseline and baseline.applies(top, stack)):
        return None, [], False
    today = settings.date or stack.date
    status = baseline.baseline_of(top, stack, today)
    gaps = [stack.platform(name).browser.name for name in CORE_BROWSERS if name not in status.support]
    # A part is never more widely available than its whole.
    levels = (baseline.baseline_of(part, stack, today).level for part in features[1:] if status.level != "limited")
    return status, gaps, any(level != status.level for level in levels)


def _targets(
    top: Feature, features: list[Feature], stack: Stack, settings: CompatSettings
) -> tuple[list[Target], int]:
    """With no record of its own, a feature is covered where all its rows are."""
    if not settings.targets:
        return [], 0
    # A database says nothing about a CSS property, but a platform that only this record leaves out does count.
    relevant = named_browsers([*features, *stack.lineage(top)]) | {
        each.id for each in default_columns(features, stack)
    }
    wanted = [(stack.platform(name), version) for name, version in settings.targets.items() if name in relevant]
    verdicts = [
        [coverage(each.statements(platform.id), platform, version) for platform, version in wanted]
        for each in features
    ]
    own = verdicts[0] if top.record else [min(column) for column in zip(*verdicts, strict=True)]
    targets = [
        Target(platform.browser.name, version, found.name.lower())
        for (platform, version), found in zip(wanted, own, strict=True)
    ]
    return targets, sum(any(found is not Verdict.YES for found in row) for row in verdicts[1:])
