"""The list of findings, made from their `Code` declarations, and a page for each that has an explanation."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import PurePosixPath
from typing import Any

from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.explanations import Explanation, parse_explanations
from docbuild.plugins import Document, FindingSink, SourceContext
from docbuild.plugins.loading import load_built_in_declarations

from .documents import typed_document

EXPLANATIONS_FOLDER = "../docbuild/diagnostics/explanations"

_INTRO = """\
Everything that docbuild reports about a project is a finding, and has one of these codes. A code that is a link
leads to its cause, an example and the fix. `docbuild explain CODE` prints the same in a terminal.
[Output formats](output-formats.md) says how to read a finding and how to change its severity.
"""
# The heading for each module of docbuild.diagnostics.codes.
_AREAS = {
    "project": "The config and files",
    "markdown": "Markdown",
    "links": "Links and cross references",
    "tocs": "Tables of contents",
    "schemas": "Page types",
    "templates": "Templates",
    "plugins": "Plugins",
    "compat": "Compatibility tables",
    "translations": "Translations",
    "learn": "Microsoft Learn",
    "search": "Search",
    "pdf": "PDFs",
    "hosting": "Hosts and publishing",
    "reference_pages": "Schema and REST pages",
    "json_cs": "JSON-CS schemas",
    "csharp": "API reference from source code",
}
_LANGUAGES = {".md": "markdown", ".yml": "yaml", ".json": "json", ".py": "python", ".jinja": "jinja"}


def finding_pages(context: SourceContext, report: FindingSink) -> Iterator[Document]:
    # Read through `inputs`, so that an edit of an explanation rebuilds its page.
    explanations: dict[str, Explanation] = {}
    for path in context.inputs.find(EXPLANATIONS_FOLDER, ["*.yml"]):
        explanations |= parse_explanations(context.inputs.read_text(path) or "")

    areas = []
    for module, title in _AREAS.items():
        rows = []
        for code in _codes_of(module):
            uid = f"finding.{code.name}"
            facts = {"name": code.name, "severity": code.severity.value, "summary": code.explanation}
            if code.name in explanations:
                properties = {"uid": uid, **facts, **_describe(explanations[code.name])}
                yield typed_document(f"reference/findings/{code.name}.yml", "Finding", properties)
                rows.append({"page": uid, **facts})
            else:
                rows.append({"uid": uid, **facts})
        areas.append({"title": title, "codes": rows})
    properties = {"uid": "findings", "name": "Findings", "intro": _INTRO, "areas": areas}
    yield typed_document("reference/findings.yml", "Findings", properties)


def _codes_of(module: str) -> list[Code]:
    codes: list[Code] = []
    for declared in vars(import_module(f"docbuild.diagnostics.codes.{module}")).values():
        # A module declares its codes one by one, or in a dictionary.
        candidates = declared.values() if isinstance(declared, dict) else [declared]
        codes += [candidate for candidate in candidates if isinstance(candidate, Code)]
    if module == "csharp":
        # The built-in plugins, which make API reference, declare further codes when they are registered.
        codes += load_built_in_declarations().codes
    return codes


def _describe(explanation: Explanation) -> dict[str, Any]:
    return {
        "cause": explanation.cause,
        "example": _listings(explanation.example),
        "fix": explanation.fix,
        "corrected": _listings(explanation.corrected),
    }


def _listings(files: dict[str, str]) -> str:
    """Write each file as a code block with its path as the title."""
    blocks = []
    for path, text in files.items():
        language = _LANGUAGES[PurePosixPath(path).suffix]
        blocks.append(f'````{language} title="{path}"\n{text}````\n')
    return "\n".join(blocks)
