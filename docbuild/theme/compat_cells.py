"""The markup of a compatibility table's cells.

A site for MDN's data has half a million of them, which a template would take most of the build to write.
"""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from typing import Any

from docbuild.compat.view import Cell, Column, Note, Period, Row
from docbuild.system.serialization import Html
from docbuild.theme.compat_layout import ColumnHeading

_QUALIFIERS = ("prefix", "altname", "flag")
_SIGN = '<span class="db-compat-sign" aria-hidden="true"></span>'


class CellWriter:
    """Writes the cells of a row. Each shows its answer, and opens to a panel with the rest.

    `words` are those of `token.json`. In a brief table, which has no list of notes, a cell opens only if it has
    more to tell than a date.
    """

    def __init__(
        self, headings: Sequence[ColumnHeading], table_id: str, words: Mapping[str, Any], *, is_brief: bool
    ) -> None:
        self._headings = headings
        self._table_id = table_id
        self._words = words
        self._is_brief = is_brief

    def __call__(self, row: Row) -> Html:
        return Html("".join(map(self._cell, row.cells, self._headings)))

    def _translate(self, key: str, *values: object) -> str:
        text = str(self._words.get(key, ""))
        for number, value in enumerate(values):
            text = text.replace(f"{{{number}}}", str(value))
        return escape(text)

    def _cell(self, cell: Cell, heading: ColumnHeading) -> str:
        shown = cell.shown
        start = f'<td data-browser="{escape(cell.browser)}" data-support="{shown.support}"'
        start += f' data-marks="{" ".join(cell.marks)}">'
        # On a phone there is no row of headings, and the styles show these in the cell.
        labels = f'data-label="{escape(heading.label)}" data-line="{heading.cells_in_line}"'
        if heading.group:
            labels += f' data-group="{escape(heading.group)}"'
        if heading.is_under_group:
            labels += " data-first-line"
        if cell.has_notes_or_history:
            labels += " data-more"
        has_more = cell.history or cell.parts or shown.notes or shown.removed
        if not has_more and (self._is_brief or not shown.date):
            return f"{start}<div {labels}>{self._answer(cell)}</div></td>\n"
        summary = f"<summary {labels}>{self._answer(cell)}</summary>"
        # With one name, opening a cell closes the one before.
        return f'{start}<details name="db-compat">{summary}{self._panel(cell, heading.column)}</details></td>\n'

    def _answer(self, cell: Cell) -> str:
        """Write the sign and the version, and below them what qualifies these."""
        shown = cell.shown
        word = self._translate(f"compat_{shown.support}")
        version = escape(shown.added)
        if shown.removed:
            key = "compatShort_leaving" if shown.removal_is_upcoming else "compatShort_removed"
            version = self._translate(key, shown.removed)
        elif shown.support == "removed":
            version = self._translate("compatShort_gone")
        elif shown.support == "unknown":
            version = "?"
        if version:
            html = f'<b class="visually-hidden">{word}</b> <span class="db-compat-version">{version}</span>'
        else:
            html = f"<b>{word}</b>"
        html = f"<span>{_SIGN}{html}</span>"
        qualifiers = [self._translate(f"compatShort_{mark}") for mark in cell.marks if mark in _QUALIFIERS]
        if qualifiers:
            html += f" <small>{' '.join(qualifiers)}</small>"
        # The styles show these two only where the rows or the panel cannot be seen.
        if cell.parts:
            html += f' <small class="db-compat-count">{cell.parts[0]}/{cell.parts[1]}</small>'
        if shown.notes and not self._is_brief:
            html += f' <small class="db-compat-numbers">[{", ".join(map(str, sorted(shown.notes)))}]</small>'
        return html

    def _panel(self, cell: Cell, column: Column) -> str:
        remarks = [self._translate(f"compatLong_{cell.shown.support}")]
        remarks += [self._translate(f"compat_{mark}") for mark in cell.marks if mark in _QUALIFIERS]
        if cell.parts:
            remarks.append(self._translate("compatParts", *cell.parts))
        if column.current:
            remarks.append(f"{self._translate('compatNow')} {escape(column.current)}")
        title = f"<strong>{escape(column.name)}</strong> <span>{' · '.join(remarks)}</span>"
        items = []
        for period in cell.history or [cell.shown]:
            facts = ", ".join(self._facts(period, column))
            notes = "".join(map(self._note, period.note_texts))
            items.append(f'<li class="db-compat-{period.support}">{_SIGN}{facts}{notes}</li>')
        # A Markdown copy of the page keeps only the panels with a history. It has the notes in their list.
        attribute = "" if cell.history else " data-screen-only"
        return f'<div class="db-compat-panel"{attribute}><p>{title}</p> <ul>{" ".join(items)}</ul></div>'

    def _note(self, note: Note) -> str:
        if self._is_brief:
            return f" <p>{note.text}</p>"
        link = f'<a class="db-compat-note" href="#{self._table_id}-note-{note.number}"'
        link += f' aria-label="{self._translate("compatNote")} {note.number}">{note.number}</a>'
        return f" <p>{link} {note.text}</p>"

    def _facts(self, period: Period, column: Column) -> Iterator[str]:
        """Yield the clauses that describe one statement."""
        statement = period.statement
        if period.added:
            yield self._addition(period)
        elif statement.version_added:
            yield self._translate("compatUndated")
        else:
            yield self._translate("compatLong_unknown" if statement.version_added is None else "compatLong_no")
        if statement.partial_implementation:
            yield self._translate("compatInPart")
        if statement.prefix:
            yield f"{self._translate('compatPrefix')} <code>{escape(statement.prefix)}</code>"
        if statement.alternative_name:
            yield f"{self._translate('compatAlternative')} <code>{escape(statement.alternative_name)}</code>"
        for flag in statement.flags:
            behind = self._translate(f"compatFlag_{flag.type}") or self._translate("compatFlag_runtime_flag")
            setting = f"{flag.name}={flag.value_to_set}" if flag.value_to_set else flag.name
            fact = f"{behind} <code>{escape(setting)}</code>"
            if column.flags_page and flag.type == "preference":
                fact += f" (<code>{escape(column.flags_page)}</code>)"
            yield fact
        if period.removed:
            yield self._translate(
                "compatLeaving" if period.removal_is_upcoming else "compatRemoved", period.removed
            )
        elif statement.version_removed:
            yield self._translate("compatGone")

    def _addition(self, period: Period) -> str:
        version = escape(period.added)
        if period.release_notes:
            version = f'<a href="{escape(period.release_notes)}">{version}</a>'
        date = f" (<time>{escape(period.date)}</time>)" if period.date else ""
        return f"{self._translate('compatAdded')} {version}{date}"
