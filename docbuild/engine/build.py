"""What the stages of one build share."""

from collections.abc import Iterable
from typing import Any

from docbuild.cache.stat_cache import StatCache
from docbuild.diagnostics.finding import FindingSink
from docbuild.engine.incremental import Progress, StageRun
from docbuild.engine.scheduler import Workers
from docbuild.output.writer import SiteWriter
from docbuild.project.discovery import Source


class Build:
    """The services that every stage uses in the main process."""

    def __init__(self, workers: Workers, report: FindingSink, progress: Progress, is_preview: bool) -> None:
        self.workers = workers
        self.context = workers.context
        self.project = self.context.project
        self.store = self.context.store
        self.report = report
        self.progress = progress
        self.is_preview = is_preview
        # Added to the names of the cache records that describe an output folder, since the preview has its own.
        self.variant = "-preview" if is_preview else ""
        self.writer = SiteWriter(self.context.output, StatCache(self.store, f"output{self.variant}"), report)
        # The size of each source file, by which work is shared among the workers.
        self.source_sizes: dict[str, int] = {}

    def run_jobs(self, stage: StageRun[Any], sources: Iterable[Source]) -> None:
        stage.run(sources, self.source_sizes, self.progress)
