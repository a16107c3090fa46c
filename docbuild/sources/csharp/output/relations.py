"""The fields that relate an item to others: what it inherits, implements and overrides, and what extends it."""

from docbuild.sources.csharp.output.catalog import Catalog, DocumentedType, word_order
from docbuild.sources.csharp.output.filters import Filter
from docbuild.sources.csharp.output.prose import Item
from docbuild.sources.csharp.output.references import References
from docbuild.sources.csharp.semantics.extensions import ExtensionMethods
from docbuild.sources.csharp.semantics.hierarchy import Hierarchy
from docbuild.sources.csharp.semantics.symbols import Member, Origin, TypeSymbol
from docbuild.sources.csharp.semantics.types import NamedType, with_base_classes
from docbuild.sources.csharp.syntax.model import Kind


class Relations:
    def __init__(self, hierarchy: Hierarchy, api_filter: Filter, catalog: Catalog, references: References) -> None:
        self._hierarchy = hierarchy
        self._filter = api_filter
        self._catalog = catalog
        self._references = references
        members = (member for documented in catalog.types.values() for member in documented.members.values())
        self._extensions = ExtensionMethods((member for member in members if member.is_extension), hierarchy)

    def of_type(self, documented: DocumentedType) -> Item:
        symbol = documented.symbol
        add_type = self._references.add_type
        fields: dict[str, list[str]] = {}
        if symbol.kind is Kind.CLASS:
            fields["inheritance"] = list(map(add_type, _inheritance(symbol)))
        derived_types = self._catalog.derived_types.get(documented.uid, [])
        fields["derivedClasses"] = [add_type(derived.as_type) for derived in derived_types]
        if symbol.kind in (Kind.CLASS, Kind.STRUCT):
            interfaces = filter(self._filter.includes_type, self._hierarchy.all_interfaces(symbol))
            fields["implements"] = list(map(add_type, interfaces))
        if symbol.kind in (Kind.CLASS, Kind.STRUCT, Kind.INTERFACE):
            fields["inheritedMembers"] = self._inherited_members(symbol)
        if "static" not in symbol.modifiers:
            extensions = [self._references.add_extension(*found) for found in self._extensions.of(symbol)]
            fields["extensionMethods"] = sorted(set(extensions), key=word_order)
        return {name: uids for name, uids in fields.items() if uids}

    def _inherited_members(self, symbol: TypeSymbol) -> list[str]:
        is_sealed = symbol.kind is Kind.STRUCT or "sealed" in symbol.modifiers
        shown_access = ("public",) if is_sealed else ("public", "protected", "protected internal")
        return [
            self._references.add_member(bound)
            for bound in self._hierarchy.inherited_members(symbol)
            if bound.member.access in shown_access and self._filter.includes(bound.member)
        ]

    def of_member(self, member: Member) -> Item:
        fields: Item = {}
        if member.explicit_interface:
            fields["isEii"] = True
        if member.is_extension:
            fields["isExtensionMethod"] = True
        overridden = self._hierarchy.overridden(member)
        if overridden:
            fields["overridden"] = self._references.add_member(overridden)
        implemented = [
            bound for bound in self._hierarchy.implemented(member) if self._filter.includes(bound.member)
        ]
        if implemented:
            fields["implements"] = list(map(self._references.add_member, implemented))
        return fields


def _inheritance(symbol: TypeSymbol) -> list[NamedType]:
    """List the base classes, `object` first. What lies between that and a package's class is not known."""
    bases = list(with_base_classes(symbol.as_type))[1:]
    scope = symbol.parts[0].scope
    if bases and bases[-1].symbol.origin is Origin.UNKNOWN and not scope.file.project.sees_packages:
        bases.pop()
    root = scope.index.system_type("Object")
    if not bases or bases[-1].symbol is not root:
        bases.append(NamedType(root))
    return bases[::-1]
