"""Read DocFX Document Schema v1.0."""

from collections import deque
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, from_pointer, kind_of, mapping_at, value_at
from docbuild.schema.compat_options import find_fault
from docbuild.schema.model import ANYTHING, CONTENT_TYPES, MERGE_TYPES, REFERENCES, Schema, Type
from docbuild.schema.ref_limits import MAX_LINKS, too_long
from docbuild.schema.validation import compile_draft_7

_KINDS = ("null", "boolean", "object", "array", "number", "string", "integer")
_DIALECT = "https://dotnet.github.io/docfx/schemas/v1.0/schema.json#"


def read_docfx_schema(data: ParsedFile, name: str, report: FindingSink) -> Schema:
    """Read the schema of the page type `name`. Raises FindingError if it cannot be used."""
    return _Reader(data, report).schema(name)


def metadata_path(data: ParsedFile, root: Type) -> tuple[str, ...]:
    """Return the path at which documents get the site's metadata. Raises FindingError."""
    pointer = data.value.get("metadata") or ""
    place = data.deferred_location(("metadata",))
    if not isinstance(pointer, str) or pointer[:1] not in ("", "/"):
        message = "`metadata` must be a JSON pointer"
        raise codes.VIOLATE_SCHEMA.exception(data.resolve_positions(place), message, "write it like `/metadata`")
    target = root
    for step in from_pointer(pointer):
        target = target.member(step)
        if target.kinds and "object" not in target.kinds:
            message = f"`metadata` must name an object, but `{step}` is none"
            raise codes.VIOLATE_SCHEMA.exception(data.resolve_positions(place), message)
    return from_pointer(pointer)


class _Reader:
    def __init__(self, data: ParsedFile, report: FindingSink) -> None:
        self._data = data
        self._report = report
        self._types: dict[ValuePath, Type] = {}
        self._unfilled: deque[tuple[Type, dict[str, Any], ValuePath]] = deque()

    def schema(self, name: str) -> Schema:
        raw = self._data.value
        if not isinstance(raw, dict):
            raise self._error((), f"a schema must be a mapping, but this is {kind_of(raw)}")
        root = self._read_with_members(raw, ())
        if root.kinds != ("object",):
            raise self._error(("type",), "the root `type` of a schema must be `object`")
        if "." in name:
            raise self._error(("title",), f"the name of a type cannot hold a dot, but it is `{name}`")
        for key, example in (("$schema", _DIALECT), ("version", "1.0.0")):
            if key not in raw:
                self._warn((), f"the schema has no `{key}`", f'add `"{key}": "{example}"`')
        for key, definition in mapping_at(raw, "definitions").items():
            self._read_with_members(definition, ("definitions", key))
        return Schema(name, self._data.file, root, metadata_path(self._data, root), compile_draft_7(self._data))

    def _read_with_members(self, raw: Any, path: ValuePath) -> Type:
        """Read a type and all that it leads to, with a queue since the nesting can be deep."""
        result = self._type(raw, path)
        while self._unfilled:
            self._fill_members(*self._unfilled.popleft())
        return result

    def _type(self, raw: Any, path: ValuePath) -> Type:
        """Read a type's own keywords, and queue its members."""
        raw, path = self._follow_references(raw, path)
        if isinstance(raw, bool):
            return ANYTHING
        if not isinstance(raw, dict):
            raise self._error(path, f"expected a schema, found {kind_of(raw)}")
        if path in self._types:
            return self._types[path]
        self._types[path] = result = Type(
            kinds=self._kinds(raw, path),
            title=str(raw.get("title") or ""),
            description=str(raw.get("description") or ""),
            content_type=self._choice(raw, path, "contentType", CONTENT_TYPES),
            reference=self._choice(raw, path, "reference", REFERENCES),
            merge_type=self._choice(raw, path, "mergeType", MERGE_TYPES),
            tags=self._strings(raw, path, "tags") or (),
            xref_properties=self._strings(raw, path, "xrefProperties"),
            extensions={key: value for key, value in raw.items() if key.startswith("x-")},
        )
        if "x-compat" in raw and (fault := find_fault(raw["x-compat"])):
            raise self._error((*path, "x-compat", *fault[0]), fault[1])
        if "default" in raw:
            result.default = [self._data.raw_scalar(raw, "default") if result.wants_text else raw["default"]]
        if result.content_type != "default" and result.kinds and "string" not in result.kinds:
            self._warn((*path, "contentType"), "a `contentType` needs a `type` that admits a string")
        if len(set(result.tags)) < len(result.tags):
            self._warn((*path, "tags"), "a tag is repeated")
        self._unfilled.append((result, raw, path))
        return result

    def _fill_members(self, result: Type, raw: dict[str, Any], path: ValuePath) -> None:
        properties = raw.get("properties", {})
        if not isinstance(properties, dict):
            raise self._error(
                (*path, "properties"), f"`properties` must be a mapping, but is {kind_of(properties)}"
            )
        for name, member in properties.items():
            result.properties[name] = self._type(member, (*path, "properties", name))
            if result.properties[name].content_type == "uid" and name != "uid":
                message = f"only a property named `uid` can have the contentType `uid`, so `{name}` defines nothing"
                self._warn((*path, "properties", name, "contentType"), message, "to link to a uid, use `xref`")
        if not isinstance(raw.get("items", []), list):
            result.items = self._type(raw["items"], (*path, "items"))
            if result.items.content_type == "uid":
                message = (
                    "only a property named `uid` can have the contentType `uid`, so these items define nothing"
                )
                self._warn((*path, "items", "contentType"), message, "to link to a uid, use `xref`")

    def _follow_references(self, raw: Any, path: ValuePath) -> tuple[Any, ValuePath]:
        seen: set[str] = set()
        while isinstance(raw, dict) and "$ref" in raw:
            reference = str(raw["$ref"])
            place = (*path, "$ref")
            if reference != "#" and not reference.startswith("#/"):
                raise self._error(place, "a `$ref` must lead into this file", "write it like `#/definitions/name`")
            if reference in seen:
                raise self._error(place, f"`{reference}` leads back to itself")
            if len(seen) > MAX_LINKS:
                raise too_long(self._data.locate(place))
            seen.add(reference)
            path = from_pointer(unquote(reference[1:]))
            raw = value_at(self._data.value, path)
            if raw is None:
                advice = did_you_mean(str(path[-1]), mapping_at(self._data.value, *path[:-1]))
                raise self._error(place, f"`{reference}` names no definition", advice)
        return raw, path

    def _kinds(self, raw: dict[str, Any], path: ValuePath) -> tuple[str, ...]:
        if "type" not in raw:
            return ()
        written = raw["type"] if isinstance(raw["type"], list) else [raw["type"]]
        # In YAML, `type: null` is easily left unquoted.
        names = ["null" if name is None else name for name in written]
        kinds = tuple(self._one_of(name, (*path, "type"), _KINDS) for name in names)
        # The validator reads the same schema, and knows only the lower-case names.
        raw["type"] = list(kinds)
        return kinds

    def _choice(self, raw: dict[str, Any], path: ValuePath, key: str, choices: Sequence[str]) -> str:
        return self._one_of(raw[key], (*path, key), choices) if key in raw else choices[0]

    def _one_of(self, value: Any, path: ValuePath, choices: Sequence[str]) -> str:
        if str(value).lower() not in choices:
            advice = did_you_mean(str(value), choices) or f"use one of {', '.join(choices)}"
            raise self._error(path, f"`{value}` is not a known `{path[-1]}`", advice)
        return str(value).lower()

    def _strings(self, raw: dict[str, Any], path: ValuePath, key: str) -> tuple[str, ...] | None:
        if key not in raw:
            return None
        if not isinstance(raw[key], list) or not all(isinstance(item, str) for item in raw[key]):
            raise self._error((*path, key), f"`{key}` must be a list of strings")
        return tuple(raw[key])

    def _warn(self, path: ValuePath, message: str, help: str | None = None) -> None:
        self._report(codes.QUESTIONABLE_SCHEMA.at(self._data.locate(path), message, help))

    def _error(self, path: ValuePath, message: str, help: str | None = None) -> FindingError:
        return codes.VIOLATE_SCHEMA.exception(self._data.locate(path), message, help)
