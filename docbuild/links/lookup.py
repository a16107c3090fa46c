"""What links can lead to within one group of a site. Every answer is a recorded read."""

import posixpath
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from functools import cache, cached_property
from urllib.parse import unquote

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.suggest import Candidates
from docbuild.links.uids import Uid


def folded(path: str) -> str:
    """Equal for paths that are one file on Windows or macOS."""
    return unicodedata.normalize("NFC", path).lower()


class Lookup:
    def __init__(
        self,
        tracker: DependencyTracker,
        group: str,
        outputs: dict[str, str],
        uids: dict[str, Uid],
        external: Callable[[str], Uid | None],
    ) -> None:
        self._outputs = outputs
        self._uids = uids
        self._names_in = cache(self._list_names)
        self._namesakes = cache(lambda name: Candidates(self._sources_by_name.get(name, ())))
        within = f" of group {group}" if group else ""
        self.output_of = tracker.input(f"link target{within}", outputs.get)
        self.uid = tracker.input(f"uid{within}", lambda name: uids.get(name) or external(name))
        self.similar_source = tracker.input(f"link target near{within}", self._similar_source)
        self.similar_uid = tracker.input(f"uid near{within}", lambda name: self._uid_names.nearest(name))

    @cached_property
    def _uid_names(self) -> Candidates:
        return Candidates(sorted(self._uids))

    @cached_property
    def _sources_by_name(self) -> dict[str, list[str]]:
        return self._sources_by(lambda source: folded(posixpath.basename(source)))

    @cached_property
    def _sources_by_folder(self) -> dict[str, list[str]]:
        return self._sources_by(lambda source: folded(posixpath.dirname(source)))

    @cached_property
    def _sources_by_folded(self) -> dict[str, list[str]]:
        return self._sources_by(folded)

    @cached_property
    def _sources_by_decoded(self) -> dict[str, list[str]]:
        return self._sources_by(unquote)

    def _sources_by(self, key: Callable[[str], str]) -> dict[str, list[str]]:
        table = defaultdict(list)
        for source in sorted(self._outputs):
            table[key(source)].append(source)
        return dict(table)

    def _similar_source(self, missing: str) -> str | None:
        """A page named by its address or folder, a `%` or a slip in the name, or the name in another folder."""
        stem = missing.removesuffix(".html")
        for guess in (f"{stem}.md", f"{stem}.yml", f"{missing}/index.md", f"{missing}/index.yml"):
            if guess in self._outputs:
                return guess
        if encoded := self._sources_by_decoded.get(missing):
            return encoded[0]
        if same := self._sources_by_folded.get(folded(missing)):
            return same[0]
        folder, name = posixpath.split(missing)
        beside, names = self._names_in(folded(folder))
        if similar := names.nearest(name):
            return beside[similar]
        namesakes = self._sources_by_name.get(folded(name), [])
        return namesakes[0] if len(namesakes) == 1 else self._namesakes(folded(name)).nearest(missing)

    def _list_names(self, folder: str) -> tuple[dict[str, str], Candidates]:
        sources = {posixpath.basename(source): source for source in self._sources_by_folder.get(folder, [])}
        return sources, Candidates(sources)
