"""Read a JSON-CS file: find its declarations, follow its references and choose its root."""

from typing import Any
from urllib.parse import unquote

from docbuild.diagnostics.finding import FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, from_pointer, kind_of, text_at, to_pointer
from docbuild.schema.json_cs.checks import check_content_types, check_examples, check_loops
from docbuild.schema.json_cs.inheritance import inherit_properties
from docbuild.schema.json_cs.shapes import ShapeReader
from docbuild.schema.json_cs.source import DROPPED, HEADER, HEADER_TEXTS, KEYWORDS, RESERVED, SchemaSource
from docbuild.schema.model import Library, Type
from docbuild.schema.ref_limits import MAX_LINKS, ReferenceLimits, too_long

_NAMESPACE_TEXTS = ("name", "title", "description", "$comment")


def read_json_cs(data: ParsedFile, report: FindingSink) -> Library | None:
    """Read a JSON-CS file. Return None if an error was reported. Raises FindingError past a limit."""
    source = SchemaSource(data, report)
    library = _Reader(source).read()
    return None if source.failed else library


def _is_type(entry: Any) -> bool:
    return isinstance(entry, dict) and not entry.keys().isdisjoint(("type", "$ref", "properties"))


def _is_declaration(key: str, entry: Any) -> bool:
    if key in (*KEYWORDS, *DROPPED) or key.startswith("x-") or not isinstance(entry, dict):
        return False
    return _is_type(entry) or any(_is_declaration(inner_key, inner) for inner_key, inner in entry.items())


class _Reader:
    def __init__(self, source: SchemaSource) -> None:
        self._source = source
        self._flag = source.flag
        self._raw: dict[str, Any] = source.data.value
        self._shapes = ShapeReader(source)
        self._library = Library(source.data.file, text_at(self._raw, "title"), text_at(self._raw, "description"))
        self._types: dict[ValuePath, Type] = {}
        self._namespaces: set[ValuePath] = {()}

    def read(self) -> Library:
        raw = self._raw
        library = self._library
        if not isinstance(raw.get("$id", ""), str):
            self._flag("document", ("$id",), "`$id` must be a string")
        if _is_type(raw):
            self._top_level_type()
        else:
            self._namespace({key: entry for key, entry in raw.items() if key not in ("", *HEADER)}, ())
        if isinstance(raw.get(""), dict):
            self._namespace(raw[""], ("",))
        elif "" in raw:
            self._flag("empty-namespace", ("",), f'`""` must be a namespace, but is {kind_of(raw[""])}')
        self._link()
        if "$root" in raw:
            self._root(raw["$root"])
        library.imply_root()
        self._check_linked_types()
        return library

    def _check_linked_types(self) -> None:
        source = self._source
        types = [schema_type for schema_type, _ in self._shapes.types]
        ReferenceLimits(lambda schema_type: source.data.locate(schema_type.path, key=True)).check(types)
        check_loops(source, self._library.declared)
        inherit_properties(source, [schema_type for schema_type in types if schema_type.kinds == ("object",)])
        if not source.failed:
            check_content_types(source, self._shapes.types)
            check_examples(source, types)

    def _top_level_type(self) -> None:
        own = {}
        for key, entry in self._raw.items():
            if key and _is_declaration(key, entry):
                message = f"`{key}` stands beside the top-level `type`"
                self._flag("empty-namespace", (key,), message, 'move it into the empty namespace, `""`', key=True)
            elif key not in ("", *HEADER, *HEADER_TEXTS):
                own[key] = entry
        top = self._library.root = self._shapes.read(own, (), "declared")
        top.name = text_at(own, "name")
        self._library.declared.append(top)
        if top.name:
            self._types[top.name,] = top
        if top.union:
            self._flag("root", ("type",), "the top-level `type` cannot be a union", "list the types under `$root`")
        if top.abstract:
            self._flag("abstract", ("abstract",), "the top-level type cannot be abstract")

    def _namespace(self, entries: dict[str, Any], path: ValuePath) -> None:
        for key, entry in entries.items():
            at = (*path, key)
            is_text = key in _NAMESPACE_TEXTS or (not path and key in HEADER_TEXTS)
            if key.startswith("x-") or (is_text and not isinstance(entry, dict) and self._is_text(entries, key)):
                continue
            if not isinstance(entry, dict):
                self._flag("namespace", at, f"`{key}` must be a type or a namespace, but is {kind_of(entry)}")
                continue
            self._source.check_identifier(at)
            if key in RESERVED:
                self._flag(
                    "reserved", at, f"`{key}` is a keyword, so it cannot name a type or a namespace", key=True
                )
            self._declare(entry, at)

    def _is_text(self, entries: dict[str, Any], key: str) -> bool:
        return isinstance(entries[key], str) or (key == "version" and not self._library.file.endswith(".json"))

    def _declare(self, entry: dict[str, Any], path: ValuePath) -> None:
        steps = path[1:] if path[0] == "" else path
        name = ".".join(map(str, steps))
        if steps in self._types or steps in self._namespaces:
            self._flag("empty-namespace", path, f"`{name}` is declared twice", key=True)
        elif _is_type(entry):
            declared = self._types[steps] = self._shapes.read(entry, path, "declared")
            declared.name = name
            self._library.declared.append(declared)
            if isinstance(entry.get("name"), str) and entry["name"] != path[-1]:
                self._flag("name", (*path, "name"), f"`name` must equal the type's key, `{path[-1]}`")
        else:
            if len(path) == 1 and "" in self._raw:
                self._flag(
                    "empty-namespace", path, 'no namespace can stand beside `""`', "move it inside", key=True
                )
            self._namespaces.add(steps)
            self._library.namespaces[name] = text_at(entry, "description")
            self._namespace(entry, path)

    def _link(self) -> None:
        """Resolve each `$ref` and `$extends`, now that all types are declared."""
        for schema_type, (pointer, path) in self._shapes.references.items():
            schema_type.ref = self._concrete(pointer, path, "ref", "ref-unresolved")
            schema_type.unresolved = "" if schema_type.ref else str(pointer)
        for schema_type, (pointer, path) in self._shapes.extensions.items():
            base = self._find(pointer, path, "extends", "extends")
            if base and not base.abstract:
                self._flag("extends", path, f"`{base.name}` is not abstract", 'give it `"abstract": true`')
            elif base and schema_type in (base, *base.ancestors()):
                self._flag("extends", path, f"`{schema_type.name}` would extend itself")
            elif base and len(base.ancestors()) > MAX_LINKS:
                raise too_long(self._source.data.locate(path))
            elif base:
                schema_type.bases = [base]

    def _root(self, written: Any) -> None:
        if self._library.root:
            self._flag("root", ("$root",), "a schema has either a top-level `type` or `$root`", key=True)
        elif isinstance(written, list) and written:
            targets = [
                self._concrete(pointer, ("$root", index), "root", "root") for index, pointer in enumerate(written)
            ]
            members = [Type(ref=target) for target in targets if target]
            self._library.root = Type(file=self._library.file, path=("$root",), union=members)
        else:
            self._library.root = self._concrete(written, ("$root",), "root", "root")

    def _concrete(self, pointer: Any, path: ValuePath, malformed: str, missing: str) -> Type | None:
        target = self._find(pointer, path, malformed, missing)
        if target and target.abstract:
            self._flag("abstract", path, f"`{target.name}` is abstract, so it can only be extended")
        return target

    def _find(self, pointer: Any, path: ValuePath, malformed: str, missing: str) -> Type | None:
        """Find the type that a pointer names. If there is none, report the rule `malformed` or `missing`."""
        if not isinstance(pointer, str) or not pointer.startswith("#/"):
            self._flag(
                malformed, path, "this must point to one type of this file", "write it like `#/Namespace/Type`"
            )
            return None
        steps = from_pointer(unquote(pointer[1:]))
        steps = steps[1:] if steps[0] == "" else steps
        if steps in self._types:
            return self._types[steps]
        is_inside = any(steps[:end] in self._types for end in range(len(steps)))
        if steps in self._namespaces:
            self._flag(malformed, path, f"`{pointer}` is a namespace, not a type")
        elif is_inside or (_is_type(self._raw) and steps[0] in self._raw):
            self._flag(malformed, path, f"`{pointer}` is a place inside a type", "declare it as a type of its own")
        else:
            advice = did_you_mean(pointer, [f"#{to_pointer(declared)}" for declared in self._types])
            self._flag(missing, path, f"`{pointer}` names no type", advice)
        return None
