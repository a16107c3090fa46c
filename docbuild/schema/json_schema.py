"""Read JSON Schema (draft-04 to 2020-12, and OpenAPI's) to describe it. What is malformed is passed over."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, list_at, mapping_at, text_at, value_at
from docbuild.schema.as_typed import retype_values
from docbuild.schema.keywords import as_meant, is_well_formed
from docbuild.schema.labels import symbol
from docbuild.schema.model import CONTENT_TYPES, Discriminator, Library, Type
from docbuild.schema.ref_limits import ReferenceLimits
from docbuild.schema.references import Document, References, SchemaPlace
from docbuild.schema.subtypes import link_subtypes

CONSTRAINTS = (
    "const", "enum", "format", "pattern", "minLength", "maxLength", "minimum", "exclusiveMinimum", "maximum",
    "exclusiveMaximum", "multipleOf", "minItems", "maxItems", "uniqueItems", "minContains", "maxContains",
    "minProperties", "maxProperties", "contentMediaType", "contentEncoding", "readOnly", "writeOnly", "deprecated",
    "precision", "scale", "currency", "collectionFormat",
)  # fmt: skip
_CONSTRAINT_SET = frozenset(CONSTRAINTS)
_ONE_SCHEMA = ("if", "then", "else", "not", "contains", "propertyNames", "contentSchema")
_SCHEMA_BY_KEY = ("patternProperties", "dependencies", "dependentSchemas", "dependentRequired")
_REFERENCES = ("$ref", "$dynamicRef", "$recursiveRef")
_SHAPING = {
    "type", "properties", "required", "items", "prefixItems", "additionalProperties", "allOf", "anyOf", "oneOf",
    *_REFERENCES, *_ONE_SCHEMA, *_SCHEMA_BY_KEY, *CONSTRAINTS,
}  # fmt: skip
_ENUM_MEANINGS = ("x-enum-descriptions", "x-enumDescriptions", "enumDescriptions", "meta:enum")
_CONTAINERS = (("definitions",), ("$defs",), ("components", "schemas"))


def file_stem(file: str) -> str:
    return re.sub(r"(\.schema)?\.[^./]+$", "", file, flags=re.I)


def declarations(raw: Any) -> dict[ValuePath, str]:
    """Return the name of each type that a file declares, by its path."""

    def within(path: ValuePath, names: tuple[str, ...]) -> Iterator[tuple[ValuePath, str]]:
        for key, entry in mapping_at(raw, *path).items():
            if _is_namespace(entry):
                yield from within((*path, key), (*names, key))
            elif isinstance(entry, dict | bool):
                yield (*path, key), ".".join((*names, key))

    return {path: name for container in _CONTAINERS for path, name in within(container, ())}


def _is_namespace(entry: Any) -> bool:
    """Tell a mapping of named schemas from a schema."""
    if not isinstance(entry, dict) or not entry or not _SHAPING.isdisjoint(entry):
        return False
    return all(isinstance(member, dict) for member in entry.values())


class JsonSchemaReader:
    """Reads the schemas of one file, and those that they refer to, into types. Each place is read once."""

    def __init__(self, references: References) -> None:
        self.references = references
        self.types: dict[tuple[Document, ValuePath], Type] = {}
        self._unfilled: list[tuple[Type, Document]] = []
        self._names: dict[Document, dict[ValuePath, str]] = {}
        self._limits = ReferenceLimits(
            lambda schema_type: self.source_of(schema_type).locate(schema_type.path, key=True)
        )

    def library(self) -> Library:
        """Read the main file's declared types, and choose its root."""
        main = self.references.main
        raw = main.data.value
        library = Library(main.data.file, text_at(raw, "title"), text_at(raw, "description"))
        library.declared = self.declared()
        if not _SHAPING.isdisjoint(raw) or not library.declared:
            library.root = self.read(main, ())
            name = text_at(raw, "name") or library.title
            is_taken = any(declared.name == name for declared in library.declared)
            library.root.name = name if name.isidentifier() and not is_taken else ""
            library.declared.insert(0, library.root)
        elif "$root" in raw and (target := self.references.follow(main, (), "$root")):
            library.root = self.read(*target)
        library.imply_root()
        return library

    def declared(self) -> list[Type]:
        main = self.references.main
        return [self.read(main, path) for path in self._names_in(main)]

    def source_of(self, schema_type: Type) -> ParsedFile:
        return (self.references.documents.get(schema_type.file) or self.references.main).data

    def read(self, document: Document, path: ValuePath) -> Type:
        """Read a type and all that it leads to, with a queue since chains of references can be long."""
        result = self._type(document, path)
        filled = []
        while self._unfilled:
            schema_type, owner = self._unfilled.pop()
            filled.append(schema_type)
            raw = value_at(owner.data.value, schema_type.path)
            if isinstance(raw, dict):
                self._fill(schema_type, raw, owner)
            elif raw is False:
                schema_type.kinds = ("never",)
        self._limits.check(filled)
        for schema_type in filled:
            retype_values(schema_type, self.source_of(schema_type))
        link_subtypes(filled, self.source_of)
        return result

    def _names_in(self, document: Document) -> dict[ValuePath, str]:
        if document not in self._names:
            self._names[document] = declarations(document.data.value)
        return self._names[document]

    def _type(self, document: Document, path: ValuePath) -> Type:
        """Return the type at a place. A new one is empty until `read` takes it from the queue."""
        if (document, path) not in self.types:
            created = Type(file=document.data.file, path=path, name=self._names_in(document).get(path, ""))
            self.types[document, path] = created
            self._unfilled.append((created, document))
        return self.types[document, path]

    def _listed_types(self, document: Document, path: ValuePath) -> list[Type]:
        count = len(list_at(document.data.value, *path))
        return [self._type(document, (*path, str(index))) for index in range(count)]

    def _refer(self, result: Type, document: Document, at: ValuePath) -> Type:
        """Make `result` refer to the target of the pointer at `at`."""
        written = text_at(document.data.value, *at)
        if target := self.references.resolve(document, at, written):
            result.ref = self._named_type(target)
        else:
            result.unresolved = written
        return result

    def _named_type(self, place: SchemaPlace) -> Type:
        """Return the target of a reference. It gets a name if it has none, so that a page describes it once."""
        target = self._type(*place)
        if not target.name and place != (self.references.main, ()):
            steps = [str(step) for step in place[1] if step not in ("properties", "definitions", "$defs")]
            target.name = ".".join(steps) or posixpath.basename(file_stem(target.file))
        return target

    def _fill(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        path = result.path
        _annotate(result, raw)
        self._read_kinds(result, raw, document)
        if raw.get("$recursiveRef") == "#" and (anchored := _recursive_anchor(document, path)) is not None:
            result.ref = self._named_type((document, anchored))
        elif keyword := next((keyword for keyword in _REFERENCES if text_at(raw, keyword)), None):
            self._refer(result, document, (*path, keyword))
        result.properties = {
            key: self._type(document, (*path, "properties", key)) for key in mapping_at(raw, "properties")
        }
        result.required = [key for key in list_at(raw, "required") if isinstance(key, str)]
        for keyword in ("unevaluatedProperties", "additionalProperties"):
            result.closed |= raw.get(keyword) is False
            if mapping_at(raw, keyword):
                result.values = self._type(document, (*path, keyword))
        result.knows_inherited_keys = "additionalProperties" not in raw
        is_tuple = isinstance(raw.get("items"), list)
        result.leading = self._listed_types(document, (*path, "items" if is_tuple else "prefixItems"))
        for keyword in ("unevaluatedItems", "additionalItems" if is_tuple else "items"):
            if keyword in raw:
                result.items = self._type(document, (*path, keyword))
        self._combine(result, raw, document)
        self._read_discriminator(result, raw, document)

    def _read_discriminator(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        key = text_at(raw, "discriminator") or text_at(raw, "discriminator", "propertyName")
        if not key:
            return
        at = (*result.path, "discriminator")
        result.discriminator = Discriminator(key)
        for value in mapping_at(raw, "discriminator", "mapping"):
            if subtype := self._mapped_type(document, (*at, "mapping", value)):
                result.discriminator.subtypes[value] = subtype
        result.discriminator.otherwise = self._mapped_type(document, (*at, "defaultMapping"))

    def _mapped_type(self, document: Document, at: ValuePath) -> Type | None:
        """Find the type that a discriminator's mapping names, by its name in the main file or by a reference."""
        written = text_at(document.data.value, *at)
        if not written:
            return None
        main = self.references.main
        names = self._names_in(main)
        for container in _CONTAINERS:
            if (*container, written) in names:
                return self._type(main, (*container, written))
        if target := self.references.find(document, at, written):
            return self._named_type(target)
        advice = did_you_mean(written.rpartition("/")[2], names.values())
        message = f"`{written}` names no schema, so this value is not shown"
        self.references.report(codes.IGNORED_OPENAPI_FIELD.at(document.data.locate(at), message, advice))
        return None

    def _read_kinds(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        if "type" not in raw:
            return
        written = list_at(raw, "type") or [raw["type"]]
        if result.nullable:
            written = [*written, "null"]
        # In YAML, `type: null` is easily left unquoted.
        result.kinds = tuple(dict.fromkeys(name or "null" for name in written if isinstance(name, str | None)))

    def _combine(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        """Read the keywords that combine or apply other schemas."""
        path = result.path
        result.bases += self._listed_types(document, (*path, "allOf"))
        for keyword in ("oneOf", "anyOf"):
            members = self._listed_types(document, (*path, keyword))
            if members and result.union:
                # A type has one union, so a second becomes a base.
                result.bases.append(Type(file=result.file, path=path, union=members))
            elif members:
                result.union = members
                result.exclusive = keyword == "oneOf"
        for keyword in _ONE_SCHEMA:
            if keyword in raw:
                result.applied.append((keyword, "", self._type(document, (*path, keyword))))
        for keyword in _SCHEMA_BY_KEY:
            for key, entry in mapping_at(raw, keyword).items():
                if isinstance(entry, list):
                    member = Type(required=list(map(str, entry)))
                else:
                    member = self._type(document, (*path, keyword, key))
                result.applied.append((keyword, key, member))


def _recursive_anchor(document: Document, path: ValuePath) -> ValuePath | None:
    """Find the nearest schema around `path` that has a `$recursiveAnchor`."""
    around = (path[:end] for end in range(len(path), -1, -1))
    return next((outer for outer in around if value_at(document.data.value, (*outer, "$recursiveAnchor"))), None)


def _annotate(result: Type, raw: dict[str, Any]) -> None:
    """Read the keywords that hold no schema."""
    result.title = text_at(raw, "title")
    result.description = text_at(raw, "markdownDescription") or text_at(raw, "description")
    result.unit = text_at(raw, "unit") or text_at(raw, "x-unit")
    result.nullable = raw.get("nullable") is True or raw.get("x-nullable") is True
    result.xml = mapping_at(raw, "xml")
    result.external_docs = mapping_at(raw, "externalDocs")
    result.constraints = _constraints(raw)
    if raw.get("contentType") in CONTENT_TYPES:
        result.content_type = raw["contentType"]
    for keyword in _ENUM_MEANINGS:
        in_order = zip(map(symbol, list_at(raw, "enum")), list_at(raw, keyword), strict=False)
        if meanings := mapping_at(raw, keyword) or dict(in_order):
            result.altsymbols["meaning"] = {key: str(text) for key, text in meanings.items()}


def _constraints(raw: dict[str, Any]) -> dict[str, Any]:
    constraints = {
        key: as_meant(key, value)
        for key, value in raw.items()
        if key in _CONSTRAINT_SET and _constrains(key, value)
    }
    for bound, exclusive in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")):
        # Draft-04 says with a boolean that the bound beside it is exclusive.
        if raw.get(exclusive) is True:
            del constraints[exclusive]
            if bound in constraints:
                constraints[exclusive] = constraints.pop(bound)
    selector = (
        text_at(raw, "discriminator") or text_at(raw, "discriminator", "propertyName") or text_at(raw, "selector")
    )
    if selector:
        constraints["discriminator"] = selector
    return constraints


def _constrains(keyword: str, value: Any) -> bool:
    if keyword == "const":
        return True
    return value is not False and value is not None and value != [] and is_well_formed(keyword, value)
