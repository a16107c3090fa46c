"""Types as they are used, such as `List<int>[]`, once their names are resolved."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

if TYPE_CHECKING:
    from docbuild.sources.csharp.semantics.symbols import TypeSymbol

# The types in `System` that have a keyword.
KEYWORD_TYPES = {
    "bool": "Boolean", "byte": "Byte", "sbyte": "SByte", "char": "Char", "decimal": "Decimal", "double": "Double",
    "float": "Single", "int": "Int32", "uint": "UInt32", "long": "Int64", "ulong": "UInt64", "short": "Int16",
    "ushort": "UInt16", "object": "Object", "string": "String", "void": "Void",
}  # fmt: skip
# Keywords that are not the only way to write their type.
ALIAS_TYPES = {"dynamic": "Object", "nint": "IntPtr", "nuint": "UIntPtr"}
_KEYWORDS_BY_UID = {f"System.{name}": keyword for keyword, name in KEYWORD_TYPES.items()}


class NamedType(Struct, frozen=True):
    """A class, struct, interface, enum or delegate."""

    symbol: "TypeSymbol"
    # Those of the outer types come first.
    arguments: tuple["Type", ...] = ()
    # Whether it is a reference type with `?`. A value type with `?` is a `Nullable<T>` instead.
    annotated: bool = False
    # One of ALIAS_TYPES, if the type is shown as that.
    alias: str = ""


class TypeParameterType(Struct, frozen=True):
    name: str
    # Its place among those of the method, or among those of the type and its outer types.
    ordinal: int
    # None if it is a method's.
    owner: "TypeSymbol | None"
    is_value_type: bool = False
    annotated: bool = False


class ArrayType(Struct, frozen=True):
    element: "Type"
    rank: int
    annotated: bool = False


class PointerType(Struct, frozen=True):
    element: "Type"


class TupleType(Struct, frozen=True):
    elements: tuple["Type", ...]
    names: tuple[str, ...]


class FunctionPointerType(Struct, frozen=True):
    text: str


Type = NamedType | TypeParameterType | ArrayType | PointerType | TupleType | FunctionPointerType


def keyword_of(type_: Type | None) -> str:
    """Return the keyword of a type such as `System.Int32`, or an empty string."""
    return _KEYWORDS_BY_UID.get(type_.symbol.uid, "") if isinstance(type_, NamedType) else ""


def nullable_element(type_: Type | None) -> Type | None:
    """Return the `T` of a `Nullable<T>`, and None for any other type."""
    if isinstance(type_, NamedType) and type_.symbol.uid == "System.Nullable`1":
        return type_.arguments[0]
    return None


def outer_type(type_: NamedType) -> NamedType | None:
    symbol = type_.symbol
    if symbol.outer is None:
        return None
    return NamedType(symbol.outer, type_.arguments[: len(type_.arguments) - symbol.arity])


def own_arguments(type_: NamedType) -> tuple[Type, ...]:
    """Return the type arguments without those of the outer types."""
    return type_.arguments[len(type_.arguments) - type_.symbol.arity :]


def substitute(type_: Type, arguments: tuple[Type, ...]) -> Type:
    """Put `arguments` in the place of the type parameters of a type. Those of a method stay."""
    if not arguments:
        return type_
    match type_:
        case NamedType():
            return substitute_named(type_, arguments)
        case TypeParameterType() if type_.owner and type_.ordinal < len(arguments):
            argument = arguments[type_.ordinal]
            # `T?` keeps its `?` for another type parameter, and means `int` for `int`.
            keeps_annotation = type_.annotated and isinstance(argument, TypeParameterType)
            return replace(argument, annotated=True) if keeps_annotation else argument
        case ArrayType() | PointerType():
            return replace(type_, element=substitute(type_.element, arguments))
        case TupleType():
            return replace(type_, elements=tuple(substitute(element, arguments) for element in type_.elements))
    return type_


def substitute_named(type_: NamedType, arguments: tuple[Type, ...]) -> NamedType:
    if not (arguments and type_.arguments):
        return type_
    return replace(type_, arguments=tuple(substitute(argument, arguments) for argument in type_.arguments))


def with_base_classes(type_: NamedType) -> Iterator[NamedType]:
    """Yield a type and then each class that it derives from."""
    seen = set()
    # Faulty code can derive in a circle.
    while type_.symbol not in seen:
        seen.add(type_.symbol)
        yield type_
        base = type_.symbol.base
        if base is None:
            return
        type_ = substitute_named(base, type_.arguments)
