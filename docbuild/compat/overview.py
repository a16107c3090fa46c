"""Put an overview together: one matrix of many features, which need not be related."""

from collections.abc import Iterator, Sequence

from docbuild.compat.baseline import baseline_of, has_baseline
from docbuild.compat.columns import chosen_columns
from docbuild.compat.model import Feature
from docbuild.compat.note_list import NoteList
from docbuild.compat.rows import make_column, make_row, used_classes, used_marks
from docbuild.compat.stack import SourceStack
from docbuild.compat.targets import target_verdict
from docbuild.compat.view import Table
from docbuild.project.config.compat import CompatSettings


def make_overview(
    prefix: str, only: Sequence[str] | None, stack: SourceStack, settings: CompatSettings
) -> Table | None:
    """Make the overview of the features under `prefix`, or of just those with the ids `only`.

    An empty prefix stands for all the data. The result is None if there is no such feature.
    """
    if only is None:
        top = stack.find(prefix) if prefix else Feature((), None)
        features_with_depth = list(_walk(top, 0, settings.depth, stack)) if top else []
    else:
        features_with_depth = [(feature, 0) for feature in map(stack.find, only) if feature and feature.record]
    if not features_with_depth:
        return None
    platforms = chosen_columns(settings.columns, [feature for feature, _ in features_with_depth], stack)
    notes = NoteList(())
    rows = []
    for feature, depth in features_with_depth:
        row = make_row(feature, feature.id.removeprefix(f"{prefix}."), depth, platforms, notes)
        if settings.baseline and has_baseline(feature, stack):
            row.baseline = baseline_of(feature, stack, settings.date or stack.date).level
        row.targets = target_verdict(feature, stack, settings)
        rows.append(row)
    columns = [make_column(platform) for platform in platforms]
    return Table(prefix, columns, rows, classes=used_classes(rows), marks=used_marks(rows))


def _walk(node: Feature, depth: int, max_depth: int | None, stack: SourceStack) -> Iterator[tuple[Feature, int]]:
    """Yield the features from `node` down, each with its depth. A node with no record does not count as a level."""
    if node.record:
        yield node, depth
        depth += 1
    if max_depth is None or depth <= max_depth:
        for child in stack.children(node.path):
            yield from _walk(child, depth, max_depth, stack)
