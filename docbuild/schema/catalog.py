"""The schemas of a site's template folders, by the type they name."""

import posixpath
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location, Problem, Report, ignore
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.data import Data
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.pointer import text_at, value_at
from docbuild.project.reads import Recorder
from docbuild.schema import dialects
from docbuild.schema.docfx_dialect import metadata_path, read_docfx_schema
from docbuild.schema.model import Schema
from docbuild.schema.validation import as_draft_7

SCHEMA_FILE = re.compile(r"schemas/.*\.schema\.(?:json|ya?ml)", re.I)


@dataclass
class Entry:
    file: str
    text: str

    @cached_property
    def parsed(self) -> Data | Finding:
        """Not before it is needed, since a site of articles uses none of the theme's schemas."""
        try:
            return parse_json_or_yaml(self.text, self.file, codes.VIOLATE_SCHEMA)
        except Problem as problem:
            return problem.finding

    @cached_property
    def name(self) -> str:
        if self._dialect == dialects.JSON_CS and self.schema:
            return self.schema.name
        return self._stated_name or self._file_name

    @property
    def _file_name(self) -> str:
        return posixpath.basename(self.file).rsplit(".", 2)[0]

    @property
    def _stated_name(self) -> str:
        value = self.parsed.value if isinstance(self.parsed, Data) else None
        title = value_at(value, ["title"])
        if not title and self._dialect == dialects.JSON_CS:
            return text_at(value, "name") or text_at(value, "$root").rpartition("/")[2]
        return str(title or "")

    @property
    def _dialect(self) -> str | None:
        return dialects.stated_dialect(self.parsed.value) if isinstance(self.parsed, Data) else None

    @cached_property
    def _read(self) -> tuple[Schema | None, list[Finding]]:
        if isinstance(self.parsed, Finding):
            return None, [self.parsed]
        findings: list[Finding] = []
        try:
            if self._dialect in (dialects.JSON_CS, dialects.JSON_STRUCTURE):
                return self._read_compact(findings.append), findings
            return read_docfx_schema(self.parsed, self.name, findings.append), findings
        except Problem as problem:
            return None, [problem.finding]

    def _read_compact(self, report: Report) -> Schema | None:
        # Most sites have no such schema, and need not import its reader.
        from docbuild.schema.json_cs.page_type import PageType
        from docbuild.schema.schema_file import open_schema, parse_schema

        data = parse_schema(self.text, self.file)
        opened = open_schema(self.text, data, _no_file, report)
        if opened is None:
            return None
        root = opened.library.root
        validate = opened.validator(root)
        if root is None or any(way[-1].kinds != ("object",) for way in root.alternatives()):
            message = "the root of a page type must be an object, or a union of objects"
            place = data.locate(("$root" if "$root" in data.value else "type",))
            raise codes.RULES["docfx-type"].problem(place, message, None if root else "name it with `$root`")
        name = self._stated_name or root.name.rpartition(".")[2] or self._file_name
        page_type = PageType(root)
        return Schema(name, self.file, page_type.root, metadata_path(data, page_type.root), validate, page_type.fit)

    @property
    def schema(self) -> Schema | None:
        """None if it cannot be used."""
        return self._read[0]

    def json_schema(self) -> dict[str, Any]:
        """Of a schema that can be used."""
        from docbuild.schema.schema_file import open_schema

        assert isinstance(self.parsed, Data)
        compact = self._dialect == dialects.JSON_CS and open_schema(self.text, self.parsed, _no_file, ignore)
        return compact.json_schema() if compact else as_draft_7(self.parsed.value)

    def report_to(self, report: Report) -> None:
        for finding in self._read[1]:
            report(finding)


class Catalog:
    """`files` gives each schema's path and text, from the weakest to the strongest."""

    def __init__(self, files: Callable[[], Iterable[tuple[str, str]]], recorder: Recorder) -> None:
        self._files = files
        self.find = recorder.input("schema", self._find, essence=lambda entry: entry and (entry.file, entry.text))
        self.suggest = recorder.input("schema near", lambda name: did_you_mean(name, self._by_name))

    @cached_property
    def entries(self) -> list[Entry]:
        return [Entry(file, text) for file, text in self._files()]

    @cached_property
    def _by_name(self) -> dict[str, Entry]:
        return {entry.name: entry for entry in self.entries}

    def _find(self, name: str) -> Entry | None:
        alike = (entry for entry in reversed(self.entries) if entry.name.lower() == name.lower())
        return self._by_name.get(name) or next(alike, None)


def _no_file(file: str, named_at: Location) -> None:
    """The schema of a page type refers to no other file."""
