"""Put a feature's table together."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape

from msgspec.structs import replace

from docbuild.compat import cells
from docbuild.compat.availability import SupportVerdict, coverage
from docbuild.compat.baseline import baseline_of, has_baseline
from docbuild.compat.columns import chosen_columns, default_columns, named_browsers
from docbuild.compat.model import CORE_BROWSERS, Feature, Statement, as_list
from docbuild.compat.notes import bug_link, is_safe_url, sanitise
from docbuild.compat.stack import SourceStack
from docbuild.compat.versions import Platform
from docbuild.compat.view import Baseline, BrowserTarget, Cell, Column, Period, Row, Table
from docbuild.project.config.compat import CompatSettings
from docbuild.system.serialization import Html

# The notes of a table, each with its number.
NoteNumbers = dict[Html, int]


def make_table(top: Feature, stack: SourceStack, settings: CompatSettings) -> Table | None:
    """Make the table of `top` and its sub-features. None if neither it nor a child of it has a record."""
    # The children of a mere group are the top rows.
    top_depth = 0 if top.record else -1
    features_with_depth = list(_walk(top, top_depth, stack, settings.depth))
    if not features_with_depth:
        return None
    features = [feature for feature, _ in features_with_depth]
    platforms = chosen_columns(settings.columns, features, stack)
    notes: NoteNumbers = {}
    rows = [_row(feature, depth, feature is top, platforms, notes) for feature, depth in features_with_depth]
    _count_parts(rows)
    used_classes = {cell.shown.support for row in rows for cell in row.cells}
    shown_paths = {feature.path for feature in features}
    status, gaps, varies = _baseline(top, features, stack, settings)
    targets, parts_off_target = _targets(top, features, stack, settings)
    return Table(
        id=top.id,
        columns=[_column(platform) for platform in platforms],
        rows=rows,
        notes=list(notes),
        classes=[name for name in cells.SUPPORT_CLASSES if name in used_classes],
        omitted=[feature.id for feature in stack.descendants(top.path) if feature.path not in shown_paths],
        baseline=status,
        baseline_gaps=gaps,
        baseline_varies=varies,
        targets=targets,
        parts_off_target=parts_off_target,
    )


def _walk(feature: Feature, depth: int, stack: SourceStack, max_depth: int | None) -> Iterator[tuple[Feature, int]]:
    """Yield the features that get a row, each with its depth."""
    if feature.record:
        yield feature, depth
    if max_depth is not None and depth >= max_depth:
        return
    for child in stack.children(feature.path):
        if child.record:
            yield from _walk(child, depth + 1, stack, max_depth)


def _column(platform: Platform) -> Column:
    current = platform.label(platform.versions[platform.current]) if platform.current >= 0 else ""
    return Column(platform.id, platform.browser.name, platform.browser.type, current, platform.browser.pref_url)


def _row(feature: Feature, depth: int, is_top: bool, platforms: Sequence[Platform], notes: NoteNumbers) -> Row:
    record = feature.record
    assert record is not None
    status = feature.status
    statuses = {
        "experimental": status.experimental,
        "deprecated": status.deprecated,
        "nonStandard": not status.standard_track,
    }
    name = ".".join(feature.path[-2:]) if depth > 1 else feature.path[-1]
    return Row(
        id=feature.id,
        caption=sanitise(record.description or f"<code>{escape(name)}</code>"),
        depth=depth,
        url=record.mdn_url if not is_top and is_safe_url(record.mdn_url) else "",
        statuses=[label for label, applies in statuses.items() if applies],
        cells=[_cell(feature.statements(platform.id), platform, notes) for platform in platforms],
    )


def _cell(statements: list[Statement], platform: Platform, notes: NoteNumbers) -> Cell:
    if len(statements) == 1 and statements[0] == Statement(statements[0].version_added):
        return _plain_cell(statements[0].version_added, platform)
    return _any_cell(statements, platform, notes)


@lru_cache(maxsize=8192)
def _plain_cell(added: str | bool | None, platform: Platform) -> Cell:
    """Make a cell that says only from which release on. Nine in ten do, so they are shared."""
    return _any_cell([Statement(added)], platform, {})


def _any_cell(statements: list[Statement], platform: Platform, notes: NoteNumbers) -> Cell:
    best = statements[0] if len(statements) == 1 else cells.winner(statements)
    shown = _period(best, platform, notes)
    has_detail = len(statements) > 1 or best.prefix or best.alternative_name or best.flags
    history = []
    if has_detail:
        history = [_period(statement, platform, notes) for statement in cells.in_history_order(statements)]
    return Cell(platform.id, shown, cells.marks(best, len(statements)), history)


def _period(statement: Statement, platform: Platform, notes: NoteNumbers) -> Period:
    added = statement.version_added
    removed = statement.version_removed
    release = platform.release(added)
    texts = [*as_list(statement.notes), *map(bug_link, as_list(statement.impl_url))]
    numbers = [notes.setdefault(sanitise(text), len(notes) + 1) for text in texts]
    return Period(
        support=cells.support_class(statement, platform),
        label=cells.short_label(statement, platform),
        added=platform.label(added) if isinstance(added, str) else "",
        date=release.release_date if release else "",
        release_notes=release.release_notes if release and is_safe_url(release.release_notes) else "",
        removed=platform.label(removed) if isinstance(removed, str) else "",
        removal_is_upcoming=bool(removed) and platform.is_upcoming(removed),
        statement=statement,
        notes=list(dict.fromkeys(numbers)),
    )


def _count_parts(rows: list[Row]) -> None:
    """Give each supported cell of the top row the count of its supported children, if some are not."""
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
    top: Feature, features: list[Feature], stack: SourceStack, settings: CompatSettings
) -> tuple[Baseline | None, list[str], bool]:
    """Give the status of `top`, the core browsers that lack it, and whether a sub-feature has another level."""
    if not (settings.baseline and has_baseline(top, stack)):
        return None, [], False
    today = settings.date or stack.date
    status = baseline_of(top, stack, today)
    gaps = [stack.platform(name).browser.name for name in CORE_BROWSERS if name not in status.support]
    # A part is never more widely available than its whole.
    if status.level == "limited":
        return status, gaps, False
    levels = (baseline_of(part, stack, today).level for part in features[1:])
    return status, gaps, any(level != status.level for level in levels)


def _targets(
    top: Feature, features: list[Feature], stack: SourceStack, settings: CompatSettings
) -> tuple[list[BrowserTarget], int]:
    """Judge `top` by each of the site's targets, and count the sub-features that miss any."""
    if not settings.targets:
        return [], 0
    # A database says nothing about a CSS property, but a platform that only this record leaves out does count.
    relevant = named_browsers([*features, *stack.lineage(top)])
    relevant.update(platform.id for platform in default_columns(features, stack))
    targets = []
    off_target = set()
    for name, version in settings.targets.items():
        if name not in relevant:
            continue
        platform = stack.platform(name)
        verdicts = [coverage(feature.statements(name), platform, version) for feature in features]
        # With no record of its own, a feature is covered where all its rows are.
        own_verdict = verdicts[0] if top.record else min(verdicts)
        targets.append(BrowserTarget(platform.browser.name, version, own_verdict.name.lower()))
        for part, verdict in zip(features[1:], verdicts[1:], strict=True):
            if verdict is not SupportVerdict.YES:
                off_target.add(part.path)
    return targets, len(off_target)
