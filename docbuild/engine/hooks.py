"""Hand what plugins have added to the lower layers, as tracked inputs.

Each input's fingerprint is the version of the plugins behind it. So editing a plugin rebuilds the pages that used
it, and no others.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.finding import FindingError
from docbuild.pages.loaders import Loader
from docbuild.plugins.extensions import Extensions, Hook
from docbuild.plugins.failures import failure_finding

if TYPE_CHECKING:
    from jinja2.runtime import Context

Filter = Callable[..., Any]


def tracked_markdown_plugins(
    extensions: Extensions, tracker: DependencyTracker
) -> Callable[[], Sequence[Callable[[Any], None]]]:
    hooks = extensions.markdown_plugins
    installers = [hook.function for hook in hooks]
    return tracker.value("a Markdown plugin", lambda: installers, fingerprint=lambda _: _versions(hooks))


def tracked_loaders(extensions: Extensions, tracker: DependencyTracker) -> Callable[[str], list[Loader]]:
    """Return a function that gives the loaders to try on a path, in order."""

    def hooks_for(endings: str) -> list[Hook[Loader]]:
        return [hook for suffixes, hook in reversed(extensions.loaders) if endings.endswith(suffixes)]

    tracked = tracker.input("loader of", hooks_for, fingerprint=_versions)

    def loaders_for(path: str) -> list[Loader]:
        # A suffix may have two parts, such as `.api.json`.
        _, dot, endings = path.rpartition("/")[2].lower().partition(".")
        return [hook.function for hook in tracked(dot + endings)]

    return loaders_for


def tracked_filters(extensions: Extensions, tracker: DependencyTracker, root: Path) -> dict[str, Filter]:
    hook_of = tracker.input("filter", extensions.filters.__getitem__, fingerprint=lambda hook: hook.plugin.version)

    def wrap(name: str) -> Filter:
        from jinja2 import pass_context

        # Jinja never applies a filter that takes the context while it compiles, where the read would be missed.
        @pass_context
        def apply(context: "Context", /, *arguments: Any, **options: Any) -> Any:
            hook = hook_of(name)
            try:
                return hook.function(*_leading_arguments(hook.function, context), *arguments, **options)
            except FindingError:
                raise
            except Exception as error:
                raise FindingError(failure_finding(error, extensions, root, suspect=hook.plugin)) from None

        return apply

    return {name: wrap(name) for name in extensions.filters}


def _leading_arguments(function: Filter, context: "Context") -> list[Any]:
    """Return what the filter has asked for with one of Jinja's `pass_...` decorators."""
    wanted = getattr(function, "jinja_pass_arg", None)
    if wanted is None:
        return []
    return [{"context": context, "eval_context": context.eval_ctx, "environment": context.environment}[wanted.name]]


def _versions(hooks: Sequence[Hook[Any]]) -> list[str]:
    return [hook.plugin.version for hook in hooks]
