"""Resolve the attributes of a declaration, and match their arguments to a constructor."""

from typing import NamedTuple

from msgspec.structs import replace

from docbuild.sources.csharp.semantics.constants import Constants
from docbuild.sources.csharp.semantics.scopes import Scope
from docbuild.sources.csharp.semantics.symbols import Member, Symbol, TypeSymbol
from docbuild.sources.csharp.semantics.types import ArrayType, NamedType, Type, keyword_of, with_base_classes
from docbuild.sources.csharp.syntax.model import CONSTRUCTOR, Argument, Attribute, Expression, NameSyntax


class Value(NamedTuple):
    """An expression, with the scope that it is written in and the type that it is to have, if that is known."""

    expression: Expression
    scope: Scope
    target: Type | None


class AppliedAttribute(NamedTuple):
    type: NamedType
    constructor: Member | None
    # In the constructor's order, with its defaults.
    arguments: list[Value]
    properties: dict[str, Value]
    scope: Scope


def attributes_of(symbol: Symbol, constants: Constants) -> list[AppliedAttribute]:
    applied = []
    for attribute, scope in symbol.attributes:
        type_ = attribute_type(attribute.name, scope)
        if isinstance(type_, NamedType):
            applied.append(_apply(attribute, type_, scope, constants))
    return applied


def is_flags_enum(symbol: TypeSymbol) -> bool:
    return any(attribute.name.name in ("Flags", "FlagsAttribute") for attribute, _ in symbol.attributes)


def attribute_type(name: NameSyntax, scope: Scope) -> Type:
    if name.name.endswith("Attribute"):
        return scope.bind(name)
    long_name = replace(name, name=name.name + "Attribute")
    if scope.find(long_name, only_types=True) is None and _is_attribute(scope.find(name, only_types=True)):
        return scope.bind(name)
    return scope.bind(long_name)


def _is_attribute(found: Type | str | None) -> bool:
    if not isinstance(found, NamedType):
        return False
    if not found.symbol.parts:
        return True
    return any(base.symbol.name.endswith("Attribute") for base in with_base_classes(found))


def _apply(attribute: Attribute, type_: NamedType, scope: Scope, constants: Constants) -> AppliedAttribute:
    given = [argument for argument in attribute.arguments if not argument.sets_property]
    properties = {
        argument.name: Value(argument.value, scope, _property_type(type_, argument.name))
        for argument in attribute.arguments
        if argument.sets_property
    }
    matches = []
    for constructor in type_.symbol.members_by_name.get(CONSTRUCTOR, []):
        values = _match(given, constructor, scope)
        if values is not None:
            # Of two that fit alike, the one that needs no default is meant.
            fit = sum(_misfit(value, constants) for value in values), abs(len(values) - len(given))
            matches.append((fit, AppliedAttribute(type_, constructor, values, properties, scope)))
    if matches:
        return min(matches, key=lambda match: match[0])[1]
    return AppliedAttribute(
        type_, None, [Value(argument.value, scope, None) for argument in given], properties, scope
    )


def _property_type(type_: NamedType, name: str) -> Type | None:
    for holder in with_base_classes(type_):
        for member in holder.symbol.members_by_name.get(name, []):
            return member.type
    return None


def _match(arguments: list[Argument], constructor: Member, scope: Scope) -> list[Value] | None:
    """Give each parameter its value. Returns None if the arguments do not fit."""
    positional = [argument.value for argument in arguments if not argument.name]
    named = {argument.name: argument.value for argument in arguments if argument.name}
    values = []
    for parameter, target in zip(constructor.parameters, constructor.parameter_types, strict=True):
        is_spread = "params" in parameter.modifiers and [value.kind for value in positional] != ["array"]
        if parameter.name in named:
            values.append(Value(named.pop(parameter.name), scope, target))
        elif is_spread:
            values.append(Value(Expression("array", "", operands=tuple(positional)), scope, target))
            positional = []
        elif positional:
            values.append(Value(positional.pop(0), scope, target))
        elif parameter.default:
            values.append(Value(parameter.default, constructor.scope, target))
        else:
            return None
    return None if positional or named else values


def _misfit(value: Value, constants: Constants) -> int:
    """Rate how badly a value fits its parameter: 0 if the types are equal, and 2 if they cannot be."""
    expression, scope, target = value
    wanted = keyword_of(target)
    if expression.kind == "array":
        return 1 if isinstance(target, ArrayType) else 2
    if expression.kind == "typeof":
        return 0 if isinstance(target, NamedType) and target.symbol.uid == "System.Type" else 2
    constant = constants.evaluate(expression, scope, None)
    if constant is None or constant.value is None or wanted == "object":
        return 1
    if constant.enum:
        return 0 if constant.enum == target else 2
    if constant.keyword == wanted:
        return 0
    return 2 if not wanted or {constant.keyword, wanted} & {"string", "bool"} else 1
