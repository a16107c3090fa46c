"""Give each heading of a page an anchor of its own."""


class Anchors:
    """Hands out the anchors of one page, so that no two are the same."""

    def __init__(self) -> None:
        # For each anchor in use, the last number that was appended to it. Counting goes on from there.
        self._taken: dict[str, int] = {}

    def unique(self, wanted: str) -> str:
        """Return `wanted`, or else the first free one of `wanted-1`, `wanted-2` and so on."""
        anchor = wanted
        while anchor in self._taken:
            self._taken[wanted] += 1
            anchor = f"{wanted}-{self._taken[wanted]}"
        self._taken[anchor] = 0
        return anchor
