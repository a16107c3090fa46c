"""Arrange the columns and rows of a compatibility table for its template."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from docbuild.compat.view import Column, Row

# How many cells fit side by side on a phone.
_MAX_CELLS_IN_LINE = 5
# A longer table starts with the sub-features of its sub-features folded.
_MAX_UNFOLDED_ROWS = 20
# Under the heading "Mobile", these say all that a browser's whole name does.
_MOBILE_NAMES = {
    "chrome_android": "Chrome",
    "edge_mobile": "Edge",
    "firefox_android": "Firefox",
    "ie_mobile": "IE",
    "opera_android": "Opera",
    "safari_ios": "Safari",
    "samsunginternet_android": "Samsung",
    "webview_ios": "WebView iOS",
}


class ColumnHeading(NamedTuple):
    """A column, with how it is labelled and placed."""

    column: Column
    # The name to show, which may be shorter than the browser's.
    label: str
    # The name of the type of browser, in the first column of that type. Otherwise it is empty.
    group: str
    # On a phone the cells of a type are spread over lines. This is the number of cells in this one's line.
    cells_in_line: int
    # Whether that line is the first of a type that has a name, which needs room above it.
    is_under_group: bool


class RowGroup(NamedTuple):
    """A row, with the rows that fold under it."""

    first: Row
    others: list[Row]
    is_open: bool


def headings_of(columns: Sequence[Column], words: Mapping[str, Any]) -> list[ColumnHeading]:
    headings = []
    for browser_type, members in groupby(columns, key=lambda column: column.type):
        group = list(members)
        type_name = str(words.get(f"compatType_{browser_type}") or browser_type.capitalize())
        sizes = _line_sizes(len(group))
        for index, column in enumerate(group):
            heading = ColumnHeading(
                column,
                _label(column),
                group=type_name if index == 0 else "",
                cells_in_line=sizes[index],
                is_under_group=bool(type_name) and index < sizes[0],
            )
            headings.append(heading)
    return headings


def _label(column: Column) -> str:
    if column.id == "ie":
        return "IE"
    return _MOBILE_NAMES.get(column.id, column.name) if column.type == "mobile" else column.name


def _line_sizes(cell_count: int) -> list[int]:
    """Spread cells evenly over the fewest lines, and give for each cell the size of its line."""
    sizes: list[int] = []
    for lines_left in range(math.ceil(cell_count / _MAX_CELLS_IN_LINE), 0, -1):
        size = math.ceil((cell_count - len(sizes)) / lines_left)
        sizes += [size] * size
    return sizes


def row_groups(rows: Sequence[Row]) -> list[RowGroup]:
    """Group each sub-feature with those below it. The table's own feature is a group by itself."""
    has_one_top_row = sum(row.depth == 0 for row in rows) == 1
    group_depth = 1 if has_one_top_row else 0
    groups: list[RowGroup] = []
    for row in rows:
        if row.depth <= group_depth:
            groups.append(RowGroup(row, [], is_open=len(rows) <= _MAX_UNFOLDED_ROWS))
        else:
            groups[-1].others.append(row)
    return groups
