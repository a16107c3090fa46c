"""Several sources as one tree. A later source adds features, and beats an earlier one field by field."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from msgspec.structs import asdict, replace

from docbuild.compat.model import UNSHIPPED, Browser, Feature
from docbuild.compat.source import Memo, Source
from docbuild.compat.versions import Platform
from docbuild.project.config.compat import DataSource

# The data of 2017 has no browser records, and those of 2021 have no type.
_KNOWN = {
    "desktop": {
        "chrome": "Chrome", "edge": "Edge", "firefox": "Firefox", "ie": "Internet Explorer", "opera": "Opera",
        "safari": "Safari",
    },
    "mobile": {
        "chrome_android": "Chrome Android", "edge_mobile": "Edge Mobile", "firefox_android": "Firefox for Android",
        "ie_mobile": "IE Mobile", "opera_android": "Opera Android", "safari_ios": "Safari on iOS",
        "samsunginternet_android": "Samsung Internet", "webview_android": "WebView Android",
    },
    "server": {"deno": "Deno", "nodejs": "Node.js"},
}  # fmt: skip


class Stack:
    """Raises FindingError if a source cannot be read."""

    def __init__(self, root: Path, sources: Sequence[DataSource], memo: Memo | None = None) -> None:
        self.browsers: dict[str, Browser] = {}
        self.sources: list[Source] = []
        for source in sources:
            self.sources.append(Source(root, source, self.browsers, memo))
            self.browsers = self.browsers | self.sources[-1].browsers
        self._platforms: dict[str, Platform] = {}
        # Every table asks for the features above its own.
        self.at = lru_cache(maxsize=2048)(self._at)
        self._names = lru_cache(maxsize=2048)(self._list_names)

    def platform(self, name: str) -> Platform:
        if name not in self._platforms:
            kind, label = next(((kind, names[name]) for kind, names in _KNOWN.items() if name in names), ("", name))
            browser = self.browsers.get(name) or Browser(label)
            self._platforms[name] = Platform(name, replace(browser, type=browser.type or kind))
        return self._platforms[name]

    @cached_property
    def date(self) -> str:
        """When the data was published; or, so that builds repeat, the day of its newest release."""
        releases = (release for browser in self.browsers.values() for release in browser.releases.values())
        newest = max((release.release_date for release in releases if release.status not in UNSHIPPED), default="")
        return max(source.date for source in self.sources) or newest

    def find(self, feature_id: str) -> Feature | None:
        path: tuple[str, ...] = ()
        rest = feature_id
        while rest:
            names = self._names(path)
            step = rest.partition(".")[0]
            # The name of a 2017 row may hold dots.
            step = rest if rest in names else step
            if step not in names:
                return None
            path, rest = (*path, step), rest[len(step) + 1 :]
        return self.at(path) if path and ".".join(path) == feature_id else None

    def lineage(self, feature: Feature) -> list[Feature]:
        """The feature and those above it, if they have a record."""
        return [each for end in range(1, len(feature.path) + 1) if (each := self.at(feature.path[:end])).record]

    def children(self, path: tuple[str, ...]) -> list[Feature]:
        return [self.at((*path, name)) for name in self._names(path)]

    def descendants(self, path: tuple[str, ...] = ()) -> Iterator[Feature]:
        """Those that have a record, depth first."""
        for child in self.children(path):
            if child.record:
                yield child
            yield from self.descendants(child.path)

    def ids(self, path: tuple[str, ...] = ()) -> Iterator[str]:
        for name in self._names(path):
            if any("__compat" in source.branch((*path, name)) for source in self.sources):
                yield ".".join((*path, name))
            yield from self.ids((*path, name))

    def _list_names(self, path: tuple[str, ...]) -> dict[str, None]:
        return {name: None for source in self.sources for name in source.branch(path) if name != "__compat"}

    def _at(self, path: tuple[str, ...]) -> Feature:
        feature = Feature(path, None)
        for source in self.sources:
            record = source.record(path)
            if record and feature.record:
                given = {name: value for name, value in asdict(record).items() if value}
                given["support"] = feature.record.support | record.support
                feature = Feature(path, replace(feature.record, **given), feature.is_old)
            elif record:
                feature = Feature(path, record, source.is_old)
        return feature
