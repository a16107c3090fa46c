"""Join each object to its bases, and key its properties as documents do."""

from dataclasses import replace

from docbuild.diagnostics.suggest import did_you_mean, hint
from docbuild.schema.json_cs.source import PRIMITIVES, SchemaSource
from docbuild.schema.model import Type


def inherit_properties(source: SchemaSource, objects: list[Type]) -> None:
    """Check each object's properties against those of its base, and key them as documents do."""
    known_by_type: dict[Type, dict[str, tuple[str, Type]]] = {}
    # A base comes before the types that extend it.
    for schema_type in sorted(objects, key=lambda schema_type: len(schema_type.ancestors())):
        inherited = known_by_type.get(schema_type.bases[0], {}) if schema_type.bases else {}
        known = known_by_type[schema_type] = dict(inherited)
        _add_properties(source, schema_type, known)
        _key_required(source, schema_type, known)


def _add_properties(source: SchemaSource, schema_type: Type, known: dict[str, tuple[str, Type]]) -> None:
    """Add a type's own properties to `known`, which has the document key and the type for each declared name."""
    declared = schema_type.properties
    schema_type.properties = {}
    owners = {key: name for name, (key, _) in known.items()}
    for name, member in declared.items():
        key = member.altnames.get("json", name)
        if name in known:
            key, inherited = known[name]
            member = _narrowed(source, name, inherited, member)
        elif owners.setdefault(key, name) != name:
            at = (*member.path, "altnames") if "json" in member.altnames else member.path
            source.flag("altnames-json", at, f"`{name}` and `{owners[key]}` both have the key `{key}` in documents")
        member.declared_as = name if key != name else ""
        known[name] = key, member
        schema_type.properties[key] = member


def _key_required(source: SchemaSource, schema_type: Type, known: dict[str, tuple[str, Type]]) -> None:
    """Replace the declared names in `required` by document keys, and drop those of no property."""
    for name in schema_type.required:
        if name not in known:
            alike = (other for other in known if name.lower() in other.lower() or known[other][0] == name)
            advice = did_you_mean(name, known) or hint(next(alike, None))
            message = f"`{name}` is no property, and is dropped"
            source.flag("required-unknown", (*schema_type.path, "required"), message, advice)
    schema_type.required = [known[name][0] for name in schema_type.required if name in known]


def _narrowed(source: SchemaSource, name: str, base: Type, own: Type) -> Type:
    """Join an inherited property with its restatement, which may only add a `const`."""
    inherited = base.chain()[-1]
    is_same_primitive = own.kinds == inherited.kinds and "".join(own.kinds) in PRIMITIVES
    if not is_same_primitive or "const" not in own.constraints or "const" in inherited.constraints:
        advice = "an inherited property can only be given a `const` of the same primitive type"
        source.flag("redefine", own.path, f"`{name}` is already inherited", advice, key=True)
        return own
    # The base's default may not be the constant.
    stated = {field: getattr(link, field) for link in (*reversed(base.chain()), own) for field in link.stated}
    stated |= {"default": own.default, "constraints": own.constraints | inherited.constraints}
    return replace(own, **stated, stated=set(stated) - {"constraints"})
