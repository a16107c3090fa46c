"""Make the API files of one entry of `metadata`."""

import posixpath
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.plugins import Document, FindingError, FindingSink, Location, Severity, SourceContext
from docbuild.sources.csharp.output.block_formats import api_page_files, markdown_files
from docbuild.sources.csharp.output.filters import read_rules
from docbuild.sources.csharp.output.managed_reference import managed_reference_files, manifest_file
from docbuild.sources.csharp.output.pages import Pages
from docbuild.sources.csharp.projects.discovery import find_projects
from docbuild.sources.csharp.projects.project import Project
from docbuild.sources.csharp.semantics.index import TypeIndex
from docbuild.sources.csharp.semantics.scopes import SourceFile
from docbuild.sources.csharp.semantics.symbols import Origin
from docbuild.sources.csharp.settings import Settings
from docbuild.sources.csharp.syntax.model import SourceUnit, SyntaxFault
from docbuild.sources.csharp.syntax.reader import read_source

_WRITERS = {"mref": managed_reference_files, "apipage": api_page_files, "markdown": markdown_files}
_MAX_NAMED_TYPES = 8


def api_files(
    settings: Settings, context: SourceContext, report: FindingSink, *, with_manifest: bool = False
) -> Iterator[Document]:
    """Yield the files of one entry. Raises FindingError if its settings cannot be used."""
    try:
        yield from _api_files(settings, context, report, with_manifest)
    except RecursionError:
        raise codes.TOO_DEEP.exception(
            settings.location, "types of this source nest or derive too deeply"
        ) from None


def _api_files(
    settings: Settings, context: SourceContext, report: FindingSink, with_manifest: bool
) -> Iterator[Document]:
    projects = find_projects(settings, context.inputs, report)
    if not projects:
        return
    rules = read_rules(settings, context.inputs, report)
    files = [file for project in projects for file in _read_files(project, context, report)]
    pages = Pages(settings, rules, TypeIndex(files, context.inputs.is_external_uid), context.inputs, report)
    if not pages.catalog.types:
        advice = "a type must be public, pass the filter, and be in a namespace unless `globalNamespaceId` is set"
        report(codes.NO_API_SOURCE.at(settings.location, "the source has no type to document", advice))
        return
    documents: Iterable[Document] = _WRITERS[settings.output_format](pages, settings)
    if with_manifest and settings.output_format == "mref":
        documents = chain(documents, [manifest_file(pages)])
    for document in documents:
        yield replace(document, path=posixpath.join(settings.folder, document.path), needs_mapping=True)
    _report_unresolved(pages, settings, report)


def _read_files(project: Project, context: SourceContext, report: FindingSink) -> Iterator[SourceFile]:
    for path in project.files:
        try:
            # Old sources are often in a Windows code page, which the compiler takes without a word too.
            text = context.inputs.read_text(path) or ""
        except FindingError as error:
            report(error.finding)
            continue
        symbols = project.symbols if "#" in text else []
        unit = context.memo([text, symbols], partial(read_source, text, symbols), SourceUnit)
        if project.is_documented:
            for fault in unit.faults:
                _report_fault(fault, path, report)
        yield SourceFile(path, project, unit)


def _report_fault(fault: SyntaxFault, path: str, report: FindingSink) -> None:
    location = Location(path, fault.line)
    if fault.loses_item:
        report(codes.CSHARP_SYNTAX.at(location, "this is not valid C#, so its declaration is left out"))
    else:
        finding = codes.CSHARP_SYNTAX.at(location, "this is not valid C#, but no declaration is lost")
        report(replace(finding, severity=Severity.SUGGESTION))


def _report_unresolved(pages: Pages, settings: Settings, report: FindingSink) -> None:
    """Sum up the names that only a compiler with the packages at hand could resolve."""
    uncertain = pages.references.uncertain_types
    as_written = {symbol.uid for symbol in uncertain if symbol.origin is Origin.UNKNOWN}
    as_written |= pages.documentation.unresolved
    inferred = {symbol.uid for symbol in uncertain if symbol.origin is Origin.INFERRED}
    parts = []
    if as_written:
        parts.append(f"shown as written: {_listed(as_written)}")
    if inferred:
        parts.append(f"namespace inferred from `using`: {_listed(inferred)}")
    if parts:
        message = f"some types are in no source or table that docbuild has; {'; '.join(parts)}"
        advice = "to link to a package's types, list its xref map under `xref`"
        report(codes.UNRESOLVED_TYPES.at(settings.location, message, advice))


def _listed(names: set[str]) -> str:
    shown = ", ".join(f"`{name}`" for name in sorted(names)[:_MAX_NAMED_TYPES])
    return f"{shown} and {len(names) - _MAX_NAMED_TYPES} more" if len(names) > _MAX_NAMED_TYPES else shown
