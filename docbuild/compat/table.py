"""A feature's table, ready for a template."""

from collections.abc import Iterator
from html import escape

from msgspec import Struct

from docbuild.compat import cells
from docbuild.compat.model import Browser, Feature, Record, Statement, as_list
from docbuild.compat.notes import is_safe_address, sanitise
from docbuild.formats.packing import Html

_ALWAYS_SHOWN = (
    "chrome", "edge", "firefox", "opera", "safari", "chrome_android", "firefox_android", "opera_android",
    "safari_ios", "samsunginternet_android", "webview_android", "webview_ios",
)  # fmt: skip
_RUNTIMES = ("bun", "deno", "nodejs")
_NEVER_SHOWN = ("ie", "oculus")
_TYPE_ORDER = {"desktop": 0, "mobile": 1, "server": 2}


class Column(Struct):
    id: str
    name: str
    type: str


class Period(Struct):
    """One statement of a cell. `notes` are numbers in the table's list."""

    support: str
    label: str
    date: str
    statement: Statement
    notes: list[int]


class Cell(Struct):
    browser: str
    shown: Period
    marks: list[str]
    # Oldest first; empty if the shown period is all there is to say.
    history: list[Period]


class Row(Struct):
    id: str
    caption: Html
    depth: int
    url: str
    statuses: list[str]
    cells: list[Cell]


class Table(Struct):
    id: str
    columns: list[Column]
    rows: list[Row]
    notes: list[Html]


def make_table(feature: Feature, browsers: dict[str, Browser]) -> Table | None:
    """None if neither the feature nor its children have a record."""
    records = list(_records(feature, 0 if feature.record else -1))
    if not records:
        return None
    shown = {name: browsers.get(name) or Browser(name) for name in _column_ids(feature, records, browsers)}
    notes: dict[Html, int] = {}
    rows = []
    for feature_id, record, depth in records:
        key = ".".join(feature_id.split(".")[-2 if depth > 1 else -1 :])
        status = record.status
        flagged = (status.experimental, status.deprecated, not status.standard_track)
        rows.append(
            Row(
                id=feature_id,
                caption=sanitise(record.description or f"<code>{escape(key)}</code>"),
                depth=depth,
                url=record.mdn_url if feature_id != feature.id and is_safe_address(record.mdn_url) else "",
                statuses=[
                    name
                    for name, on in zip(("experimental", "deprecated", "nonStandard"), flagged, strict=True)
                    if on
                ],
                cells=[_cell(name, record.statements(name), browser, notes) for name, browser in shown.items()],
            )
        )
    columns = [Column(name, browser.name, browser.type) for name, browser in shown.items()]
    return Table(feature.id, columns, rows, list(notes))


def _records(feature: Feature, depth: int) -> Iterator[tuple[str, Record, int]]:
    if feature.record:
        yield feature.id, feature.record, depth
    for child in feature.children:
        yield from _records(child, depth + 1)


def _column_ids(
    feature: Feature, records: list[tuple[str, Record, int]], browsers: dict[str, Browser]
) -> list[str]:
    category = feature.id.partition(".")[0]
    named = {name for _, record, _ in records for name in record.support}
    # A product's own platforms are shown wherever a row names them; the web's, by MDN's rules.
    ids = named - {*_NEVER_SHOWN, *_RUNTIMES}
    if not named.isdisjoint(_ALWAYS_SHOWN):
        ids |= browsers.keys() & _ALWAYS_SHOWN
    ids |= (browsers.keys() if category == "javascript" else records[0][1].support.keys()) & set(_RUNTIMES)
    if category == "webextensions":
        ids = {name for name in ids if name not in browsers or browsers[name].accepts_webextensions}

    def position(name: str) -> tuple[int, str, str]:
        kind = browsers[name].type if name in browsers else ""
        return _TYPE_ORDER.get(kind, len(_TYPE_ORDER)), kind, name

    return sorted(ids or named, key=position)


def _cell(name: str, statements: list[Statement], browser: Browser, notes: dict[Html, int]) -> Cell:
    def period(statement: Statement) -> Period:
        links = [f'See <a href="{escape(url)}">{escape(url)}</a>.' for url in as_list(statement.impl_url)]
        numbers = [notes.setdefault(sanitise(note), len(notes) + 1) for note in as_list(statement.notes) + links]
        release = browser.releases.get(str(statement.version_added).removeprefix("≤"))
        support, label = cells.support_class(statement, browser), cells.label(statement, browser)
        return Period(support, label, release.release_date if release else "", statement, numbers)

    best = cells.winner(statements)
    shown = period(best)
    has_detail = len(statements) > 1 or best.prefix or best.alternative_name or best.flags
    return Cell(name, shown, cells.marks(statements), [period(each) for each in reversed(statements) if has_detail])
