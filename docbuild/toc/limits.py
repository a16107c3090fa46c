"""Keep TOCs that embed each other from growing without bound."""

from docbuild.diagnostics import codes
from docbuild.toc.model import Item, WrittenItem

MAX_DEPTH = 50
# An item is repeated where one TOC embeds its file for a second time, which is the only way to multiply items.
MAX_REPEATED_ITEMS = 50_000


class TocLimits:
    """Counts the depth and the repeated items of a group's TOCs, and raises FindingError past a limit."""

    def __init__(self) -> None:
        self.depth = 0
        self._repeated = 0

    def descend(self, to: WrittenItem) -> None:
        self.depth += 1
        self._check_depth(self.depth, to)

    def ascend(self) -> None:
        self.depth -= 1

    def repeat(self, items: list[Item], at: WrittenItem) -> None:
        """Count the items of a file that `at` embeds once more."""
        depth = self.depth
        while items:
            depth += 1
            self._repeated += len(items)
            self._check_depth(depth, at)
            if self._repeated > MAX_REPEATED_ITEMS:
                message = f"TOCs that embed a file more than once repeat over {MAX_REPEATED_ITEMS:,} items"
                advice = "link to its folder instead, as `href: api/`"
                raise codes.TOO_DEEP.exception(at.locate("href"), message, advice)
            items = [inner for item in items for inner in item.items]

    def _check_depth(self, depth: int, at: WrittenItem) -> None:
        if depth > MAX_DEPTH:
            raise codes.TOO_DEEP.exception(at.locate(""), f"TOC items are nested more than {MAX_DEPTH} deep")
