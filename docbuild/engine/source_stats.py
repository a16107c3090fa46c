"""Tell from a source file's stat that it is unchanged, so that a rebuild need not read it."""

import os

from docbuild.cache.dependencies import parse_dependency
from docbuild.cache.stat_cache import FileStat, StatCache, stat_of
from docbuild.engine.context import BuildContext
from docbuild.engine.incremental import StageRun
from docbuild.index.model import LoadResult
from docbuild.project.discovery import Source
from docbuild.project.files import FILE


class SourceStats:
    """Takes the stat of every source before any is read, and gives the tracker the digests that are known."""

    def __init__(self, context: BuildContext, sources: list[Source]) -> None:
        self._cache = StatCache(context.store, "source")
        self._unknown: dict[Source, FileStat | None] = {}
        self.sizes: dict[str, int] = {}
        seed_digest = context.inputs.files.bytes.seed_digest
        virtual_files = context.virtual_files.by_path
        prefix = os.path.join(context.project.root, "")
        for source in sources:
            if virtual := virtual_files.get(source.path):
                self.sizes[source.path] = virtual.size
                seed_digest(source.path, virtual.content_digest)
                continue
            stat = stat_of(prefix + source.path)
            self.sizes[source.path] = stat[0] if stat else 0
            if known_digest := self._cache.digest_of(source.path, stat):
                seed_digest(source.path, known_digest)
            else:
                self._unknown[source] = stat

    def record_digests(self, loading: StageRun[LoadResult]) -> None:
        """Remember the digests that loading found. It read or checked every file after the stats were taken."""
        for source, stat in self._unknown.items():
            if loading.results[source.key].value is None:
                continue
            for dependency in map(parse_dependency, loading.dependencies.of(source.key)):
                if dependency.kind == FILE and dependency.key == source.path:
                    self._cache.record(source.path, stat, dependency.value_digest)
                    break
        self._cache.save()
