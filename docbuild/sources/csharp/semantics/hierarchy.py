"""What a type inherits, and what a member overrides or implements."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from docbuild.sources.csharp.semantics.ids import signature_id, type_id
from docbuild.sources.csharp.semantics.symbols import POSITIONAL, Member, TypeSymbol
from docbuild.sources.csharp.semantics.types import NamedType, Type, substitute, substitute_named, with_base_classes
from docbuild.sources.csharp.syntax.model import FINALIZER, Kind


class MemberOf(NamedTuple):
    """A member as one type has it, such as `Add` of `List<int>`."""

    member: Member
    container: NamedType

    @property
    def parameter_types(self) -> list[Type]:
        return [substitute(type_, self.container.arguments) for type_ in self.member.parameter_types]


class Hierarchy:
    """Answers questions about inheritance, and remembers the answers."""

    def __init__(self) -> None:
        self.all_interfaces = cache(self._all_interfaces)
        self.members_of = cache(self._members_of)
        self._implemented_interfaces = cache(self._find_implemented_interfaces)

    def _all_interfaces(self, symbol: TypeSymbol) -> list[NamedType]:
        """Return every interface of a type. Those of its base come first, and each before those it extends."""
        return _with_base_interfaces(
            substitute_named(interface, holder.arguments)
            for holder in with_base_classes(symbol.as_type)
            for interface in reversed(holder.symbol.interfaces)
        )

    def _find_implemented_interfaces(self, symbol: TypeSymbol) -> list[NamedType]:
        """Return the interfaces that the type's own members can implement."""
        return _with_base_interfaces(reversed(symbol.interfaces))

    def _members_of(self, type_: NamedType) -> dict[str, MemberOf]:
        """Return the members that a type declares, by a signature that is equal for an override."""
        members: dict[str, MemberOf] = {}
        for member in type_.symbol.members:
            if member.declaration.explicit_interface is None:
                bound = MemberOf(member, type_)
                members.setdefault(_signature(bound), bound)
        return members

    def own_members(self, symbol: TypeSymbol) -> list[Member]:
        """Return a type's members, less the properties that a record inherits for its parameters."""
        bases = list(with_base_classes(symbol.as_type))[1:]

        def is_inherited(member: Member) -> bool:
            for base in bases:
                for inherited in base.symbol.members_by_name.get(member.name, []):
                    return inherited.access != "private" and "abstract" not in inherited.modifiers
            return False

        return [
            member for member in symbol.members if not (POSITIONAL in member.modifiers and is_inherited(member))
        ]

    def overridden(self, member: Member) -> MemberOf | None:
        return self.in_base_class(member) if "override" in member.modifiers else None

    def in_base_class(self, member: Member) -> MemberOf | None:
        """Find the member of the nearest base class that has the same signature."""
        bases = list(with_base_classes(member.owner.as_type))[1:]
        return next(iter(self._with_same_signature(member, bases)), None)

    def in_base_interfaces(self, member: Member) -> list[MemberOf]:
        """Find the members that a member of an interface hides."""
        return self._with_same_signature(member, self.all_interfaces(member.owner))

    def _with_same_signature(self, member: Member, types: list[NamedType]) -> list[MemberOf]:
        if not types:
            return []
        signature = _signature(MemberOf(member, member.owner.as_type))
        return [self.members_of(type_)[signature] for type_ in types if signature in self.members_of(type_)]

    def implemented(self, member: Member) -> list[MemberOf]:
        """Find the members of interfaces that a member implements."""
        if member.explicit_interface:
            interfaces = [member.explicit_interface]
        elif member.access == "public" and member.owner.kind is not Kind.INTERFACE:
            interfaces = self._implemented_interfaces(member.owner)
        else:
            return []
        return [match for match in self._with_same_signature(member, interfaces) if _implements(member, match)]

    def inherited_members(self, symbol: TypeSymbol) -> list[MemberOf]:
        """List what a type inherits and does not hide, from its nearest base on."""
        if symbol.kind is Kind.INTERFACE:
            bases = self.all_interfaces(symbol)
        else:
            bases = list(with_base_classes(symbol.as_type))[1:]
        hidden = set(self.members_of(symbol.as_type))
        inherited = []
        for base in bases:
            for signature, bound in self.members_of(base).items():
                is_listed = (
                    bound.member.kind not in (Kind.CONSTRUCTOR, Kind.OPERATOR) and bound.member.name != FINALIZER
                )
                if is_listed and signature not in hidden:
                    hidden.add(signature)
                    inherited.append(bound)
        return inherited


def _signature(bound: MemberOf) -> str:
    return bound.member.name + signature_id(bound.member, bound.parameter_types, type_id)


def _implements(member: Member, candidate: MemberOf) -> bool:
    """Tell whether a member implements one of an interface that has its signature."""
    if member.explicit_interface:
        return True
    declared = candidate.member
    if member.kind is not declared.kind or ("static" in member.modifiers) != ("static" in declared.modifiers):
        return False
    # As with the two forms of `GetEnumerator`, an explicit implementation takes the interface's member for itself.
    return not any(
        other.name == member.name
        and other.explicit_interface is not None
        and type_id(other.explicit_interface) == type_id(candidate.container)
        and other.parameter_types == member.parameter_types
        for other in member.owner.explicit_implementations
    )


def _with_base_interfaces(last_first: Iterable[NamedType]) -> list[NamedType]:
    """Add the interfaces that these extend, in the compiler's order."""
    seen = set()
    ordered = []

    def visit(interface: NamedType, extenders: tuple[TypeSymbol, ...]) -> None:
        key = type_id(interface)
        # Faulty code can extend in a circle, with ever larger type arguments.
        if key in seen or interface.symbol in extenders:
            return
        seen.add(key)
        for base in reversed(interface.symbol.interfaces):
            visit(substitute_named(base, interface.arguments), (*extenders, interface.symbol))
        ordered.append(interface)

    for interface in last_first:
        visit(interface, ())
    return ordered[::-1]
