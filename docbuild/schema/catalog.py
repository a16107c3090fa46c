"""The schemas of a site's template folders, by the type they name."""

import posixpath
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Problem, Report
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.data import Data
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.project.reads import Recorder
from docbuild.schema.docfx_dialect import read_docfx_schema
from docbuild.schema.model import Schema

SCHEMA_FILE = re.compile(r"schemas/.*\.schema\.(?:json|ya?ml)", re.I)


@dataclass
class Entry:
    file: str
    text: str
    parsed: Data | Finding

    @cached_property
    def name(self) -> str:
        value = self.parsed.value if isinstance(self.parsed, Data) else None
        title = value.get("title") if isinstance(value, dict) else None
        return str(title or posixpath.basename(self.file).rsplit(".", 2)[0])

    @cached_property
    def _read(self) -> tuple[Schema | None, list[Finding]]:
        if isinstance(self.parsed, Finding):
            return None, [self.parsed]
        findings: list[Finding] = []
        try:
            return read_docfx_schema(self.parsed, self.name, findings.append), findings
        except Problem as problem:
            return None, [problem.finding]

    @property
    def schema(self) -> Schema | None:
        """None if it cannot be used."""
        return self._read[0]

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
        return [Entry(file, text, _parse(text, file)) for file, text in self._files()]

    @cached_property
    def _by_name(self) -> dict[str, Entry]:
        return {entry.name: entry for entry in self.entries}

    def _find(self, name: str) -> Entry | None:
        alike = (entry for entry in reversed(self.entries) if entry.name.lower() == name.lower())
        return self._by_name.get(name) or next(alike, None)


def _parse(text: str, file: str) -> Data | Finding:
    try:
        return parse_json_or_yaml(text, file, codes.VIOLATE_SCHEMA)
    except Problem as problem:
        return problem.finding
