"""Guess which source a broken link was meant to name."""

import posixpath
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cache, cached_property
from urllib.parse import unquote

from docbuild.diagnostics.many_candidates import ManyCandidates
from docbuild.project.files import folded


class SimilarSources:
    """Searches the source paths of a site. Its tables are made at the first broken link."""

    def __init__(self, sources: Collection[str]) -> None:
        self._sources = sources
        self._names_in = cache(self._list_names)
        self._namesakes = cache(lambda name: ManyCandidates(self._by_name.get(name, ())))

    def find(self, missing: str) -> str | None:
        """Return the source that `missing` most likely means, trying the surest causes first."""
        # The author named the page's URL or its folder.
        stem = missing.removesuffix(".html")
        for guess in (f"{stem}.md", f"{stem}.yml", f"{missing}/index.md", f"{missing}/index.yml"):
            if guess in self._sources:
                return guess

        # The file's name holds a `%`, or differs in letter case.
        same = self._by_decoded_path.get(missing) or self._by_folded_path.get(folded(missing))
        if same:
            return same[0]

        # The name has a typing mistake.
        folder, name = posixpath.split(missing)
        sources_by_name, names = self._names_in(folded(folder))
        if similar := names.nearest(name):
            return sources_by_name[similar]

        # The file is in another folder.
        namesakes = self._by_name.get(folded(name), [])
        if len(namesakes) == 1:
            return namesakes[0]
        return self._namesakes(folded(name)).nearest(missing)

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        return self._grouped_by(lambda source: folded(posixpath.basename(source)))

    @cached_property
    def _by_folder(self) -> dict[str, list[str]]:
        return self._grouped_by(lambda source: folded(posixpath.dirname(source)))

    @cached_property
    def _by_folded_path(self) -> dict[str, list[str]]:
        return self._grouped_by(folded)

    @cached_property
    def _by_decoded_path(self) -> dict[str, list[str]]:
        return self._grouped_by(unquote)

    def _grouped_by(self, key: Callable[[str], str]) -> dict[str, list[str]]:
        table = defaultdict(list)
        for source in sorted(self._sources):
            table[key(source)].append(source)
        return dict(table)

    def _list_names(self, folder: str) -> tuple[dict[str, str], ManyCandidates]:
        sources = {posixpath.basename(source): source for source in self._by_folder.get(folder, [])}
        return sources, ManyCandidates(sources)
