"""Give a build the API files that the project does not have."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import replace

from docbuild.diagnostics import codes
from docbuild.plugins import ConfigNode, Document, Finding, FindingError, FindingSink, Inputs, SourceContext
from docbuild.sources.csharp.settings import output_folder, read_settings

# The start of a page in each of DocFX's formats. Its oldest files have no `YamlMime`.
_API_FILE = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#+ ?YamlMime:(?:ManagedReference|ApiPage)|items:\s+- uid:[^\n]*\s+(?:commentId|id):"
    rb'|# <a id="\w+"></a> Namespace )'
)


def missing_api_files(context: SourceContext, report: FindingSink) -> Iterator[Document]:
    """Yield the files of each entry of `metadata` whose folder holds no API files."""
    documents: dict[str, Document] = {}
    for entry in context.inputs.config["metadata"].items():
        try:
            if not _has_api_files(entry, context.inputs):
                # Where entries share a folder, the later one's files win, as they would on disk.
                documents |= {document.path: document for document in _make_files(entry, context, report)}
        except FindingError as error:
            report(error.finding)
    yield from documents.values()


def _has_api_files(entry: ConfigNode, inputs: Inputs) -> bool:
    is_markdown = str(entry["outputFormat"].value).lower() == "markdown"
    paths = inputs.find(output_folder(entry) or ".", ["*.md" if is_markdown else "*.yml"])
    return any(_API_FILE.match(inputs.read_bytes(path) or b"") for path in paths)


def _make_files(entry: ConfigNode, context: SourceContext, report: FindingSink) -> Iterator[Document]:
    from docbuild.sources.csharp.generate import api_files

    settings = read_settings(entry)
    if settings.output_format == "apipage":
        # The pages have the same paths in either format, and only ManagedReference gives them uids.
        settings = replace(settings, output_format="mref")

    def report_with_severity(finding: Finding) -> None:
        # Having no source is harmless, unless readers are sent to the pages that it would have given.
        if finding.code == codes.NO_API_SOURCE.name and _toc_leads_to(settings.folder, context.inputs):
            finding = codes.NO_API_SOURCE.warning(finding.location, finding.message, finding.help)
        report(finding)

    return api_files(settings, context, report_with_severity)


def _toc_leads_to(folder: str, inputs: Inputs) -> bool:
    """Tell whether the TOC in the folder above has an item for this folder."""
    parent, name = posixpath.split(folder)
    link = re.compile(rf"""(?:href:\s*["']?|\]\()(?:[.~]/)?{re.escape(name)}/""")
    return any(link.search(inputs.read_text(toc) or "") for toc in inputs.find(parent or ".", ["toc.{yml,md}"]))
