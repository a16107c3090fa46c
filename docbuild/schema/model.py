"""The type model that every schema dialect is read into."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

from docbuild.formats.pointer import ValuePath

CONTENT_TYPES = ("default", "uid", "href", "xref", "file", "markdown", "compat")
MERGE_TYPES = ("merge", "key", "replace", "ignore")
REFERENCES = ("none", "file")
DEFAULT_XREF_PROPERTIES = ("name", "fullName")


@dataclass(eq=False)
class Type:
    """One schema or subschema, in any dialect. A recursive schema is a cycle of these."""

    # The names under `type`, such as `string`. With none, a value may be of any kind.
    kinds: tuple[str, ...] = ()
    title: str = ""
    description: str = ""
    properties: dict[str, "Type"] = field(default_factory=dict)
    items: "Type | None" = None
    # A list of one, since null can be a default.
    default: list[Any] = field(default_factory=list)
    content_type: str = "default"
    reference: str = "none"
    merge_type: str = "merge"
    tags: tuple[str, ...] = ()
    xref_properties: tuple[str, ...] | None = None
    extensions: dict[str, Any] = field(default_factory=dict)

    # Where it is written. A type with a name gets a section of its own on a reference page.
    file: str = ""
    path: ValuePath = ()
    name: str = ""
    # The target of its `$ref`, or the text of a `$ref` that leads to nothing that was read.
    ref: "Type | None" = None
    unresolved: str = ""
    # `$extends` and `allOf`.
    bases: list["Type"] = field(default_factory=list)
    abstract: bool = False
    # The members of `anyOf`, or of `oneOf` if it is exclusive.
    union: list["Type"] = field(default_factory=list)
    exclusive: bool = False
    # Like the keys of `properties`, these are the keys that documents use.
    required: list[str] = field(default_factory=list)
    # The values of a map, or of the keys that `properties` does not list.
    values: "Type | None" = None
    # Whether keys that `properties` does not list are refused.
    closed: bool = False
    # Whether `closed` and `values` spare the keys that its bases list, as `unevaluatedProperties` does.
    knows_inherited_keys: bool = True
    # The types of a list's first items.
    leading: list["Type"] = field(default_factory=list)
    # JSON Schema's other subschemas: the keyword, the key or pattern that it is for, and the schema.
    applied: list[tuple[str, str, "Type"]] = field(default_factory=list)
    # By JSON Schema keyword. The advisory ones are shown but not enforced.
    constraints: dict[str, Any] = field(default_factory=dict)
    advisory: dict[str, Any] = field(default_factory=dict)
    unit: str = ""
    # A property's declared name, where documents use another.
    declared_as: str = ""
    altnames: dict[str, str] = field(default_factory=dict)
    altsymbols: dict[str, dict[str, str]] = field(default_factory=dict)
    # Each value, with its description.
    examples: list[tuple[Any, str]] = field(default_factory=list)
    # OpenAPI's `nullable`, `xml`, `externalDocs` and `discriminator`.
    nullable: bool = False
    xml: dict[str, Any] = field(default_factory=dict)
    external_docs: dict[str, Any] = field(default_factory=dict)
    discriminator: "Discriminator | None" = None
    # For each type with a discriminator, the values that select this one.
    selected_by: dict["Type", list[str]] = field(default_factory=dict)
    # The fields that were written here, and so beat those of what this refers to.
    stated: set[str] = field(default_factory=set)
    # The cache of `walk.ways`.
    ways: dict[object, dict[str, "Type"] | None] = field(default_factory=dict, init=False, repr=False)

    def member(self, key: str | int) -> "Type":
        """Return the type of a property or of a list's item."""
        if isinstance(key, str):
            return self.properties.get(key) or ANYTHING
        if key < len(self.leading):
            return self.leading[key]
        return self.items or ANYTHING

    def chain(self) -> list["Type"]:
        """List this type and the types that its references lead to, in that order."""
        links = {self: None}
        last = self
        while last.ref and last.ref not in links:
            last = last.ref
            links[last] = None
        return list(links)

    def ancestors(self) -> list["Type"]:
        """List the types that this one extends or includes, the nearest first."""
        found = [self]
        seen = {self}
        # The list grows while it is read.
        for descendant in found:
            for base in descendant.bases:
                for link in base.chain():
                    if link not in seen:
                        seen.add(link)
                        found.append(link)
        return found[1:]

    def lineage(self) -> list["Type"]:
        """List this type and all that it refers to, extends or includes, the nearest first."""
        if not self.ref and not self.bases:
            return [self]
        found = [self]
        seen = {self}
        for part in found:
            for linked in (part.ref, *part.bases):
                if linked and linked not in seen:
                    seen.add(linked)
                    found.append(linked)
        return found

    def with_alternatives(self) -> list["Type"]:
        """List the lineage of this type and of every member of its unions: all that may describe a value."""
        found = [self]
        seen = {self}
        for part in found:
            for linked in (part.ref, *part.bases, *part.union):
                if linked and linked not in seen:
                    seen.add(linked)
                    found.append(linked)
        return found

    def applied_by(self, keyword: str) -> "Type | None":
        """Return the subschema under a keyword such as `then`."""
        return next((member for name, _, member in self.applied if name == keyword), None)

    def all_properties(self) -> dict[str, "Type"]:
        """Return the inherited properties, and then the type's own."""
        lineage = [*reversed(self.ancestors()), self]
        return {key: member for owner in lineage for key, member in owner.properties.items()}

    def all_required(self) -> list[str]:
        lineage = [*reversed(self.ancestors()), self]
        return list(dict.fromkeys(key for owner in lineage for key in owner.required))

    def alternatives(self) -> list[list["Type"]]:
        """List each chain that leads through references and unions to a type that is neither."""
        found = []
        waiting = [self.chain()]
        seen = set()
        while waiting:
            chain = waiting.pop()
            last = chain[-1]
            if not last.union:
                found.append(chain)
            elif last not in seen:
                seen.add(last)
                waiting += [chain + member.chain() for member in reversed(last.union)]
        return found

    @property
    def defines_uid(self) -> bool:
        return self.member("uid").content_type == "uid"

    @property
    def is_interpreted(self) -> bool:
        return self.content_type != "default" or self.reference != "none"

    @property
    def wants_text(self) -> bool:
        """Whether an unquoted `1.10` or `true` can only be meant as a string."""
        if not self.kinds:
            return self.is_interpreted
        return "string" in self.kinds and not {"number", "integer", "boolean"}.intersection(self.kinds)


ANYTHING = Type()


@dataclass
class Discriminator:
    """The property whose value says which subtype an object has."""

    key: str
    subtypes: dict[str, Type] = field(default_factory=dict)
    # The subtype of an object that has none of those values.
    otherwise: Type | None = None


@dataclass(frozen=True)
class Violation:
    """One place where a document breaks its schema."""

    path: ValuePath
    message: str
    help: str | None = None
    # Whether the fault is in the key at `path`, and not in its value.
    of_key: bool = False
    # The rule of JSON-CS that is broken.
    rule: str = "compat-meaning"
    # The types that would do, if the value has another.
    wanted: tuple[str, ...] = ()


class Validate(Protocol):
    """A compiled schema. Calling it lists a document's violations."""

    def __call__(self, document: Any) -> Iterator[Violation]: ...

    def accepts(self, document: Any) -> bool: ...


@dataclass
class Library:
    """The types of one schema file, as they are written."""

    file: str
    title: str = ""
    description: str = ""
    # The type that documents are validated against.
    root: Type | None = None
    # The top-level type comes first, if there is one. Its name may be empty.
    declared: list[Type] = field(default_factory=list)
    # The descriptions of namespaces, by name.
    namespaces: dict[str, str] = field(default_factory=dict)

    def concrete(self) -> list[Type]:
        return [schema_type for schema_type in self.declared if not schema_type.abstract]

    def imply_root(self) -> None:
        """If no root is stated and only one type is concrete, make that the root."""
        if not self.root and len(self.concrete()) == 1:
            self.root = self.concrete()[0]


@dataclass(frozen=True)
class Schema:
    """The schema of a page type, ready to validate and interpret documents."""

    name: str
    file: str
    root: Type
    metadata_path: tuple[str, ...]
    validate: Validate
    # Given a document, returns the root type with its unions and maps resolved for that document.
    fit: Callable[[Any], Type] | None = None

    def specialized_for(self, document: Any) -> "Schema":
        """Return this schema with its unions and maps resolved for one document."""
        return replace(self, root=self.fit(document)) if self.fit else self


def kinds_of(value: Any) -> tuple[str, ...]:
    """Return each name under `type` that admits the value."""
    if isinstance(value, bool):
        return ("boolean",)
    if isinstance(value, int):
        return ("integer", "number")
    if isinstance(value, float):
        return ("integer", "number") if value.is_integer() else ("number",)
    if isinstance(value, dict):
        return ("object", "map")
    if isinstance(value, list):
        return ("array",)
    return ("null",) if value is None else ("string",)
