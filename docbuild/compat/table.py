"""Put a feature's table together."""

from collections.abc import Iterator

from msgspec.structs import replace

from docbuild.compat.baseline import baseline_of, has_baseline
from docbuild.compat.columns import chosen_columns
from docbuild.compat.model import CORE_BROWSERS, Feature
from docbuild.compat.note_list import NoteList
from docbuild.compat.rows import make_column, make_row, used_classes, used_marks
from docbuild.compat.stack import SourceStack
from docbuild.compat.targets import judge_targets
from docbuild.compat.view import Row, Table
from docbuild.project.config.compat import CompatSettings


def make_table(top: Feature, stack: SourceStack, settings: CompatSettings) -> Table | None:
    """Make the table of `top` and its sub-features. None if neither it nor a child of it has a record."""
    # The children of a mere group are the top rows.
    top_depth = 0 if top.record else -1
    features_with_depth = list(_walk(top, top_depth, stack, settings.depth))
    if not features_with_depth:
        return None
    features = [feature for feature, _ in features_with_depth]
    platforms = chosen_columns(settings.columns, features, stack)
    notes = NoteList(platform.browser.name for platform in platforms)
    rows = []
    for feature, depth in features_with_depth:
        name = ".".join(feature.path[-2:]) if depth > 1 else feature.path[-1]
        rows.append(make_row(feature, name, depth, platforms, notes))
    if top.record:
        # The reader is most likely on the page that this would lead to.
        rows[0].url = ""
    _count_parts(rows)

    shown_paths = {feature.path for feature in features}
    table = Table(
        id=top.id,
        columns=[make_column(platform) for platform in platforms],
        rows=rows,
        notes=notes.texts(),
        note_browsers=notes.browsers(),
        classes=used_classes(rows),
        marks=used_marks(rows),
        omitted=[feature.id for feature in stack.descendants(top.path) if feature.path not in shown_paths],
    )
    table.targets, table.parts_off_target = judge_targets(top, features, stack, settings)
    if settings.baseline and has_baseline(top, stack):
        _add_baseline(table, features, stack, settings.date or stack.date)
    return table


def _walk(feature: Feature, depth: int, stack: SourceStack, max_depth: int | None) -> Iterator[tuple[Feature, int]]:
    """Yield the features that get a row, each with its depth."""
    if feature.record:
        yield feature, depth
    if max_depth is not None and depth >= max_depth:
        return
    for child in stack.children(feature.path):
        if child.record:
            yield from _walk(child, depth + 1, stack, max_depth)


def _count_parts(rows: list[Row]) -> None:
    """Give each supported cell of the top row the count of its supported children, if some are not."""
    if any(row.depth == 0 for row in rows[1:]):
        return
    children = [row for row in rows if row.depth == 1 and {"deprecated", "nonStandard"}.isdisjoint(row.statuses)]
    for column, cell in enumerate(rows[0].cells):
        supported = sum(child.cells[column].shown.support == "yes" for child in children)
        if cell.shown.support == "yes" and supported < len(children):
            rows[0].cells[column] = replace(cell, parts=(supported, len(children)))


def _add_baseline(table: Table, features: list[Feature], stack: SourceStack, today: str) -> None:
    table.baseline = status = baseline_of(features[0], stack, today)
    table.baseline_gaps = [
        stack.platform(name).browser.name for name in CORE_BROWSERS if name not in status.support
    ]
    # A part is never more widely available than its whole.
    if status.level != "limited":
        table.baseline_varies = any(baseline_of(part, stack, today).level != status.level for part in features[1:])
