"""The markup of a compatibility table's cells.

A site for MDN's data has half a million of them, which a template would take most of the build to write.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from html import escape
from typing import Any

from docbuild.compat.view import Cell, Column, Period, Row, Table
from docbuild.system.serialization import Html

_QUALIFIERS = ("prefix", "altname", "flag")


class CellWriter:
    """Writes the cells of a row. `words` are those of `token.json`, and `name` is the table's id in the page."""

    def __init__(self, table: Table, name: str, words: Mapping[str, Any]) -> None:
        self._columns = table.columns
        self._name = name
        self._words = words

    def __call__(self, row: Row) -> Html:
        return Html("".join(map(self._cell, row.cells, self._columns)))

    def _translate(self, key: str, *values: object) -> str:
        text = str(self._words.get(key, ""))
        for number, value in enumerate(values):
            text = text.replace(f"{{{number}}}", str(value))
        return escape(text)

    def _cell(self, cell: Cell, column: Column) -> str:
        shown = cell.shown
        word = str(self._words.get(f"compat_{shown.support}", ""))
        # "Removed 12" would read as the release that removed it.
        version = (
            f"{self._words.get('compatFrom', '')} {shown.added}" if shown.added and shown.removed else shown.added
        )
        html = _start(cell.browser, shown.support, " ".join(cell.marks), word, version, shown.date)
        if shown.removed:
            html += f" <small>{self._removal(shown)}</small>"
        if cell.parts:
            html += f" <small>{self._translate('compatParts', *cell.parts)}</small>"
        if shown.notes:
            html += self._notes(shown)
        if cell.history:
            summary = ", ".join(self._translate(f"compat_{mark}") for mark in cell.marks if mark in _QUALIFIERS)
            items = "".join(
                f"<li>{', '.join(self._facts(period, column))}{self._notes(period)}</li>" for period in cell.history
            )
            summary = summary or self._translate("compatHistory")
            html += f" <details><summary>{summary}</summary><ul>{items}</ul></details>"
        return html + "</td>\n"

    def _removal(self, period: Period) -> str:
        return self._translate("compatLeaving" if period.removal_is_upcoming else "compatRemoved", period.removed)

    def _notes(self, period: Period) -> str:
        return "".join(
            f' <a class="db-compat-note" href="#{self._name}-note-{number}"'
            f' aria-label="{self._translate("compatNote")} {number}">{number}</a>'
            for number in period.notes
        )

    def _facts(self, period: Period, column: Column) -> Iterator[str]:
        statement = period.statement
        version = escape(period.added)
        if period.added:
            if period.release_notes:
                version = f'<a href="{escape(period.release_notes)}">{version}</a>'
            yield f"{self._translate('compatAdded')} {version}" + (
                f" ({escape(period.date)})" if period.date else ""
            )
        else:
            lacking = "compatLong_unknown" if statement.version_added is None else "compatLong_no"
            yield self._translate("compatUndated" if statement.version_added else lacking)
        if statement.partial_implementation:
            yield self._translate("compatInPart")
        for key, name in (("compatPrefix", statement.prefix), ("compatAlternative", statement.alternative_name)):
            if name:
                yield f"{self._translate(key)} <code>{escape(name)}</code>"
        for flag in statement.flags:
            setting = escape(f"{flag.name}={flag.value_to_set}" if flag.value_to_set else flag.name)
            page = (
                f" (<code>{escape(column.flags_page)}</code>)"
                if column.flags_page and flag.type == "preference"
                else ""
            )
            behind = self._translate(f"compatFlag_{flag.type}") or self._translate("compatFlag_runtime_flag")
            yield f"{behind} <code>{setting}</code>{page}"
        if statement.version_removed:
            yield self._removal(period) if period.removed else self._translate("compatGone")


@lru_cache(maxsize=8192)
def _start(browser: str, support: str, marks: str, word: str, version: str, date: str) -> str:
    return (
        f'<td data-browser="{escape(browser)}" data-support="{support}" data-marks="{marks}">'
        f'<span class="db-compat-sign" aria-hidden="true"></span><b>{escape(word)}</b>'
        + (f' <span class="db-compat-version">{escape(version)}</span>' if version else "")
        + (f' <time datetime="{escape(date)}">{escape(date[:4])}</time>' if date else "")
    )
