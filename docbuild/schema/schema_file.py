"""A schema file in any dialect: its types, its validator, and its form in JSON Schema."""

from abc import ABC, abstractmethod
from copy import deepcopy
from functools import cached_property
from typing import Any
from urllib.parse import quote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.diagnostics.suggest import hint
from docbuild.formats.json_reader import find_jsonc_extensions, is_yaml, parse_json_or_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import kind_of, mapping_at, to_pointer
from docbuild.formats.text import lines_and_columns
from docbuild.schema import dialects
from docbuild.schema.docfx_dialect import read_docfx_schema
from docbuild.schema.json_cs.compatibility import json_cs_incompatibilities
from docbuild.schema.json_cs.page_type import PageType
from docbuild.schema.json_cs.reader import read_json_cs
from docbuild.schema.json_cs.translation import to_json_schema, validator_of
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.json_structure import JsonStructureReader
from docbuild.schema.keywords import unknown_keywords
from docbuild.schema.model import Library, Schema, Type, Validate
from docbuild.schema.references import Document, ReadFile, References
from docbuild.schema.validation import CostModel, as_draft_7, compile_written
from docbuild.schema.walk import keep_strings_as_typed

_UNSOUND = codes.RULES["compat-meaning"]


def parse_schema(text: str, file: str) -> ParsedFile:
    """Parse a schema in JSON or YAML, with its long integers exact. Raises FindingError."""
    return parse_json_or_yaml(text, file, codes.RULES["document"], exact=True)


def open_schema(
    text: str, data: ParsedFile, read_file: ReadFile, report: FindingSink, dialect: str | None = None
) -> "SchemaFile | None":
    """Read a schema file. If it cannot be used, return None or raise FindingError.

    `dialect` is the one that the user chose for a file that does not state its own.
    """
    if not isinstance(data.value, dict):
        message = f"a schema is one object, not {kind_of(data.value)}"
        raise codes.RULES["document"].exception(data.locate(()), message)
    read_as = _choose_dialect(data, dialect)
    _report_jsonc_extensions(text, data.file, report)
    if read_as == dialects.JSON_CS:
        return _open_json_cs(data, report)
    data.report_repeats(report)
    opened = DraftFile(data, read_as, read_file, report)
    if dialect == dialects.JSON_CS:
        for path, message in json_cs_incompatibilities(data, opened.reader.types.values(), opened.library.declared):
            report(codes.RULES["not-compact"].at(data.locate(path, key=True), message))
    return opened


def _choose_dialect(data: ParsedFile, chosen: str | None) -> str:
    stated = dialects.stated_dialect(data.value)
    if "$schema" in data.value and not stated and chosen in (None, dialects.JSON_CS):
        advice = f"docbuild reads {', '.join(dialects.TITLES.values())}"
        raise codes.RULES["dialect"].exception(data.locate(("$schema",)), "this dialect is unknown", advice)
    if chosen == dialects.JSON_CS:
        # A file in another dialect is read as that, and then compared with JSON-CS.
        return stated or chosen
    return chosen or stated or dialects.JSON_SCHEMA


def _open_json_cs(data: ParsedFile, report: FindingSink) -> "SchemaFile | None":
    repeated = data.repeated_keys()
    for path in repeated:
        report(codes.RULES["document"].at(data.locate(path, key=True), f"the key `{path[-1]}` is repeated"))
    library = read_json_cs(data, report)
    return CompactFile(data, dialects.JSON_CS, library) if library and not repeated else None


def _report_jsonc_extensions(text: str, file: str, report: FindingSink) -> None:
    if is_yaml(file):
        return
    comments, commas = find_jsonc_extensions(text)
    for rule, offsets, what in (("comment", comments, "comments"), ("trailing-comma", commas, "trailing commas")):
        for line, column in lines_and_columns(text, offsets):
            place = Location(file, line, column, 1, "")
            report(codes.RULES[rule].at(place, f"JSON has no {what}, so other tools may refuse this file"))


class SchemaFile(ABC):
    """A schema file that has been read, with what each dialect must offer."""

    def __init__(self, data: ParsedFile, dialect: str, library: Library) -> None:
        self.data = data
        self.dialect = dialect
        self.library = library
        # Set by `schema check`, for a schema that a build would read.
        self.page_type: Schema | None = None

    @abstractmethod
    def validator(self, schema_type: Type | None) -> Validate:
        """Compile a validator for one of the types. Raises FindingError if there can be none.

        With no type, the call only proves that the schema compiles.
        """

    @abstractmethod
    def json_schema(self) -> dict[str, Any]:
        """Translate the file to JSON Schema. Raises FindingError if there is no translation."""

    @abstractmethod
    def keep_strings(self, document: ParsedFile, schema_type: Type) -> None:
        """In a YAML document, turn `1.10` back into that text where only a string will do."""

    def source_of(self, schema_type: Type) -> ParsedFile:
        """Return the file that a type is written in."""
        return self.data

    def report_misspelt_keywords(self, report: FindingSink) -> None:  # noqa: B027
        """Report near misses of keywords, unless reading the file has done so."""


class CompactFile(SchemaFile):
    """A file in JSON-CS."""

    def validator(self, schema_type: Type | None) -> Validate:
        return validator_of(schema_type or Type())

    def json_schema(self) -> dict[str, Any]:
        library = self.library
        schema = to_json_schema(
            library.root, [concrete for concrete in library.concrete() if concrete is not library.root]
        )
        return schema | ({"title": library.title} if library.title else {})

    def keep_strings(self, document: ParsedFile, schema_type: Type) -> None:
        keep_strings_as_typed(document.value, PageType(schema_type).fit(document.value), document)


class DraftFile(SchemaFile):
    """A file in JSON Schema, or in a dialect that is read like it."""

    def __init__(self, data: ParsedFile, dialect: str, read_file: ReadFile, report: FindingSink) -> None:
        self._docfx_schema = read_docfx_schema(data, "", report) if dialect == dialects.DOCFX else None
        reader = JsonStructureReader if dialect == dialects.JSON_STRUCTURE else JsonSchemaReader
        self.reader = reader(References(data, read_file, report))
        super().__init__(data, dialect, self.reader.library())
        self._url = self.reader.references.main.base_urls[()]
        self._checked: dict[Document, Any] = {}

    def validator(self, schema_type: Type | None) -> Validate:
        # The whole file is compiled first, since only then can a fault in it be located.
        whole = self._whole_validator
        if isinstance(whole, FindingError):
            raise FindingError(whole.finding)
        if schema_type is None or schema_type is self.library.root:
            return whole
        raw = self._retrieve(self._url)
        start = {"$schema": raw["$schema"], "$ref": f"{self._url}#{quote(to_pointer(schema_type.path))}"}
        return compile_written(
            start, self._cost_model(schema_type), self.data, _UNSOUND, retriever=self._retrieve, described_by=raw
        )

    @cached_property
    def _whole_validator(self) -> Validate | FindingError:
        try:
            raw = self._retrieve(self._url)
            return compile_written(
                raw,
                self._cost_model(self.library.root or Type()),
                self.data,
                _UNSOUND,
                retriever=self._retrieve,
                base_uri=self._url,
            )
        except FindingError as failure:
            return failure

    def _cost_model(self, root: Type) -> CostModel:
        return CostModel(
            lambda: root,
            lambda schema_type: self.validator(schema_type) if schema_type.file == self.data.file else None,
        )

    def _retrieve(self, url: str) -> Any:
        """Give the validator the document at a URL. One that was not found accepts anything."""
        references = self.reader.references
        document = references.main if url == self._url else references.by_url.get(url)
        if document and document not in self._checked:
            self._checked[document] = self._checkable(document)
        return self._checked[document] if document else {}

    def json_schema(self) -> dict[str, Any]:
        if self.dialect == dialects.JSON_STRUCTURE:
            message = "JSON Structure can be shown as reference pages, but not used to judge documents"
            raise codes.RULES["dialect"].exception(self.data.locate(("$schema",)), message)
        raw = as_draft_7(self.data.value) if self._docfx_schema else self.data.value
        root = self.library.root
        implied = {"allOf": [{"$ref": "#" + quote(to_pointer(root.path))}]} if root and root.path else {}
        return {**raw, "$schema": dialects.draft_of(raw), **implied}

    def _checkable(self, document: Document) -> Any:
        """Copy the document for the validator: its draft is spelled out, and no reference leads nowhere."""
        is_main = document is self.reader.references.main
        raw = self.json_schema() if is_main else document.data.value
        raw = deepcopy(raw) if document.repairs else raw
        for path, repaired in document.repairs.items():
            holder = mapping_at(raw, *path[:-1])
            holder.pop(str(path[-1]), None)
            if repaired:
                holder[str(path[-1])] = repaired
        return raw

    def keep_strings(self, document: ParsedFile, schema_type: Type) -> None:
        if self._docfx_schema and schema_type is self.library.root:
            keep_strings_as_typed(document.value, self._docfx_schema.root, document)

    def source_of(self, schema_type: Type) -> ParsedFile:
        return self.reader.source_of(schema_type)

    def report_misspelt_keywords(self, report: FindingSink) -> None:
        if self.dialect == dialects.JSON_STRUCTURE:
            return
        for schema_type in self.reader.types.values():
            data = self.source_of(schema_type)
            for key, meant in unknown_keywords(mapping_at(data.value, *schema_type.path)):
                if meant:
                    place = data.locate((*schema_type.path, key), key=True)
                    report(codes.SCHEMA_SLIP.at(place, f"`{key}` is not a keyword, and is ignored", hint(meant)))
