"""Print a compatibility table in the terminal."""

import re
from typing import NamedTuple

import click
from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from docbuild.compat.baseline import LEVEL_NAMES
from docbuild.compat.search import nearest_ids, search
from docbuild.compat.stack import SourceStack
from docbuild.compat.table import make_table
from docbuild.compat.view import Cell, Table
from docbuild.diagnostics import codes
from docbuild.links.plain_text import plain_text
from docbuild.project.config.compat import CompatSettings

_SIGNS_AND_COLOURS = {
    "yes": ("✓", "green"),
    "partial": ("◐", "yellow"),
    "preview": ("◇", "blue"),
    "no": ("✕", "red"),
    "removed": ("⊘", "red"),
    "unknown": ("○", "dim"),
}
_MAX_MATCHES = 30
_COLUMN_PADDING = 3


class _PrintedColumn(NamedTuple):
    heading: Text
    cells: list[Text]
    width: int


def show_feature(word: str, stack: SourceStack, settings: CompatSettings) -> None:
    """Print the table of the feature that `word` names or finds, or else list the features that it finds."""
    exact = stack.find(word)
    table = make_table(exact, stack, settings) if exact else None
    found = [] if table else search(word, stack)
    if len(found) == 1:
        table = make_table(found[0], stack, settings)
    if table:
        _print_table(table)
    elif found:
        click.echo("\n".join(feature.id for feature in found[:_MAX_MATCHES]))
        click.echo(f"{len(found):,} features match; the best are first", err=True)
    else:
        nearest = ", ".join(nearest_ids(word, list(stack.ids())))
        advice = f"the nearest ids are {nearest}" if nearest else None
        raise codes.COMPAT_FEATURE_NOT_FOUND.exception(None, f"no feature matches `{word}`", advice)


def _print_table(table: Table) -> None:
    console = Console(highlight=False)
    console.print(_text(table.id, "bold"))
    if table.baseline:
        since = f" (in every core browser since {table.baseline.low_date})" if table.baseline.low_date else ""
        console.print(_text(f"Baseline: {LEVEL_NAMES[table.baseline.level]}{since}"))
    for target in table.targets:
        console.print(_text(f"Target {target.name} {target.version} covered: {target.verdict}"))
    for grid in _grids(table, console.width):
        console.print("", grid)
    console.print(_text("\n" + "  ".join(f"{_SIGNS_AND_COLOURS[name][0]} {name}" for name in table.classes)))
    for number, note in enumerate(table.notes, 1):
        console.print(_text(f"[{number}] {plain_text(note)}"))
    if table.omitted:
        console.print(_text(f"Sub-features that are not shown: {len(table.omitted)}"))


def _grids(table: Table, terminal_width: int) -> list[Grid]:
    """Lay the table out. Columns that do not fit the terminal go on in a further grid."""
    captions = [_text("  " * row.depth + plain_text(row.caption)) for row in table.rows]
    caption_width = max(len("Feature"), *(caption.cell_len for caption in captions))
    caption_width = min(caption_width, terminal_width // 3)

    groups: list[list[_PrintedColumn]] = []
    room = 0
    for index in range(len(table.columns)):
        column = _column(table, index)
        if column.width > room or not groups:
            groups.append([])
            room = terminal_width - caption_width - 2
        groups[-1].append(column)
        room -= column.width

    grids = []
    for columns in groups:
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False)
        grid.add_column("Feature", width=caption_width, overflow="fold")
        for column in columns:
            grid.add_column(column.heading, no_wrap=True)
        for row in zip(captions, *(column.cells for column in columns), strict=True):
            grid.add_row(*row)
        grids.append(grid)
    return grids


def _column(table: Table, index: int) -> _PrintedColumn:
    heading = _text(table.columns[index].name.replace(" ", "\n"))
    cells = [_cell(row.cells[index]) for row in table.rows]
    widest_line = max(len(line) for text in (heading, *cells) for line in text.plain.split("\n"))
    return _PrintedColumn(heading, cells, widest_line + _COLUMN_PADDING)


def _cell(cell: Cell) -> Text:
    shown = cell.shown
    sign, colour = _SIGNS_AND_COLOURS[shown.support]
    numbers = dict.fromkeys(number for period in (shown, *cell.history) for number in period.notes)
    lines = [f"{sign} {shown.added or shown.label}" + "".join(f"[{number}]" for number in numbers)]
    if shown.removed:
        lines.append(f"removed in {shown.removed}")
    lines += [name for name in ("prefix", "altname", "flag") if name in cell.marks]
    return _text("\n".join(lines), colour)


def _text(words: str, style: str = "") -> Text:
    return Text(without_controls(words), style)


def without_controls(words: str) -> str:
    """Make text from the data safe to print: without its control characters it cannot command the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", words)
