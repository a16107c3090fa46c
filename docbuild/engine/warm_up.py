"""Do ahead of time, while another process is at work, what a build would otherwise wait for later.

A warm-up is a series of short steps, each of which imports or compiles something that is kept. None is required.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from docbuild.cache.code_version import code_version
from docbuild.engine.context import BuildContext
from docbuild.markdown.highlight import code_block
from docbuild.system.side_process import SideProcess
from docbuild.templates.lookup import ARTICLE

if TYPE_CHECKING:
    from docbuild.templates.jinja_engine import Jinja

Step = Callable[[], object]

# Modules that are slow to import, and that nearly every build with documents from a plugin needs.
_MODULES = (
    "docbuild.engine.page_pipeline",
    "docbuild.pages.document.loader",
    "docbuild.markdown.highlighting.highlighter",
    "docbuild.index.builder",
    "docbuild.generators.docfx_files",
    "docbuild.generators.theme_files",
)
_MAIN_LAYOUT = "layout/base.jinja"
_LOW_PRIORITY = 10


def take_step(step: Step) -> None:
    # What fails here is done again by whoever needs it, who reports the fault.
    with suppress(Exception, SystemExit):
        step()


def steps_for_pages(context: BuildContext, page_types: Sequence[str], side_processes: ExitStack) -> Iterator[Step]:
    """Yield the steps that get this process ready for a whole site, of articles and of documents of these types."""
    yield partial(_compile_templates, context, page_types, side_processes)
    yield context.inputs.markdown.prepare
    for module in _MODULES:
        yield partial(import_module, module)
    for page_type in page_types:
        yield partial(_read_schema, context, page_type)
    # The other process needs this at its end, and then finds it in the cache.
    yield partial(code_version, context.store.folder)
    yield partial(_prepare_search, context)
    yield partial(_join_scripts, context)
    # Most of these pages have doctests, and a lexer compiles its patterns on first use.
    if any(page_type.startswith("Python") for page_type in page_types):
        yield partial(code_block, ">>> a = f('b')\n", "pycon")


def steps_for_templates(context: BuildContext, page_types: Sequence[str] = ()) -> Iterator[Step]:
    """Yield a step for each template that articles and these types use. Other processes find them compiled too."""
    from docbuild.templates.jinja_engine import referenced_templates

    folders = context.inputs.folders
    if folders.has_theme():
        jinja = _jinja(context)
        names = [*(f"{page_type}.html.primary.jinja" for page_type in page_types), ARTICLE.name]
        for name in referenced_templates(folders, names):
            yield partial(jinja.compile, name)


def _compile_templates(context: BuildContext, page_types: Sequence[str], side_processes: ExitStack) -> None:
    """Load the templates. On a machine's first build they must be compiled, which is left to one more process."""

    def take_steps() -> None:
        for step in steps_for_templates(context, page_types):
            take_step(step)

    def take_steps_at_low_priority() -> None:
        # The templates are needed later than what the other processes are making.
        os.nice(_LOW_PRIORITY)
        take_steps()

    if _jinja(context).is_compiled(_MAIN_LAYOUT):
        take_steps()
    else:
        side_processes.enter_context(SideProcess(take_steps_at_low_priority))


def _jinja(context: BuildContext) -> "Jinja":
    from docbuild.templates.jinja_engine import Jinja

    return Jinja(context.inputs.folders, context.filters, " ".join(sorted(context.filters)))


def _read_schema(context: BuildContext, page_type: str) -> object:
    entry = context.inputs.schemas.find(page_type)
    return entry and entry.schema


def _prepare_search(context: BuildContext) -> None:
    from docbuild.theme.page_context import Features

    if Features.of(context.project, context.inputs.folders).search:
        import_module("docbuild.generators.search_files")


def _join_scripts(context: BuildContext) -> object:
    from docbuild.theme.bundler import script

    folders = context.inputs.folders
    return folders.has_theme() and script(folders, "scripts/docbuild.js")
