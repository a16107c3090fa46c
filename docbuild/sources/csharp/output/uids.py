"""The uids that API files use for types and members."""

from docbuild.sources.csharp.semantics.hierarchy import MemberOf
from docbuild.sources.csharp.semantics.ids import braced, member_id, member_stem, signature_id, tuple_id
from docbuild.sources.csharp.semantics.symbols import Member, Symbol, TypeSymbol
from docbuild.sources.csharp.semantics.types import (
    ArrayType,
    FunctionPointerType,
    NamedType,
    PointerType,
    TupleType,
    Type,
    TypeParameterType,
    outer_type,
    own_arguments,
)
from docbuild.sources.csharp.syntax.model import Kind

_PREFIXES = {Kind.PROPERTY: "P", Kind.FIELD: "F", Kind.EVENT: "E"}


class Uids:
    """Makes uids. A type outside any namespace has `globalNamespaceId` before it, except within brackets."""

    def __init__(self, global_namespace_id: str) -> None:
        self._global_namespace_id = global_namespace_id
        self._of_members: dict[Member, str] = {}
        self._within_brackets = Uids("") if global_namespace_id else self

    def namespace_of(self, symbol: TypeSymbol) -> str:
        return symbol.namespace or self._global_namespace_id

    def of(self, symbol: Symbol) -> str:
        if isinstance(symbol, TypeSymbol):
            is_global = not symbol.namespace and self._global_namespace_id
            return f"{self._global_namespace_id}.{symbol.uid}" if is_global else symbol.uid
        if symbol not in self._of_members:
            self._of_members[symbol] = f"{self.of(symbol.owner)}.{member_id(symbol)}"
        return self._of_members[symbol]

    def comment_id(self, symbol: Symbol) -> str:
        prefix = "T" if isinstance(symbol, TypeSymbol) else _PREFIXES.get(symbol.kind, "M")
        return f"{prefix}:{self.of(symbol)}"

    def of_overload(self, member: Member) -> str:
        return f"{self.of(member.owner)}.{member_stem(member)}*"

    def of_type(self, type_: Type) -> str:
        """Return the uid of a type as it is used, such as `List{{T}}`."""
        match type_:
            case NamedType():
                return self._of_named_type(type_)
            case TypeParameterType():
                return f"{{{type_.name}}}"
            case ArrayType(element, rank):
                return f"{self.of_type(element)}[{',' * (rank - 1)}]"
            case PointerType(element):
                return self.of_type(element) + "*"
            case TupleType(elements):
                return tuple_id([self._within_brackets.of_type(element) for element in elements])
            case FunctionPointerType(text):
                return text

    def _of_named_type(self, type_: NamedType) -> str:
        symbol = type_.symbol
        if is_definition(type_):
            return self.of(symbol)
        outer = outer_type(type_)
        container = self._of_named_type(outer) if outer else self.namespace_of(symbol)
        name = f"{container}.{symbol.name}" if container else symbol.name
        return name + braced([self._within_brackets.of_type(argument) for argument in own_arguments(type_)])

    def of_inherited(self, bound: MemberOf) -> str:
        if is_definition(bound.container) and not bound.member.type_parameters:
            return self.of(bound.member)
        signature = signature_id(bound.member, bound.parameter_types, self._within_brackets.of_type)
        return f"{self.of_type(bound.container)}.{member_stem(bound.member)}{signature}"

    def of_extension(self, method: Member, receiver: NamedType) -> str:
        """Return the uid of an extension method as a member of its receiver, without its first parameter."""
        arity = f"``{len(method.type_parameters)}" if method.type_parameters else ""
        parameters = ",".join(map(self._within_brackets.of_type, method.parameter_types[1:]))
        name = f"{self.of_type(receiver)}.{self.of(method.owner)}.{method.name}{arity}"
        return f"{name}({parameters})" if parameters else name


def is_definition(type_: NamedType) -> bool:
    """Tell whether a type has no arguments but its own type parameters."""
    return not type_.arguments or type_.arguments == type_.symbol.as_type.arguments
