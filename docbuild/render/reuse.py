"""Draw a part of a page only once where other versions of the page have the same.

The theme's API templates get a `Reuse` as `_reuse`. What they draw through it must depend on nothing but its
arguments and the page's settings.
"""

from collections import OrderedDict
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

from docbuild.cache.dependencies import Dependencies, DependencyTracker
from docbuild.links.resolver import Resolver, ScannedOutput
from docbuild.system.serialization import Html, digest, pack

# The versions of a page are rendered in a row, so only the latest parts are of use.
_MAX_CHARACTERS = 10_000_000


class DrawnParts:
    """The parts that were drawn last, each with what drawing it read."""

    def __init__(self, tracker: DependencyTracker) -> None:
        self._tracker = tracker
        self._parts: OrderedDict[str, tuple[str, Dependencies]] = OrderedDict()
        self._size = 0
        self.scanned = lru_cache(maxsize=16)(ScannedOutput)

    def get(self, key: str, draw: Callable[[], str], resolver: Resolver) -> str:
        if known := self._parts.get(key):
            self._parts.move_to_end(key)
            self._tracker.record(known[1])
            return known[0]
        foreign_reads = resolver.foreign_reads
        with self._tracker.recording(also_outside=True) as dependencies:
            html = draw()
        # What a part shows of other pages differs between versions.
        if resolver.foreign_reads == foreign_reads:
            self._parts[key] = html, dependencies
            self._size += len(html)
            while self._size > _MAX_CHARACTERS:
                _, (oldest, _) = self._parts.popitem(last=False)
                self._size -= len(oldest)
        return html


class Reuse:
    """Draws the parts of one page. `settings` are all that they depend on beside the `model`.

    The model must be without what differs between the versions of a page, which no reused part shows.
    """

    def __init__(
        self,
        parts: DrawnParts,
        model: dict[str, Any],
        settings: object,
        resolver: Resolver,
        unique_ids: Callable[[str], str],
    ) -> None:
        self._unique_ids = unique_ids
        self._parts = parts
        self._model = model
        self._settings = settings
        self._resolver = resolver
        self._content = ""

    def content(self, block: Callable[[], str]) -> str:
        """Draw a block that may show anything of the model."""

        def draw() -> str:
            # The layout would do this for every version, and the content would then not be found in the page.
            return Html(self._unique_ids(str(block())))

        self._content = self._parts.get(digest([self._settings, self._model]), draw, self._resolver)
        return self._content

    def resolved(self, page: str) -> str | None:
        """Resolve the links of the finished page by scanning only its content, or return None if that won't do."""
        if not self._content or "~/" in page:
            return None
        before, content, after = page.partition(str(self._content))
        if not content or "xref" in before or "xref" in after:
            return None
        return before + self._resolver.scanned_output(self._parts.scanned(content)) + after

    def macro(self, macro: Any, *arguments: Any) -> str:
        """Call a macro that shows only its arguments, and the links of the view's `types`."""
        view = self._model.get("_view", {})
        if view.keys() - {"types"}:
            return Html(macro(*arguments))
        packed = pack(arguments)
        # Of the links for the names in declarations, only those matter that the arguments may name.
        links = [(name, link) for stem, name, link in self._type_links if stem in packed]
        key = digest([self._context, macro.name, packed, links])
        return self._parts.get(key, lambda: macro(*arguments), self._resolver)

    @cached_property
    def _type_links(self) -> list[tuple[bytes, str, str]]:
        types = self._model.get("_view", {}).get("types", {})
        return [
            (name.partition("`")[0].removesuffix("Attribute").encode(), name, str(link))
            for name, link in types.items()
        ]

    @cached_property
    def _context(self) -> str:
        switches = {key: value for key, value in self._model.items() if key.startswith("_") or key == "metadata"}
        switches.pop("_view", None)
        return digest([self._settings, switches])
