"""Read what one type is made of. References are only noted, since they may point forward."""

from typing import Any, Literal

from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.schema.json_cs.keywords import KeywordReader
from docbuild.schema.json_cs.source import BESIDE_REF, COMPOUNDS, DROPPED, KEYWORDS, PRIMITIVES, SchemaSource
from docbuild.schema.model import Type

# An element is the value of `items`, `values` or `additionalProperties`.
Role = Literal["declared", "property", "element"]

# Each keyword that belongs to one type: that type, and the rule.
_OWNERS = {
    "properties": ("object", "properties"),
    "required": ("object", "required"),
    "additionalProperties": ("object", "additionalProperties"),
    "abstract": ("object", "abstract"),
    "$extends": ("object", "extends"),
    "items": ("array", "array"),
    "values": ("map", "map"),
}


class ShapeReader:
    """Reads the kind and the members of each type, and collects the references for the caller to resolve."""

    def __init__(self, source: SchemaSource) -> None:
        self._source = source
        self._flag = source.flag
        self.types: list[tuple[Type, Role]] = []
        # Each type that refers to or extends another: the pointer, and where that is written.
        self.references: dict[Type, tuple[Any, ValuePath]] = {}
        self.extensions: dict[Type, tuple[Any, ValuePath]] = {}

    def read(self, raw: Any, path: ValuePath, role: Role) -> Type:
        result = Type(file=self._source.data.file, path=path)
        self.types.append((result, role))
        if isinstance(raw, list):
            advice = 'write `{"type": […]}`'
            self._flag("union-list", path, "this list is read as a union of its entries", advice)
            self._union(result, raw, path, role, is_bare_list=True)
        elif not isinstance(raw, dict):
            self._flag(
                "type", path, f"expected a schema, found {kind_of(raw)}", 'write it like `{"type": "string"}`'
            )
        else:
            self._fill(result, raw, path, role)
        return result

    def _fill(self, result: Type, raw: dict[str, Any], path: ValuePath, role: Role) -> None:
        written = raw.get("type")
        at = (*path, "type")
        self._note_other_keys(result, raw, path)
        if "$ref" in raw or (isinstance(written, dict) and "$ref" in written):
            self._reference(result, raw, path, role)
        elif "type" not in raw:
            self._flag("type", path, "this has neither `type` nor `$ref`")
        elif isinstance(written, dict) and written.get("type") in ("array", "map"):
            self._flag("type-nested", at, "`type` holds a whole schema", "move its keys up a level")
            self._fill(result, written, at, role)
            self._check_owners({key: raw[key] for key in raw if key in _OWNERS}, path, "")
            KeywordReader(self._source, result, raw, path).read_constraints()
        elif isinstance(written, list) or self._name_kind(result, written, at):
            if isinstance(written, list):
                self._union(result, written, at, role, is_bare_list=False)
            self._check_owners(raw, path, "".join(result.kinds))
            self._compound(result, raw, path, role)
            KeywordReader(self._source, result, raw, path).read_constraints()
        KeywordReader(self._source, result, raw, path).read_annotations()

    def _note_other_keys(self, result: Type, raw: dict[str, Any], path: ValuePath) -> None:
        for key in raw:
            if key in DROPPED:
                result.advisory[key] = raw[key]
                self._flag("not-compact", (*path, key), f"JSON-CS has no `{key}`, so it is not enforced", key=True)
            elif key not in KEYWORDS and not key.startswith("x-"):
                message = f"`{key}` is not a keyword, and is ignored"
                self._flag("unknown-keyword", (*path, key), message, did_you_mean(key, KEYWORDS), key=True)

    def _reference(self, result: Type, raw: dict[str, Any], path: ValuePath, role: Role) -> None:
        is_bare = "$ref" in raw
        if is_bare:
            self.references[result] = raw["$ref"], (*path, "$ref")
        else:
            self._fill(result, raw["type"], (*path, "type"), role)
        for key in raw:
            if key in KEYWORDS and key not in BESIDE_REF and (is_bare or key != "type"):
                advice = "put it on the type that is referred to"
                self._flag("ref-siblings", (*path, key), f"`{key}` cannot stand beside `$ref`", advice, key=True)

    def _name_kind(self, result: Type, name: Any, path: ValuePath) -> bool:
        """Give `result` the kind `name`. Return False, with a finding, if there is no such kind."""
        # In YAML, `type: null` is easily left unquoted.
        if name is None and not self._source.data.file.lower().endswith(".json"):
            name = "null"
        names = (*PRIMITIVES, *COMPOUNDS)
        if name in names:
            result.kinds = (name,)
        else:
            advice = did_you_mean(str(name), names) or f"use one of {', '.join(names)}"
            shown = f"`{name}`" if isinstance(name, str) else kind_of(name)
            self._flag("type", path, f"{shown} is not a type", advice)
        return name in names

    def _check_owners(self, raw: dict[str, Any], path: ValuePath, kind: str) -> None:
        """Report each keyword that belongs to another kind of type."""
        for key in raw:
            if key in _OWNERS and _OWNERS[key][0] != kind:
                owner, rule = _OWNERS[key]
                self._flag(rule, (*path, key), f'`{key}` belongs beside `"type": "{owner}"`', key=True)

    def _union(self, result: Type, entries: list[Any], path: ValuePath, role: Role, *, is_bare_list: bool) -> None:
        if not entries:
            self._flag("union", path, "a union needs at least one member")
        for index, entry in enumerate(entries):
            at = (*path, index)
            if isinstance(entry, dict):
                member = self.read(entry, at, "element" if role == "element" else "property")
                if not is_bare_list and (member.union or set(member.kinds) & set(PRIMITIVES)):
                    advice = "use the type's name, or declare the type and refer to it"
                    self._flag("union", at, "only an array or a map can be written out in a union", advice)
            else:
                member = Type(file=result.file, path=at)
                if self._name_kind(member, entry, at) and entry in COMPOUNDS:
                    self._flag(
                        "union", at, f"a union cannot hold the bare name `{entry}`", "refer to a declared type"
                    )
            result.union.append(member)

    def _compound(self, result: Type, raw: dict[str, Any], path: ValuePath, role: Role) -> None:
        kind = "".join(result.kinds)
        if kind in COMPOUNDS and (role == "element" or (kind == "object" and role != "declared")):
            self._flag("inline", path, f"this {kind} cannot be written inline", "declare it, and use `$ref`")
        if kind == "object":
            self._object(result, raw, path)
        elif kind in COMPOUNDS:
            key = "items" if kind == "array" else "values"
            if key in raw:
                setattr(result, key, self.read(raw[key], (*path, key), "element"))
            else:
                self._flag(kind, path, f"this {kind} has no `{key}`")

    def _object(self, result: Type, raw: dict[str, Any], path: ValuePath) -> None:
        """Read an object. Its properties and `required` keep their declared names until the bases are known."""
        properties = raw.get("properties", {})
        required = raw.get("required", [])
        if not isinstance(properties, dict):
            self._flag("properties", (*path, "properties"), "`properties` must be a mapping")
            properties = {}
        for name in properties:
            self._source.check_identifier((*path, "properties", name))
            result.properties[name] = self.read(properties[name], (*path, "properties", name), "property")
        if not isinstance(required, list) or not all(isinstance(name, str) for name in required):
            self._flag("required", (*path, "required"), "`required` must be a list of names")
        elif len(set(required)) < len(required):
            self._flag("required", (*path, "required"), "`required` repeats a name")
        else:
            result.required = required
        if not isinstance(raw.get("abstract", False), bool):
            self._flag("abstract", (*path, "abstract"), "`abstract` must be true or false")
        result.abstract = raw.get("abstract") is True
        if "$extends" in raw:
            self.extensions[result] = raw["$extends"], (*path, "$extends")
        if "additionalProperties" in raw:
            self._additional(result, raw["additionalProperties"], (*path, "additionalProperties"))

    def _additional(self, result: Type, raw: Any, path: ValuePath) -> None:
        if result.abstract:
            self._flag("abstract", path, "an abstract type cannot have `additionalProperties`", key=True)
        elif isinstance(raw, dict | list):
            result.values = self.read(raw, path, "element")
        elif isinstance(raw, bool):
            result.closed = not raw
        else:
            self._flag("additionalProperties", path, "`additionalProperties` must be true, false or a schema")
