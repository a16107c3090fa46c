"""Do ahead of time, while another process is at work, what a build would otherwise wait for later.

A warm-up is a series of short steps, each of which imports or compiles something that is kept. None is required.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module

from docbuild.cache.code_version import code_version
from docbuild.engine.context import BuildContext
from docbuild.markdown.highlight import code_block
from docbuild.templates.lookup import ARTICLE

Step = Callable[[], object]

# Modules that are slow to import, and that nearly every build with documents from a plugin needs.
_MODULES = (
    "docbuild.engine.page_pipeline",
    "docbuild.render.site_renderer",
    "docbuild.pages.document.loader",
    "docbuild.markdown.highlighting.highlighter",
    "docbuild.index.builder",
    "docbuild.generators.docfx_files",
    "docbuild.generators.theme_files",
)


def take_step(step: Step) -> None:
    # What fails here is done again by whoever needs it, who reports the fault.
    with suppress(Exception, SystemExit):
        step()


def steps_for_pages(context: BuildContext, page_types: Sequence[str]) -> Iterator[Step]:
    """Yield the steps that get this process ready for a whole site, of articles and of documents of these types."""
    yield context.inputs.markdown.prepare
    for module in _MODULES:
        yield partial(import_module, module)
    for page_type in page_types:
        yield partial(_read_schema, context, page_type)
    # The other process needs this at its end, and then finds it in the cache.
    yield partial(code_version, context.store.folder)
    yield from steps_for_templates(context, page_types)
    yield partial(_prepare_search, context)
    yield partial(_join_scripts, context)
    if any(page_type.startswith("Python") for page_type in page_types):
        yield partial(code_block, ">>> a = f('b')\n", "pycon")


def steps_for_templates(context: BuildContext, page_types: Sequence[str] = ()) -> Iterator[Step]:
    """Yield a step for each template that articles and these types use. Other processes find them compiled too."""
    from docbuild.templates.jinja_engine import Jinja, referenced_templates

    folders = context.inputs.folders
    if folders.has_theme():
        jinja = Jinja(folders, context.filters, " ".join(sorted(context.filters)))
        names = [*(f"{page_type}.html.primary.jinja" for page_type in page_types), ARTICLE.name]
        for name in referenced_templates(folders, names):
            yield partial(jinja.compile, name)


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
