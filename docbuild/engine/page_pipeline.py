"""Run the stages that make a site of its sources, in order."""

from collections.abc import Callable
from typing import NamedTuple

from docbuild.engine.build import Build
from docbuild.engine.snapshots import PreviewSnapshot
from docbuild.engine.stages.check_anchors import check_anchors
from docbuild.engine.stages.copy import copy_files, plan_output
from docbuild.engine.stages.discover import discover
from docbuild.engine.stages.generate import GeneratorRunner
from docbuild.engine.stages.index import IndexedSite, index_site
from docbuild.engine.stages.load import load_pages
from docbuild.engine.stages.render import render_pages
from docbuild.engine.stages.save import preview_snapshot, save_build


class BuildCounts(NamedTuple):
    pages: int
    resources: int
    # Why each page was rendered, by source path. The other pages came from the cache.
    rendered: dict[str, str]


# Adds files to a site that is otherwise finished, as printing does.
LastStep = Callable[[Build, IndexedSite], None]


def run_page_stages(
    build: Build, on_pages_written: Callable[[PreviewSnapshot], None] | None, last_step: LastStep | None
) -> BuildCounts:
    sources = discover(build)
    loaded = load_pages(build, sources)
    indexed = index_site(build, sources, loaded)
    plan = plan_output(build, indexed)
    rendered = render_pages(build, loaded, indexed)
    check_anchors(build, indexed, rendered)
    copy_files(build, plan)
    state = save_build(build, loaded, indexed, plan, rendered)

    generators = GeneratorRunner(build, loaded, indexed, plan, rendered)
    if on_pages_written:
        generators.run_all_but_deferred()
        on_pages_written(preview_snapshot(build, state, loaded, rendered))
    generators.run_the_rest()
    if last_step:
        last_step(build, indexed)

    build.writer.remove_stale(indexed.user_files)
    build.writer.finish()
    return BuildCounts(rendered.page_count, len(indexed.result.to_copy), rendered.reasons)
