"""Join each object to its bases, and key its properties as documents do."""

from dataclasses import replace

from docbuild.diagnostics.suggest import did_you_mean
from docbuild.schema.json_cs.source import PRIMITIVES, Source
from docbuild.schema.model import Type


def settle_properties(source: Source, objects: list[Type]) -> None:
    by_name: dict[Type, dict[str, tuple[str, Type]]] = {}
    for each in sorted(objects, key=lambda each: len(each.ancestors())):
        by_name[each] = _settle(source, each, dict(by_name.get(each.bases[0], {}) if each.bases else {}))


def _settle(source: Source, kind: Type, known: dict[str, tuple[str, Type]]) -> dict[str, tuple[str, Type]]:
    """`known` has each inherited property's document key and type, by declared name. It gains this type's own."""
    declared, kind.properties = kind.properties, {}
    owners = {key: name for name, (key, _) in known.items()}
    for name, member in declared.items():
        key = member.altnames.get("json", name)
        if name in known:
            key, member = known[name][0], _narrowed(source, name, known[name][1], member)
        elif owners.setdefault(key, name) != name:
            at = (*member.path, "altnames") if "json" in member.altnames else member.path
            source.flag("altnames-json", at, f"`{name}` and `{owners[key]}` both have the key `{key}` in documents")
        member.declared_as = name if key != name else ""
        known[name] = key, member
        kind.properties[key] = member
    for name in kind.required:
        if name not in known:
            alike = [other for other in known if name.lower() in other.lower() or known[other][0] == name]
            advice = did_you_mean(name, known) or (f"did you mean `{alike[0]}`?" if alike else None)
            source.flag(
                "required-unknown", (*kind.path, "required"), f"`{name}` is no property, and is dropped", advice
            )
    kind.required = [known[name][0] for name in kind.required if name in known]
    return known


def _narrowed(source: Source, name: str, base: Type, own: Type) -> Type:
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
