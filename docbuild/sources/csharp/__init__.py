"""Make API reference from C# source, as `docfx metadata` does but with no compiler.

`projects` finds what is compiled together, `syntax` reads each file, `semantics` resolves the names, `comments`
turns documentation comments into Markdown, and `output` writes the files. `generate` runs them in that order.
"""

from collections.abc import Iterable

from docbuild.plugins import Document, FindingSink, Registry, Setting, SourceContext
from docbuild.sources.csharp.settings import is_turned_on, named_folders

_SWITCH = Setting(
    "csharp", "Whether a build makes API pages from the C# that `metadata` names. It is on.", {"type": "boolean"}
)


def register(registry: Registry) -> None:
    registry.add_settings(_SWITCH)
    registry.add_source(_make_documents, folders=named_folders(registry.config))


def _make_documents(context: SourceContext, report: FindingSink) -> Iterable[Document]:
    from docbuild.sources.csharp.site import missing_api_files

    return missing_api_files(context, report) if is_turned_on(context.inputs.config) else ()
