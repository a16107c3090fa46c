"""Several sources of compatibility data as one tree."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from msgspec.structs import asdict, replace

from docbuild.compat.model import UNSHIPPED, Browser, Feature
from docbuild.compat.source import CompatSource, Memo
from docbuild.compat.versions import Platform
from docbuild.project.config.compat import DataSource

# The data of 2017 has no browser records, and those of 2021 have no type.
_WELL_KNOWN_BROWSERS = {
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


class SourceStack:
    """Finds features and browsers in a list of sources.

    A later source adds features, and overrides an earlier one field by field and browser by browser.
    Raises FindingError if a source cannot be read.
    """

    def __init__(self, root: Path, sources: Sequence[DataSource], memo: Memo | None = None) -> None:
        self.browsers: dict[str, Browser] = {}
        self.sources: list[CompatSource] = []
        for named in sources:
            source = CompatSource(root, named, self.browsers, memo)
            self.sources.append(source)
            self.browsers = self.browsers | source.browsers
        self._platforms: dict[str, Platform] = {}
        # Every table asks for the features above its own.
        self.at = lru_cache(maxsize=2048)(self._merge_feature)
        self._child_names = lru_cache(maxsize=2048)(self._list_child_names)

    def platform(self, name: str) -> Platform:
        """Give the browser with this id. One that the data does not describe has no releases."""
        if name not in self._platforms:
            fallback = _well_known_browser(name)
            browser = self.browsers.get(name, fallback)
            self._platforms[name] = Platform(name, replace(browser, type=browser.type or fallback.type))
        return self._platforms[name]

    @cached_property
    def date(self) -> str:
        """The day on which the data was published, or else, so that builds repeat, that of its newest release."""
        releases = (release for browser in self.browsers.values() for release in browser.releases.values())
        newest = max((release.release_date for release in releases if release.status not in UNSHIPPED), default="")
        return max(source.date for source in self.sources) or newest

    def find(self, feature_id: str) -> Feature | None:
        """Find the node with this dotted id. It may have no record of its own."""
        path: tuple[str, ...] = ()
        rest = feature_id
        while rest:
            names = self._child_names(path)
            # The name of a 2017 row may hold dots.
            step = rest if rest in names else rest.partition(".")[0]
            if step not in names:
                return None
            path = (*path, step)
            rest = rest[len(step) + 1 :]
        return self.at(path) if path and ".".join(path) == feature_id else None

    def lineage(self, feature: Feature) -> list[Feature]:
        """List those of the feature and its ancestors that have a record, outermost first."""
        nodes = [self.at(feature.path[:end]) for end in range(1, len(feature.path) + 1)]
        return [node for node in nodes if node.record]

    def children(self, path: tuple[str, ...]) -> list[Feature]:
        return [self.at((*path, name)) for name in self._child_names(path)]

    def descendants(self, path: tuple[str, ...] = ()) -> Iterator[Feature]:
        """Yield the features below `path` that have a record, depth first."""
        for child in self.children(path):
            if child.record:
                yield child
            yield from self.descendants(child.path)

    def ids(self, path: tuple[str, ...] = ()) -> Iterator[str]:
        """Yield the ids of `descendants`, without the cost of decoding their records."""
        for name in self._child_names(path):
            child_path = (*path, name)
            if any("__compat" in source.branch(child_path) for source in self.sources):
                yield ".".join(child_path)
            yield from self.ids(child_path)

    def _list_child_names(self, path: tuple[str, ...]) -> dict[str, None]:
        return {name: None for source in self.sources for name in source.branch(path) if name != "__compat"}

    def _merge_feature(self, path: tuple[str, ...]) -> Feature:
        feature = Feature(path, None)
        for source in self.sources:
            record = source.record(path)
            if record and feature.record:
                overrides = {name: value for name, value in asdict(record).items() if value}
                overrides["support"] = feature.record.support | record.support
                feature = Feature(path, replace(feature.record, **overrides), feature.is_old)
            elif record:
                feature = Feature(path, record, source.is_old)
        return feature


def _well_known_browser(name: str) -> Browser:
    for browser_type, display_names in _WELL_KNOWN_BROWSERS.items():
        if name in display_names:
            return Browser(display_names[name], browser_type)
    return Browser(name)
