"""Decide which names of a module are public."""

from docbuild.sources.python.library import Library
from docbuild.sources.python.model import Definition


def public_names(library: Library, module: Definition) -> list[str]:
    """List a module's `__all__`. With none, list what it defines or re-exports under a name with no `_` first."""
    return _public_names(library, module, set())


def _public_names(library: Library, module: Definition, seen: set[Definition]) -> list[str]:
    listed = library.listed_exports(module)
    if listed is not None:
        return list(listed)
    seen.add(module)
    names = [name for name, member in module.members.items() if _is_offered(library, module, member)]
    for source in map(library.module, module.wildcards):
        if source and source not in seen and _passes_on(module, source.path):
            names += _public_names(library, source, seen)
    return [name for name in dict.fromkeys(names) if not name.startswith("_") or name == "__version__"]


def _is_offered(library: Library, module: Definition, member: Definition) -> bool:
    if member.kind != "import" or member.stub or "re-export" in member.labels:
        return True
    if "for types only" in member.labels or "package" not in module.labels:
        return False
    # What a package's `__init__.py` imports from the package is there to be passed on.
    top, dot, _ = member.target.partition(".")
    return bool(dot) and top.lstrip("_") == module.path.partition(".")[0] and library.has_module(top)


def _passes_on(module: Definition, source: str) -> bool:
    """Tell whether `from source import *` is there for the module's users, and not for the module itself."""
    is_other_package = source.partition(".")[0] != module.path.partition(".")[0]
    return "package" in module.labels or is_private(source) or is_other_package or not module.members


def is_private(dotted: str) -> bool:
    return any(step.startswith("_") for step in dotted.split("."))
