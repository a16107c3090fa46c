"""Run one build: first the stages that come before any page, and then those of `page_pipeline`."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from docbuild.engine.build import Build
from docbuild.engine.snapshots import PreviewSnapshot
from docbuild.engine.stages.check_setup import check_config, check_templates
from docbuild.engine.stages.make_documents import make_documents

if TYPE_CHECKING:
    from docbuild.engine.page_pipeline import BuildCounts, LastStep


def run_pipeline(
    build: Build,
    on_pages_written: Callable[[PreviewSnapshot], None] | None = None,
    last_step: "LastStep | None" = None,
) -> "BuildCounts":
    """Build the site. A preview passes `on_pages_written`, to hear of it before the deferred generators run."""
    check_config(build)
    check_templates(build)
    make_documents(build)
    # Imported only now, so that a plugin's source starts sooner and the warm-up imports this meanwhile.
    from docbuild.engine.page_pipeline import run_page_stages

    return run_page_stages(build, on_pages_written, last_step)
