"""A table as its template sees it."""

from msgspec import Struct

from docbuild.compat.model import Statement
from docbuild.system.serialization import Html


class Baseline(Struct, frozen=True):
    """How widely a feature is available in the core browsers."""

    # `high`, `low` or `limited`.
    level: str
    # The first release of each core browser that has the feature.
    support: dict[str, str]
    low_date: str = ""
    high_date: str = ""
    deprecated: bool = False


class Column(Struct):
    """The heading of one browser's column."""

    id: str
    name: str
    type: str
    # The newest release that has shipped.
    current: str
    flags_page: str


class Note(Struct, frozen=True):
    """A note as one statement words it, with its number in the table's list."""

    number: int
    text: Html


class Period(Struct):
    """One statement of a cell. `added` and `removed` are versions for a reader, and empty if there is none."""

    support: str
    label: str
    added: str
    date: str
    release_notes: str
    removed: str
    removal_is_upcoming: bool
    statement: Statement
    # Numbers in the table's list.
    notes: list[int]
    note_texts: list[Note]


class Cell(Struct, frozen=True):
    """The support of one feature in one browser."""

    browser: str
    shown: Period
    marks: list[str]
    # Empty if the shown period is all there is to say.
    history: list[Period]
    # How many of the row's children are fully supported, and how many there are; None if all of them are.
    parts: tuple[int, int] | None = None

    @property
    def has_notes_or_history(self) -> bool:
        return bool(self.shown.notes) or len(self.history) > 1


class Row(Struct):
    """One feature of a table."""

    id: str
    caption: Html
    depth: int
    url: str
    statuses: list[str]
    cells: list[Cell]
    # Only in an overview, and empty where they do not apply: the Baseline level, and the worst verdict of a target.
    baseline: str = ""
    targets: str = ""


class BrowserTarget(Struct):
    """A release or a Baseline level that the site is written for, and whether the feature meets it."""

    name: str
    version: str
    # `yes`, `no` or `unknown`.
    verdict: str


class Table(Struct):
    """All that the template needs to draw the table of one feature, or an overview of many."""

    id: str
    columns: list[Column]
    rows: list[Row]
    # The classes and the marks that occur, for the legend.
    classes: list[str]
    marks: list[str]
    notes: list[Html] = []
    # For each note, the browsers that it is about, unless its text names just those.
    note_browsers: list[list[str]] = []
    # The ids of the features below this one that have no row.
    omitted: list[str] = []
    baseline: Baseline | None = None
    # The names of the core browsers that lack the feature, and whether a part has another level.
    baseline_gaps: list[str] = []
    baseline_varies: bool = False
    targets: list[BrowserTarget] = []
    # The number of rows below the first that some target lacks.
    parts_off_target: int = 0


class Specification(Struct, frozen=True):
    """A link to the section of a specification that defines a feature."""

    url: str
    # Its title, or if that is unknown, its URL without the scheme and the fragment.
    document: str
    section: str
