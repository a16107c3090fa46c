"""Make JSON-CS types into the plain ones that the interpreter walks, with no references, bases, unions or maps."""

from dataclasses import replace
from typing import Any

from docbuild.formats.pointer import mapping_at
from docbuild.schema.json_cs.translation import validator_of
from docbuild.schema.labels import in_documents
from docbuild.schema.model import Type, Validate, kinds_of

_FOLLOW_REFERENCES = (
    "description", "default", "unit", "altsymbols", "content_type", "reference", "merge_type", "tags",
    "xref_properties",
)  # fmt: skip


class PageType:
    """A JSON-CS type as a page type: `root` is its plain form, and `fit` resolves that for one document."""

    def __init__(self, declared: Type) -> None:
        self._plain: dict[tuple[Type, ...], Type] = {}
        self._unfilled: list[tuple[Type, Type]] = []
        self._validators: dict[Type, Validate] = {}
        self.root = self._plain_type(declared)
        while self._unfilled:
            plain, shape = self._unfilled.pop()
            plain.properties = {key: self._plain_type(member) for key, member in shape.all_properties().items()}
            plain.items = self._plain_type(shape.items) if shape.items else None
            plain.values = self._plain_type(shape.values) if shape.values else None

    def _plain_type(self, declared: Type) -> Type:
        result = self._flatten(declared.chain())
        if declared.chain()[-1].union and not result.union:
            chains = declared.alternatives()
            result.union = [self._flatten(chain) for chain in chains]
            result.kinds = tuple(dict.fromkeys(kind for member in result.union for kind in member.kinds))
            for member, chain in zip(result.union, chains, strict=True):
                self._validators[member] = validator_of(chain[-1])
        return result

    def _flatten(self, chain: list[Type]) -> Type:
        """Make one plain type of a chain of references: its last type, with what the earlier ones state."""
        if tuple(chain) in self._plain:
            return self._plain[tuple(chain)]
        first = chain[0]
        shape = chain[-1]
        plain = self._plain[tuple(chain)] = Type(
            kinds=("object",) if shape.kinds == ("map",) else shape.kinds,
            title=first.title,
            altnames=first.altnames,
            constraints=shape.constraints,
        )
        for link in (*reversed(shape.ancestors()), *reversed(chain)):
            plain.extensions |= link.extensions
            for field in link.stated.intersection(_FOLLOW_REFERENCES):
                setattr(plain, field, getattr(link, field))
        if shape.kinds not in ((), ("string",)):
            plain.content_type = "default"
            plain.reference = "none"
        self._unfilled.append((plain, shape))
        return plain

    def fit(self, value: Any, schema_type: Type | None = None) -> Type:
        """Resolve a type for one value: a union becomes the member that fits, and a map's keys properties."""
        schema_type = schema_type or self.root
        if schema_type.union:
            schema_type = self._choose(value, schema_type)
        if isinstance(value, list) and schema_type.items:
            return replace(schema_type, leading=[self.fit(item, schema_type.items) for item in value])
        if not isinstance(value, dict):
            return schema_type
        members = {key: schema_type.properties.get(key) or _entry(key, schema_type.values) for key in value}
        fitted = {key: self.fit(value[key], member) for key, member in members.items() if member}
        return replace(schema_type, properties=schema_type.properties | fitted)

    def _choose(self, value: Any, schema_type: Type) -> Type:
        alike = [member for member in schema_type.union if not member.kinds or member.kinds[0] in kinds_of(value)]
        if len(alike) < 2:
            return alike[0] if alike else schema_type
        accepting = (member for member in alike if self._validators[member].accepts(value))
        # A document may be completed later, by a fragment or by reading its numbers as text.
        return next(accepting, None) or max(alike, key=lambda member: _likeness(value, member))


def _entry(key: str, values: Type | None) -> Type | None:
    return values and replace(values, title=key, altnames={})


def _likeness(value: Any, schema_type: Type) -> tuple[bool, int]:
    """Rate how well a value fits a type: first by whether all constants agree, then by the number of known keys."""
    known = {key: schema_type.properties[key] for key in mapping_at(value) if key in schema_type.properties}
    agrees = all(
        str(in_documents(member, member.constraints["const"])) == str(value[key])
        for key, member in known.items()
        if "const" in member.constraints
    )
    return agrees, len(known)
