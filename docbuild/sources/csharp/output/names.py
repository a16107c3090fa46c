"""Write the names of types and members as C#."""

from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from docbuild.sources.csharp.semantics.hierarchy import MemberOf
from docbuild.sources.csharp.semantics.symbols import Member, TypeSymbol
from docbuild.sources.csharp.semantics.types import (
    ArrayType,
    FunctionPointerType,
    NamedType,
    PointerType,
    TupleType,
    Type,
    TypeParameterType,
    keyword_of,
    nullable_element,
    outer_type,
    own_arguments,
)
from docbuild.sources.csharp.syntax.model import CONSTRUCTOR, FINALIZER, INDEXER, Kind
from docbuild.sources.csharp.syntax.operators import CONVERSIONS, operator_text


class Style(Enum):
    """How much stands before the name of a type."""

    BARE = auto()
    WITH_OUTER_TYPES = auto()
    FULL = auto()


class Piece(NamedTuple):
    """A part of a type's name. One with a symbol can be a link."""

    text: str
    symbol: TypeSymbol | None = None


class Names:
    """Writes names, and remembers those of types."""

    def __init__(self, use_clr_type_names: bool) -> None:
        self._uses_keywords = not use_clr_type_names
        self.of_type = cache(self._of_type)

    def _of_type(self, type_: Type, style: Style) -> str:
        return "".join(piece.text for piece in self.pieces(type_, style))

    def pieces(self, type_: Type, style: Style) -> list[Piece]:
        match type_:
            case NamedType():
                return self._named(type_, style) + _annotation(type_)
            case TypeParameterType():
                return [Piece(type_.name), *_annotation(type_)]
            case ArrayType():
                return self._array(type_, style)
            case PointerType(element):
                return [*self.pieces(element, style), Piece("*")]
            case TupleType(elements, names):
                return [Piece("("), *self._listed(elements, names, style), Piece(")")]
            case FunctionPointerType(text):
                return [Piece(text)]

    def _named(self, type_: NamedType, style: Style) -> list[Piece]:
        symbol = type_.symbol
        keyword = type_.alias or keyword_of(type_)
        if keyword and (self._uses_keywords or keyword in ("void", "dynamic")):
            return [Piece(keyword, symbol)]
        element = nullable_element(type_)
        if element and type_ != symbol.as_type:
            return [*self.pieces(element, style), Piece("?")]
        outer = outer_type(type_)
        if outer and style is not Style.BARE:
            pieces = [*self._named(outer, style), Piece("."), Piece(symbol.name, symbol)]
        elif symbol.namespace and style is Style.FULL:
            pieces = [Piece(f"{symbol.namespace}.{symbol.name}", symbol)]
        else:
            pieces = [Piece(symbol.name, symbol)]
        arguments = own_arguments(type_)
        if arguments:
            pieces += [Piece("<"), *self._listed(arguments, ("",) * len(arguments), style), Piece(">")]
        return pieces

    def _array(self, array: ArrayType, style: Style) -> list[Piece]:
        """Write an array. The brackets of the outermost come first, up to an array that has a `?`."""
        ranks = [array.rank]
        element = array.element
        while isinstance(element, ArrayType) and not element.annotated:
            ranks.append(element.rank)
            element = element.element
        brackets = "".join(f"[{',' * (rank - 1)}]" for rank in ranks)
        return [*self.pieces(element, style), Piece(brackets), *_annotation(array)]

    def _listed(self, types: tuple[Type, ...], names: tuple[str, ...], style: Style) -> list[Piece]:
        pieces: list[Piece] = []
        for type_, name in zip(types, names, strict=True):
            if pieces:
                pieces.append(Piece(", "))
            pieces += self.pieces(type_, style)
            if name:
                pieces.append(Piece(f" {name}"))
        return pieces

    def of_member(self, bound: MemberOf, style: Style) -> str:
        """Write a member with the types of its parameters. Unless the style is bare, its type comes before it."""
        member = bound.member
        name = self.stem(bound, style)
        if member.type_parameters:
            name += f"<{', '.join(parameter.name for parameter in member.type_parameters)}>"
        if member.declaration.parameters is None:
            return name
        parameters = []
        for parameter, type_ in zip(member.parameters, bound.parameter_types, strict=True):
            modifiers = [modifier for modifier in parameter.modifiers if modifier != "this"]
            parameters.append(" ".join([*modifiers, self.of_type(type_, style)]))
        listed = ", ".join(parameters)
        return f"{name}[{listed}]" if member.kind is Kind.PROPERTY else f"{name}({listed})"

    def stem(self, bound: MemberOf, style: Style) -> str:
        """Write the part of a member's name that its overloads share."""
        name = self.own_name(bound.member, style)
        return name if style is Style.BARE else f"{self.of_type(bound.container, style)}.{name}"

    def own_name(self, member: Member, style: Style) -> str:
        name = member.name
        if name == CONSTRUCTOR:
            return member.owner.name
        if name == FINALIZER and member.type is None:
            return f"~{member.owner.name}"
        if name == INDEXER:
            name = "this"
        elif name in CONVERSIONS and member.type:
            name = f"{operator_text(name)} {self.of_type(member.type, style)}"
        elif member.kind is Kind.OPERATOR:
            name = operator_text(name)
        if member.explicit_interface:
            return f"{self.of_type(member.explicit_interface, style)}.{name}"
        return name


def _annotation(type_: NamedType | TypeParameterType | ArrayType) -> list[Piece]:
    return [Piece("?")] if type_.annotated else []
