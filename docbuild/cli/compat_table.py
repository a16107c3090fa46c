"""A compatibility table in the terminal."""

import re

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from docbuild.compat.view import Cell, Table
from docbuild.links.plain_text import plain_text

_LOOKS = {
    "yes": ("✓", "green"),
    "partial": ("◐", "yellow"),
    "preview": ("◇", "blue"),
    "no": ("✕", "red"),
    "removed": ("⊘", "red"),
    "unknown": ("○", "dim"),
}
_LEVELS = {"high": "widely available", "low": "newly available", "limited": "limited availability"}


def print_table(table: Table) -> None:
    """Columns that do not fit go on in a further table."""
    console = Console(highlight=False)
    console.print(_text(table.id, "bold"))
    if table.baseline:
        since = f" (in every core browser since {table.baseline.low_date})" if table.baseline.low_date else ""
        console.print(_text(f"Baseline: {_LEVELS[table.baseline.level]}{since}"))
    for target in table.targets:
        console.print(_text(f"Target {target.name} {target.version} covered: {target.verdict}"))
    captions = [_text("  " * row.depth + plain_text(row.caption)) for row in table.rows]
    first_width = min(max(len("Feature"), *(caption.cell_len for caption in captions)), console.width // 3)
    pages: list[list[tuple[Text, list[Text]]]] = []
    room = 0
    for number, column in enumerate(table.columns):
        cells = [_cell(row.cells[number]) for row in table.rows]
        width = (
            max(*map(len, column.name.split()), *(len(line) for cell in cells for line in cell.plain.split("\n")))
            + 3
        )
        if width > room or not pages:
            pages.append([])
            room = console.width - first_width - 2
        pages[-1].append((_text(column.name.replace(" ", "\n")), cells))
        room -= width
    for page in pages:
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False)
        grid.add_column("Feature", width=first_width, overflow="fold")
        for name, _ in page:
            grid.add_column(name, no_wrap=True)
        for row in zip(captions, *(cells for _, cells in page), strict=True):
            grid.add_row(*row)
        console.print("", grid)
    console.print(_text("\n" + "  ".join(f"{_LOOKS[name][0]} {name}" for name in table.classes)))
    for number, note in enumerate(table.notes, 1):
        console.print(_text(f"[{number}] {plain_text(note)}"))
    if table.omitted:
        console.print(_text(f"Sub-features that are not shown: {len(table.omitted)}"))


def _cell(cell: Cell) -> Text:
    shown, (sign, colour) = cell.shown, _LOOKS[cell.shown.support]
    numbers = dict.fromkeys(number for period in (shown, *cell.history) for number in period.notes)
    lines = [f"{sign} {shown.added or shown.label}" + "".join(f"[{number}]" for number in numbers)]
    lines += [f"removed in {shown.removed}"] if shown.removed else []
    lines += [name for name in ("prefix", "altname", "flag") if name in cell.marks]
    return _text("\n".join(lines), colour)


def _text(words: str, style: str = "") -> Text:
    return Text(re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", words), style)
