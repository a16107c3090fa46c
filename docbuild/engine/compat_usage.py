"""Find out which features of compatibility data a site uses, without building it."""

from contextlib import closing

from docbuild.cache.store import open_store
from docbuild.compat.usage import CompatUsage
from docbuild.diagnostics.finding import FindingSink
from docbuild.engine.build import Build
from docbuild.engine.context import BuildContext
from docbuild.engine.scheduler import Workers
from docbuild.engine.stages.discover import discover
from docbuild.engine.stages.load import load_pages
from docbuild.engine.stages.make_documents import make_documents
from docbuild.output.folder import OutputFolder
from docbuild.project.model import Project


def compat_usages(project: Project, report: FindingSink) -> list[CompatUsage]:
    """Run the stages up to loading, and give what each page uses. Nothing is written, not even to the cache."""
    with (
        open_store(None, lambda: None) as store,
        closing(BuildContext(project, store, OutputFolder(project.output, False))) as context,
        closing(Workers(context)) as workers,
    ):
        build = Build(workers, report, lambda stage, done, total: None, is_preview=False)
        make_documents(build)
        results = load_pages(build, discover(build)).pages.results
    summaries = []
    for result in results.values():
        if result.value:
            summaries.append(result.value.summary)
            summaries += [part.summary for _, part in result.value.parts]
    return [summary.compat for summary in summaries if summary.compat]
