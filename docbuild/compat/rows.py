"""Make the rows and columns of a table or an overview."""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

from docbuild.compat import cells
from docbuild.compat.model import Feature, Statement, as_list
from docbuild.compat.note_list import NoteList
from docbuild.compat.notes import bug_link, is_safe_url, sanitise
from docbuild.compat.versions import RANGED, Platform
from docbuild.compat.view import Cell, Column, Period, Row


def make_column(platform: Platform) -> Column:
    current = platform.label(platform.versions[platform.current]) if platform.current >= 0 else ""
    return Column(platform.id, platform.browser.name, platform.browser.type, current, platform.browser.pref_url)


def make_row(feature: Feature, name: str, depth: int, platforms: Sequence[Platform], notes: NoteList) -> Row:
    """Make the row of a feature that has a record. `name` is its caption unless the record has a description."""
    record = feature.record
    assert record is not None
    return Row(
        id=feature.id,
        caption=sanitise(record.description or f"<code>{escape(name)}</code>"),
        depth=depth,
        url=record.mdn_url if is_safe_url(record.mdn_url) else "",
        statuses=feature.status.names,
        cells=[make_cell(feature.statements(platform.id), platform, notes) for platform in platforms],
    )


def used_classes(rows: Sequence[Row]) -> list[str]:
    used = {cell.shown.support for row in rows for cell in row.cells}
    return [name for name in cells.SUPPORT_CLASSES if name in used]


def used_marks(rows: Sequence[Row]) -> list[str]:
    """List what the legend must explain beside the classes."""
    used = set()
    for row in rows:
        for cell in row.cells:
            if cell.shown.support == "no" and "flag" in cell.marks:
                used.add("flag")
            if cell.has_notes_or_history:
                used.add("more")
            if cell.parts:
                used.add("parts")
            if cell.shown.added.startswith(RANGED):
                used.add("ranged")
    return sorted(used)


def make_cell(statements: list[Statement], platform: Platform, notes: NoteList) -> Cell:
    if len(statements) == 1 and statements[0] == Statement(statements[0].version_added):
        return _plain_cell(statements[0].version_added, platform)
    return _any_cell(statements, platform, notes)


@lru_cache(maxsize=8192)
def _plain_cell(added: str | bool | None, platform: Platform) -> Cell:
    """Make a cell that says only from which release on. Nine in ten do, so they are shared."""
    return _any_cell([Statement(added)], platform, NoteList(()))


def _any_cell(statements: list[Statement], platform: Platform, notes: NoteList) -> Cell:
    best = cells.winner(statements)
    shown = _period(best, platform, notes)
    history = []
    if len(statements) > 1 or best.prefix or best.alternative_name or best.flags:
        history = [_period(statement, platform, notes) for statement in cells.in_history_order(statements)]
    return Cell(platform.id, shown, cells.marks(best, len(statements)), history)


def _period(statement: Statement, platform: Platform, notes: NoteList) -> Period:
    added = statement.version_added
    removed = statement.version_removed
    release = platform.release(added)
    texts = [*as_list(statement.notes), *map(bug_link, as_list(statement.impl_url))]
    note_texts = [notes.add(sanitise(text), platform.browser.name) for text in dict.fromkeys(texts)]
    return Period(
        support=cells.support_class(statement, platform),
        label=cells.short_label(statement, platform),
        added=platform.label(added) if isinstance(added, str) else "",
        date=release.release_date if release else "",
        release_notes=release.release_notes if release and is_safe_url(release.release_notes) else "",
        removed=platform.label(removed) if isinstance(removed, str) else "",
        removal_is_upcoming=bool(removed) and platform.is_upcoming(removed),
        statement=statement,
        notes=list(dict.fromkeys(note.number for note in note_texts)),
        note_texts=note_texts,
    )
