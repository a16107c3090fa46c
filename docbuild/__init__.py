"""Build a documentation site from typed YAML and Markdown. The API is what this and `plugins` export."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from docbuild.diagnostics.finding import Finding, Location, Severity
    from docbuild.engine.api import BuildResult, build_site, check_site
    from docbuild.project.options import Options

__version__ = "0.1.0"
__all__ = ["BuildResult", "Finding", "Location", "Options", "Severity", "build_site", "check_site"]

_MODULES = ("docbuild.diagnostics.finding", "docbuild.project.options", "docbuild.engine.api")


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `docbuild --version` does not load the engine.
    if name in __all__:
        for module in map(import_module, _MODULES):
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'docbuild' has no attribute {name!r}")
