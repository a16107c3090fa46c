"""Check fragments against anchors, once every page is known."""

from collections import Counter
from collections.abc import Iterator, Mapping
from urllib.parse import unquote

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location
from docbuild.diagnostics.suggest import hint, nearest

# Each hint searches all the anchors of the target page, so their number is limited for each target.
_MAX_HINTS = 100


class Bookmark(Struct, frozen=True, array_like=True):
    """A link to a fragment of an output file."""

    output: str
    fragment: str
    # None if only a template wrote the link.
    location: Location | None


class PageBookmarks:
    """The anchors of one page, and the fragments that it links to."""

    def __init__(self) -> None:
        self.anchors: set[str] = set()
        self.links: dict[Bookmark, None] = {}
        self._mentions: dict[tuple[str, str], Location | None] = {}

    def link(self, output: str, fragment: str, location: Location | None) -> None:
        """Record a link whose fragment is to be checked."""
        if not fragment:
            return
        # What follows `:~:` is a text fragment, which the browser looks for by itself.
        anchor = unquote(fragment.partition(":~:")[0])
        if anchor not in ("", "top"):
            location = location or self._mentions.get((output, fragment))
            self.links[Bookmark(output, anchor, location)] = None

    def mention(self, output: str, fragment: str, location: Location | None) -> None:
        """Record where a model's URL was written. It is checked only if a template makes a link of it."""
        self._mentions.setdefault((output, fragment), location)


def check_bookmarks(links: Mapping[str, list[Bookmark]], anchors: Mapping[str, set[str]]) -> Iterator[Finding]:
    """Report each link whose fragment is no anchor. `links` are by source path and `anchors` by output path."""
    # A browser also finds an anchor that is written with `%20`, but links come here decoded.
    anchors = {
        output: names | {unquote(name) for name in names if "%" in name} for output, names in anchors.items()
    }
    broken = [
        (source, link)
        for source in sorted(links)
        for link in links[source]
        if link.output in anchors and link.fragment not in anchors[link.output]
    ]
    # A link without a location comes from a template, which repeats the content's links and puts its own on
    # every page. So it is reported once, and only if no link with a location has the same fault.
    reported = {(link.output, link.fragment) for _, link in broken if link.location}
    hints: Counter[str] = Counter()
    for source, link in broken:
        if not link.location and (link.output, link.fragment) in reported:
            continue
        reported.add((link.output, link.fragment))
        hints[link.output] += 1
        similar = None
        if hints[link.output] <= _MAX_HINTS:
            similar = nearest(link.fragment, sorted(anchors[link.output]))
        message = f"`{link.output}` has no anchor `#{link.fragment}`"
        yield codes.INVALID_BOOKMARK.at(link.location or Location(source), message, hint(similar and f"#{similar}"))
