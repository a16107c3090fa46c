"""Turn the tables of reStructuredText into Markdown's."""

import re
from itertools import pairwise

from docbuild.sources.python.lines import Line, end_of_paragraph

_SIMPLE_BORDER = re.compile(r"=+( +=+)+")
_GRID_BORDER = re.compile(r"\+([-=]+\+)+")


def read_table(lines: list[Line], start: int) -> tuple[list[Line], int] | None:
    """If a table starts at `start`, return it as a pipe table, and the index after it."""
    border = lines[start].text
    if _GRID_BORDER.fullmatch(border):
        end = end_of_paragraph(lines, start)
        rows = _grid_rows(lines[start:end])
    elif _SIMPLE_BORDER.fullmatch(border):
        end = _end_of_simple_table(lines, start)
        rows = _simple_rows(lines[start:end])
    else:
        return None
    if not rows:
        return None
    table = [
        line.saying("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |") for line, cells in rows
    ]
    table.insert(1, table[0].saying("|" + "---|" * len(rows[0][1])))
    return table, end


def _end_of_simple_table(lines: list[Line], start: int) -> int:
    for index in range(start + 1, len(lines)):
        is_last = index + 1 == len(lines) or not lines[index + 1].text
        if is_last and _SIMPLE_BORDER.fullmatch(lines[index].text):
            return index + 1
    return start


def _simple_rows(lines: list[Line]) -> list[tuple[Line, list[str]]]:
    starts = [column.start() for column in re.finditer("=+", lines[0].text)] if lines else []
    rows: list[tuple[Line, list[str]]] = []
    for line in lines:
        if line.text.strip("=- "):
            cells = [line.text[left:right].strip() for left, right in zip(starts, [*starts[1:], None], strict=True)]
            _add_cells(rows, line, cells, continues=not cells[0])
    return rows


def _grid_rows(lines: list[Line]) -> list[tuple[Line, list[str]]]:
    rows: list[tuple[Line, list[str]]] = []
    for above, line in pairwise(lines):
        if not _GRID_BORDER.fullmatch(line.text):
            cells = [cell.strip() for cell in line.text.strip("|").split("|")]
            _add_cells(rows, line, cells, continues=not _GRID_BORDER.fullmatch(above.text))
    return rows


def _add_cells(rows: list[tuple[Line, list[str]]], line: Line, cells: list[str], *, continues: bool) -> None:
    if continues and rows and len(cells) == len(rows[-1][1]):
        rows[-1][1][:] = [f"{before} {cell}".strip() for before, cell in zip(rows[-1][1], cells, strict=True)]
    else:
        rows.append((line, cells))
