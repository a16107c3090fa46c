"""Read JSON Schema (draft-04 to 2020-12, and OpenAPI's) to describe it. What is malformed is passed over."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, list_at, mapping_at, text_at, value_at
from docbuild.schema.labels import symbol
from docbuild.schema.model import CONTENT_TYPES, Library, Type
from docbuild.schema.ref_limits import Chains
from docbuild.schema.references import Document, References

CONSTRAINTS = (
    "const", "enum", "format", "pattern", "minLength", "maxLength", "minimum", "exclusiveMinimum", "maximum",
    "exclusiveMaximum", "multipleOf", "minItems", "maxItems", "uniqueItems", "minContains", "maxContains",
    "minProperties", "maxProperties", "contentMediaType", "contentEncoding", "readOnly", "writeOnly", "deprecated",
    "precision", "scale", "currency",
)  # fmt: skip
_ONE_SCHEMA = ("if", "then", "else", "not", "contains", "propertyNames", "contentSchema")
_SCHEMA_BY_KEY = ("patternProperties", "dependencies", "dependentSchemas", "dependentRequired")
_REFERENCES = ("$ref", "$dynamicRef", "$recursiveRef")
_SHAPING = {
    "type", "properties", "required", "items", "prefixItems", "additionalProperties", "allOf", "anyOf", "oneOf",
    *_REFERENCES, *_ONE_SCHEMA, *_SCHEMA_BY_KEY, *CONSTRAINTS,
}  # fmt: skip
_CONTAINERS = (("definitions",), ("$defs",), ("components", "schemas"))


def file_stem(file: str) -> str:
    return re.sub(r"(\.schema)?\.[^./]+$", "", file, flags=re.I)


def declarations(raw: Any) -> dict[ValuePath, str]:
    """The name of each type that a file declares."""

    def within(path: ValuePath, names: tuple[str, ...]) -> Iterator[tuple[ValuePath, str]]:
        for key, entry in mapping_at(raw, *path).items():
            members = entry.values() if isinstance(entry, dict) and _SHAPING.isdisjoint(entry) else ()
            if members and all(isinstance(each, dict) for each in members):
                yield from within((*path, key), (*names, key))
            elif isinstance(entry, dict | bool):
                yield (*path, key), ".".join((*names, key))

    return {path: name for container in _CONTAINERS for path, name in within(container, ())}


class JsonSchemaReader:
    def __init__(self, references: References) -> None:
        self.references = references
        self.types: dict[tuple[Document, ValuePath], Type] = {}
        self._unfilled: list[tuple[Type, Document]] = []
        self._names: dict[Document, dict[ValuePath, str]] = {}
        self._chains = Chains(lambda kind: self.source_of(kind).locate(kind.path, key=True))

    def library(self) -> Library:
        main = self.references.main
        raw = main.data.value
        library = Library(main.data.file, text_at(raw, "title"), text_at(raw, "description"))
        library.declared = self.declared()
        if not _SHAPING.isdisjoint(raw) or not library.declared:
            library.root = self.read(main, ())
            name = text_at(raw, "name") or library.title
            is_taken = any(each.name == name for each in library.declared)
            library.root.name = name if name.isidentifier() and not is_taken else ""
            library.declared.insert(0, library.root)
        elif "$root" in raw and (target := self.references.follow(main, (), "$root")):
            library.root = self.read(*target)
        library.imply_root()
        return library

    def declared(self) -> list[Type]:
        main = self.references.main
        return [self.read(main, path) for path in self._names_in(main)]

    def source_of(self, kind: Type) -> ParsedFile:
        return (self.references.documents.get(kind.file) or self.references.main).data

    def read(self, document: Document, path: ValuePath) -> Type:
        """The type with all that it leads to. A queue does the work, since chains of references can be long."""
        result, filled = self._type(document, path), []
        while self._unfilled:
            kind, owner = self._unfilled.pop()
            filled.append(kind)
            raw = value_at(owner.data.value, kind.path)
            if isinstance(raw, dict):
                self._fill(kind, raw, owner)
            elif raw is False:
                kind.kinds = ("never",)
        self._chains.check(filled)
        return result

    def _names_in(self, document: Document) -> dict[ValuePath, str]:
        if document not in self._names:
            self._names[document] = declarations(document.data.value)
        return self._names[document]

    def _type(self, document: Document, path: ValuePath) -> Type:
        if (document, path) not in self.types:
            created = Type(file=document.data.file, path=path, name=self._names_in(document).get(path, ""))
            self.types[document, path] = created
            self._unfilled.append((created, document))
        return self.types[document, path]

    def _each(self, document: Document, path: ValuePath) -> list[Type]:
        return [self._type(document, (*path, str(n))) for n in range(len(list_at(document.data.value, *path)))]

    def _referring(self, result: Type, document: Document, at: ValuePath) -> Type:
        """Make `result` stand for what the pointer at `at` names. That gets a name, and so one home."""
        written = text_at(document.data.value, *at)
        target = self.references.resolve(document, at, written)
        if target is None:
            result.unresolved = written
            return result
        result.ref = self._type(*target)
        if not result.ref.name and target != (self.references.main, ()):
            steps = [str(step) for step in target[1] if step not in ("properties", "definitions", "$defs")]
            result.ref.name = ".".join(steps) or posixpath.basename(file_stem(result.ref.file))
        return result

    def _fill(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        path = result.path
        _annotate(result, raw)
        self._kinds(result, raw, document)
        if keyword := next((each for each in _REFERENCES if text_at(raw, each)), None):
            self._referring(result, document, (*path, keyword))
        result.properties = {
            key: self._type(document, (*path, "properties", key)) for key in mapping_at(raw, "properties")
        }
        result.required = [each for each in list_at(raw, "required") if isinstance(each, str)]
        for keyword in ("unevaluatedProperties", "additionalProperties"):
            result.closed |= raw.get(keyword) is False
            if mapping_at(raw, keyword):
                result.values = self._type(document, (*path, keyword))
        is_tuple = isinstance(raw.get("items"), list)
        result.leading = self._each(document, (*path, "items" if is_tuple else "prefixItems"))
        for keyword in ("unevaluatedItems", "additionalItems" if is_tuple else "items"):
            if keyword in raw:
                result.items = self._type(document, (*path, keyword))
        self._combine(result, raw, document)

    def _kinds(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        written = list_at(raw, "type") or ([raw["type"]] if "type" in raw else [])
        written = [*written, "null"] if raw.get("nullable") is True and written else written
        result.kinds = tuple(dict.fromkeys(each or "null" for each in written if isinstance(each, str | None)))

    def _combine(self, result: Type, raw: dict[str, Any], document: Document) -> None:
        path = result.path
        result.bases += self._each(document, (*path, "allOf"))
        for keyword in ("oneOf", "anyOf"):
            if members := self._each(document, (*path, keyword)):
                holder = Type(file=result.file, path=path) if result.union else result
                holder.union, holder.exclusive = members, keyword == "oneOf"
                result.bases += [] if holder is result else [holder]
        result.applied += [(each, "", self._type(document, (*path, each))) for each in _ONE_SCHEMA if each in raw]
        for keyword in _SCHEMA_BY_KEY:
            for key, entry in mapping_at(raw, keyword).items():
                member = Type(required=list(map(str, entry))) if isinstance(entry, list) else None
                result.applied.append((keyword, key, member or self._type(document, (*path, keyword, key))))


def _annotate(result: Type, raw: dict[str, Any]) -> None:
    result.title = text_at(raw, "title")
    result.description = text_at(raw, "markdownDescription") or text_at(raw, "description")
    result.default = [raw["default"]] if "default" in raw else []
    result.unit = text_at(raw, "unit") or text_at(raw, "x-unit")
    result.examples = [(each, "") for each in ([raw["example"]] if "example" in raw else list_at(raw, "examples"))]
    result.constraints = {
        key: raw[key] for key in CONSTRAINTS if key in raw and (raw[key] is not False or key == "const")
    }
    if not list_at(raw, "enum"):
        result.constraints.pop("enum", None)
    for bound, exclusive in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")):
        # Draft-04 says with a boolean that the bound beside it is exclusive.
        if raw.get(exclusive) is True:
            del result.constraints[exclusive]
            if bound in raw:
                result.constraints[exclusive] = result.constraints.pop(bound)
    if (
        selector := text_at(raw, "discriminator")
        or text_at(raw, "discriminator", "propertyName")
        or text_at(raw, "selector")
    ):
        result.constraints["discriminator"] = selector
    if raw.get("contentType") in CONTENT_TYPES:
        result.content_type = raw["contentType"]
    meanings = dict(zip(map(symbol, list_at(raw, "enum")), list_at(raw, "enumDescriptions"), strict=False))
    if meanings := mapping_at(raw, "meta:enum") or meanings:
        result.altsymbols["meaning"] = {key: str(text) for key, text in meanings.items()}
