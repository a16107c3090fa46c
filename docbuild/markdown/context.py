"""What the Markdown texts of one page collect for it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from msgspec import Struct

from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.markdown.expansion_budget import ExpansionBudget

# Turns a line, column and length in a text into its location in a file.
Place = Callable[[int, int, int], Location]


class Heading(Struct, frozen=True, array_like=True):
    """An entry of a page's outline."""

    level: int
    id: str
    text: str


@dataclass
class PageState:
    """The state that all texts of one page share: its article or Markdown values, and what they include."""

    report: FindingSink
    # The features that `{{Compat}}` stands for, each with the place that names it.
    features: list[tuple[str, Location]] = field(default_factory=list)
    spec_urls: list[str] = field(default_factory=list)
    anchors: set[str] = field(default_factory=set)
    headings: list[Heading] = field(default_factory=list)
    include_count: int = 0
    cell_count: int = 0
    # The text of each file that was included or quoted, or None if it is missing.
    files: dict[str, str | None] = field(default_factory=dict)
    budget: ExpansionBudget = field(default_factory=ExpansionBudget)
    # Start tags less end tags in raw HTML. An element may open in one include and close in another.
    open_tags: Counter[str] = field(default_factory=Counter)
    # Where the elements that hide their content, and have not ended so far, were opened. By their names.
    hiding_tags: dict[str, list[Location | None]] = field(default_factory=dict)
