"""A schema file in any dialect: its types, its validator, and its form in JSON Schema."""

from abc import ABC, abstractmethod
from copy import deepcopy
from functools import cached_property
from typing import Any
from urllib.parse import quote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.json_reader import find_jsonc_extensions, is_yaml, parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import kind_of, mapping_at, to_pointer
from docbuild.formats.text import lines_and_columns
from docbuild.schema import dialects
from docbuild.schema.docfx_dialect import read_docfx_schema
from docbuild.schema.json_cs.compatibility import departures
from docbuild.schema.json_cs.page_type import PageType
from docbuild.schema.json_cs.reader import read_json_cs
from docbuild.schema.json_cs.translation import to_json_schema, validator_of
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.json_structure import JsonStructureReader
from docbuild.schema.model import Library, Type, Validate
from docbuild.schema.references import Document, ReadFile, References
from docbuild.schema.validation import Shape, as_draft_7, compile_written
from docbuild.schema.walk import keep_strings_as_typed

_UNSOUND = codes.RULES["compat-meaning"]


def parse_schema(text: str, file: str) -> ParsedFile:
    """Raises FindingError."""
    return parse_json_or_yaml(text, file, codes.RULES["document"], exact=True)


def open_schema(
    text: str, data: ParsedFile, read_file: ReadFile, report: FindingSink, dialect: str | None = None
) -> "SchemaFile | None":
    """Read a schema file. If it cannot be used, return None or raise FindingError.

    `dialect` is the one that the user chose for a file that does not state its own.
    """
    if not isinstance(data.value, dict):
        raise codes.RULES["document"].exception(
            data.locate(()), f"a schema is one object, not {kind_of(data.value)}"
        )
    stated = dialects.stated_dialect(data.value)
    if "$schema" in data.value and not stated and dialect in (None, dialects.JSON_CS):
        advice = f"docbuild reads {', '.join(dialects.TITLES.values())}"
        raise codes.RULES["dialect"].exception(data.locate(("$schema",)), "this dialect is unknown", advice)
    wants_compact = dialect == dialects.JSON_CS
    dialect = (stated or dialect if wants_compact else dialect or stated) or dialects.JSON_SCHEMA
    _report_liberties(text, data.file, report)
    if dialect == dialects.JSON_CS:
        repeated = data.repeated_keys()
        for path in repeated:
            report(codes.RULES["document"].at(data.locate(path, key=True), f"the key `{path[-1]}` is repeated"))
        library = read_json_cs(data, report)
        return CompactFile(data, dialect, library) if library and not repeated else None
    data.report_repeats(report)
    opened = DraftFile(data, dialect, read_file, report)
    for path, message in (
        departures(data, opened.reader.types.values(), opened.library.declared) if wants_compact else ()
    ):
        report(codes.RULES["not-compact"].at(data.locate(path, key=True), message))
    return opened


def _report_liberties(text: str, file: str, report: FindingSink) -> None:
    comments, commas = ([], []) if is_yaml(file) else find_jsonc_extensions(text)
    for rule, offsets, what in (("comment", comments, "comments"), ("trailing-comma", commas, "trailing commas")):
        for line, column in lines_and_columns(text, offsets):
            place = Location(file, line, column, 1, "")
            report(codes.RULES[rule].at(place, f"JSON has no {what}, so other tools may refuse this file"))


class SchemaFile(ABC):
    def __init__(self, data: ParsedFile, dialect: str, library: Library) -> None:
        self.data = data
        self.dialect = dialect
        self.library = library

    @abstractmethod
    def validator(self, kind: Type | None) -> Validate:
        """Raises FindingError if there can be none. With no `kind`, it only shows that the schema is sound."""

    @abstractmethod
    def json_schema(self) -> dict[str, Any]:
        """Raises FindingError if there is no translation."""

    @abstractmethod
    def keep_strings(self, document: ParsedFile, kind: Type) -> None:
        """In YAML, take `1.10` as typed where only a string will do."""

    def source_of(self, kind: Type) -> ParsedFile:
        return self.data


class CompactFile(SchemaFile):
    def validator(self, kind: Type | None) -> Validate:
        return validator_of(kind or Type())

    def json_schema(self) -> dict[str, Any]:
        library = self.library
        schema = to_json_schema(library.root, [each for each in library.concrete() if each is not library.root])
        return schema | ({"title": library.title} if library.title else {})

    def keep_strings(self, document: ParsedFile, kind: Type) -> None:
        keep_strings_as_typed(document.value, PageType(kind).fit(document.value), document)


class DraftFile(SchemaFile):
    """JSON Schema, and the dialects that are read like it."""

    def __init__(self, data: ParsedFile, dialect: str, read_file: ReadFile, report: FindingSink) -> None:
        self._page_type = read_docfx_schema(data, "", report) if dialect == dialects.DOCFX else None
        reader = JsonStructureReader if dialect == dialects.JSON_STRUCTURE else JsonSchemaReader
        self.reader = reader(References(data, read_file, report))
        super().__init__(data, dialect, self.reader.library())
        self._address = self.reader.references.main.addresses[()]
        self._checked: dict[Document, Any] = {}

    def validator(self, kind: Type | None) -> Validate:
        # The whole comes first in any case, since only its faults have places.
        whole = self._whole
        if isinstance(whole, FindingError):
            raise FindingError(whole.finding)
        if kind is None or kind is self.library.root:
            return whole
        raw = self._retrieve(self._address)
        start = {"$schema": raw["$schema"], "$ref": f"{self._address}#{quote(to_pointer(kind.path))}"}
        return compile_written(
            start, self._shape(kind), self.data, _UNSOUND, retriever=self._retrieve, described_by=raw
        )

    @cached_property
    def _whole(self) -> Validate | FindingError:
        try:
            raw = self._retrieve(self._address)
            return compile_written(
                raw,
                self._shape(self.library.root or Type()),
                self.data,
                _UNSOUND,
                retriever=self._retrieve,
                base_uri=self._address,
            )
        except FindingError as failure:
            return failure

    def _shape(self, root: Type) -> Shape:
        return Shape(lambda: root, lambda kind: self.validator(kind) if kind.file == self.data.file else None)

    def _retrieve(self, address: str) -> Any:
        references = self.reader.references
        document = references.main if address == self._address else references.by_address.get(address)
        if document and document not in self._checked:
            self._checked[document] = self._checkable(document)
        return self._checked[document] if document else {}

    def json_schema(self) -> dict[str, Any]:
        if self.dialect == dialects.JSON_STRUCTURE:
            message = "JSON Structure can be shown as reference pages, but not used to judge documents"
            raise codes.RULES["dialect"].exception(self.data.locate(("$schema",)), message)
        raw = as_draft_7(self.data.value) if self._page_type else self.data.value
        root = self.library.root
        implied = {"allOf": [{"$ref": "#" + quote(to_pointer(root.path))}]} if root and root.path else {}
        return {**raw, "$schema": dialects.draft_of(raw), **implied}

    def _checkable(self, document: Document) -> Any:
        """The document with its draft spelled out, and with no reference that leads nowhere."""
        is_main = document is self.reader.references.main
        raw = self.json_schema() if is_main else document.data.value
        raw = deepcopy(raw) if document.repairs else raw
        for path, repaired in document.repairs.items():
            holder = mapping_at(raw, *path[:-1])
            holder.pop(str(path[-1]), None)
            holder.update({str(path[-1]): repaired} if repaired else {})
        return raw

    def keep_strings(self, document: ParsedFile, kind: Type) -> None:
        if self._page_type and kind is self.library.root:
            keep_strings_as_typed(document.value, self._page_type.root, document)

    def source_of(self, kind: Type) -> ParsedFile:
        return self.reader.source_of(kind)
