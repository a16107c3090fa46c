"""Do ahead of time what the first pages of a build would otherwise wait for: imports, and compiling."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module

from docbuild.cache.code_version import code_version
from docbuild.engine.context import BuildContext
from docbuild.templates.lookup import ARTICLE

# These are slow to import, and nearly every build with documents from a plugin needs them.
_MODULES = (
    "docbuild.engine.page_pipeline",
    "docbuild.render.site_renderer",
    "docbuild.pages.document.loader",
    "docbuild.markdown.highlighting.highlighter",
    "docbuild.index.builder",
    "docbuild.generators.search_index",
    "docbuild.generators.search_files",
)

Step = Callable[[], object]


def warm_up(context: BuildContext, page_types: Sequence[str], has_time: Callable[[], bool]) -> None:
    """Get ready for articles and for documents of these types, one step at a time for as long as there is time."""
    for step in _steps(context, page_types):
        if not has_time():
            return
        _try(step)


def compile_templates(context: BuildContext, worker: int, worker_count: int) -> None:
    """Compile one worker's share of an article's templates. The others find them in the cache of compiled ones."""
    for step in list(_compiling(context, [ARTICLE.name]))[worker::worker_count]:
        _try(step)


def _steps(context: BuildContext, page_types: Sequence[str]) -> Iterator[Step]:
    inputs = context.inputs
    # The other process needs this at its end, and then finds it in the cache.
    yield partial(code_version, context.store.folder)
    yield inputs.markdown.prepare
    for module in _MODULES:
        yield partial(import_module, module)
    for page_type in page_types:
        yield partial(_read_schema, context, page_type)
    yield from _compiling(context, [f"{page_type}.html.primary.jinja" for page_type in page_types] + [ARTICLE.name])
    yield partial(_join_scripts, context)


def _join_scripts(context: BuildContext) -> object:
    from docbuild.generators.theme_files import theme_bundles

    return list(theme_bundles(context.project, context.inputs.folders, lambda path: path == "public/docbuild.js"))


def _read_schema(context: BuildContext, page_type: str) -> object:
    entry = context.inputs.schemas.find(page_type)
    return entry and entry.schema


def _compiling(context: BuildContext, template_names: list[str]) -> Iterator[Step]:
    """Yield a step for each of these templates, and for each that they refer to."""
    from docbuild.templates.jinja_engine import Jinja, referenced_templates

    folders = context.inputs.folders
    if folders.has_theme():
        jinja = Jinja(folders, context.filters, " ".join(sorted(context.filters)))
        for name in referenced_templates(folders, template_names):
            yield partial(jinja.compile, name)


def _try(step: Step) -> None:
    # A step that fails is taken again by the page that needs it, which reports the fault.
    with suppress(Exception, SystemExit):
        step()
