"""The schemas of a site's template folders, by the type they name."""

import posixpath
import re
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import text_at, value_at

if TYPE_CHECKING:
    from docbuild.schema.model import Schema

SCHEMA_FILE = re.compile(r"schemas/.*\.schema\.(?:json|ya?ml)", re.I)


class CatalogEntry:
    """One schema file of a template folder.

    Nothing is parsed or imported before it is needed, since a site of articles uses no schema.
    """

    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self.text = text

    @cached_property
    def parsed(self) -> ParsedFile | Finding:
        try:
            return parse_json_or_yaml(self.text, self.file, codes.VIOLATE_SCHEMA)
        except FindingError as failure:
            return failure.finding

    def may_be_named(self, name: str) -> bool:
        """Tell, without parsing the file, whether it could define the type `name`.

        The name must be spelled in the file or its path, unless an escape hides it.
        """
        return name.lower() in f"{self.file}\n{self.text}".lower() or "\\" in self.text or "''" in self.text

    @cached_property
    def name(self) -> str:
        if self._is_compact and self.schema:
            return self.schema.name
        return self._stated_name or self._file_name

    @property
    def _file_name(self) -> str:
        return posixpath.basename(self.file).rsplit(".", 2)[0]

    @property
    def _stated_name(self) -> str:
        value = self.parsed.value if isinstance(self.parsed, ParsedFile) else None
        title = value_at(value, ["title"])
        if not title and self._is_compact:
            return text_at(value, "name") or text_at(value, "$root").rpartition("/")[2]
        return str(title or "")

    @property
    def _is_compact(self) -> bool:
        from docbuild.schema import dialects

        if not isinstance(self.parsed, ParsedFile):
            return False
        return dialects.stated_dialect(self.parsed.value) == dialects.JSON_CS

    @cached_property
    def _read(self) -> "tuple[Schema | None, list[Finding]]":
        from docbuild.schema.page_schema import read_page_schema

        if isinstance(self.parsed, Finding):
            return None, [self.parsed]
        findings: list[Finding] = []
        try:
            schema = read_page_schema(self.text, self.parsed, self._stated_name, self._file_name, findings.append)
        except FindingError as failure:
            return None, [failure.finding]
        return schema, findings

    @property
    def schema(self) -> "Schema | None":
        """The schema, or None if it cannot be used."""
        return self._read[0]

    def json_schema(self) -> dict[str, Any]:
        """Translate the schema to JSON Schema. Call this only if `schema` is not None."""
        from docbuild.schema.page_schema import as_json_schema

        assert isinstance(self.parsed, ParsedFile)
        return as_json_schema(self.text, self.parsed)

    def report_to(self, report: FindingSink, report_breach: FindingSink | None = None) -> None:
        """Report what is wrong with the schema. Breaches of its specification may go to a sink of their own."""
        from docbuild.schema.docfx_checks import check_docfx_schema

        report_breach = report_breach or report
        schema, findings = self._read
        for finding in findings:
            is_breach = finding.code == codes.QUESTIONABLE_SCHEMA.name
            (report_breach if is_breach else report)(finding)
        if schema and isinstance(self.parsed, ParsedFile) and not self._is_compact:
            check_docfx_schema(self.parsed, schema.root, report, report_breach)


class Catalog:
    """Finds the schema of a page type by its name.

    `files` gives each schema's path and text. A later file overrides an earlier one.
    """

    def __init__(self, files: Callable[[], Iterable[tuple[str, str]]], tracker: DependencyTracker) -> None:
        self._files = files
        self.find = tracker.input(
            "schema", self._find, fingerprint=lambda entry: entry and (entry.file, entry.text)
        )
        self.suggest = tracker.input("schema near", lambda name: did_you_mean(name, self._names()))

    @cached_property
    def entries(self) -> list[CatalogEntry]:
        return [CatalogEntry(file, text) for file, text in self._files()]

    def _names(self) -> list[str]:
        return [entry.name for entry in self.entries]

    def _find(self, name: str) -> CatalogEntry | None:
        candidates = (entry for entry in reversed(self.entries) if entry.may_be_named(name))
        alike = [entry for entry in candidates if entry.name.lower() == name.lower()]
        # An exact match wins over one in another letter case.
        return min(alike, key=lambda entry: entry.name != name, default=None)
