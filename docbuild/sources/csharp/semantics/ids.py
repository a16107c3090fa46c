"""The identifiers that the C# compiler gives to types and members in documentation."""

from collections.abc import Callable, Sequence

from docbuild.sources.csharp.semantics.symbols import Member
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
from docbuild.sources.csharp.syntax.model import INDEXER, Parameter
from docbuild.sources.csharp.syntax.operators import CONVERSIONS

_BY_REFERENCE = frozenset(("ref", "out", "in"))
_MAX_FLAT_TUPLE = 7


def type_id(type_: Type) -> str:
    """Return a type as it stands among the parameters in a uid, such as ``List{`0}``."""
    match type_:
        case NamedType():
            return named_type_id(type_, type_id) if type_.arguments else type_.symbol.uid
        case TypeParameterType():
            return f"`{type_.ordinal}" if type_.owner else f"``{type_.ordinal}"
        case ArrayType(element, rank):
            return type_id(element) + ("[]" if rank == 1 else f"[{','.join(['0:'] * rank)}]")
        case PointerType(element):
            return type_id(element) + "*"
        case TupleType(elements):
            return tuple_id([type_id(element) for element in elements])
        case FunctionPointerType():
            return ""


def named_type_id(type_: NamedType, argument_id: Callable[[Type], str]) -> str:
    outer = outer_type(type_)
    container = named_type_id(outer, argument_id) if outer else type_.symbol.namespace
    name = f"{container}.{type_.symbol.name}" if container else type_.symbol.name
    return name + braced([argument_id(argument) for argument in own_arguments(type_)])


def tuple_id(element_ids: list[str]) -> str:
    if len(element_ids) > _MAX_FLAT_TUPLE:
        element_ids = [*element_ids[:_MAX_FLAT_TUPLE], tuple_id(element_ids[_MAX_FLAT_TUPLE:])]
    return "System.ValueTuple" + braced(element_ids)


def braced(argument_ids: list[str]) -> str:
    return f"{{{','.join(argument_ids)}}}" if argument_ids else ""


def member_stem(member: Member) -> str:
    """Return a member's id without its type parameters and parameters, which its overloads share."""
    name = _indexer_name(member) if member.name == INDEXER else member.name
    if member.explicit_interface is None:
        return name
    return f"{_with_parameter_names(member.explicit_interface)}.{name}".replace(".", "#")


def member_id(member: Member) -> str:
    """Return what follows the type in a member's uid."""
    return member_stem(member) + signature_id(member, member.parameter_types, type_id)


def signature_id(member: Member, parameter_types: Sequence[Type], id_of: Callable[[Type], str]) -> str:
    """Return what follows the name in a member's uid."""
    text = f"``{len(member.type_parameters)}" if member.type_parameters else ""
    text += parameter_list_id(member.parameters, [id_of(type_) for type_ in parameter_types])
    if member.name in CONVERSIONS and member.type:
        text += "~" + id_of(member.type)
    return text


def parameter_list_id(parameters: Sequence[Parameter], type_ids: list[str]) -> str:
    if not parameters:
        return ""
    ids = [
        text if _BY_REFERENCE.isdisjoint(parameter.modifiers) else text + "@"
        for parameter, text in zip(parameters, type_ids, strict=True)
    ]
    return f"({','.join(ids)})"


def _with_parameter_names(type_: Type) -> str:
    if isinstance(type_, NamedType):
        return named_type_id(type_, _with_parameter_names)
    return type_.name if isinstance(type_, TypeParameterType) else type_id(type_)


def _indexer_name(member: Member) -> str:
    for attribute in member.declaration.attributes:
        if attribute.name.name.removesuffix("Attribute") == "IndexerName" and attribute.arguments:
            return attribute.arguments[0].value.text.strip('"')
    return "Item"
