"""Evaluate constant expressions, since a declaration shows their values."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from docbuild.sources.csharp.semantics.literals import (
    INTEGER_TYPES,
    read_integer,
    read_real,
    read_string,
    to_single,
    wrap,
)
from docbuild.sources.csharp.semantics.scopes import Scope, TypeScope
from docbuild.sources.csharp.semantics.symbols import Member, TypeSymbol
from docbuild.sources.csharp.semantics.types import (
    ArrayType,
    NamedType,
    PointerType,
    Type,
    keyword_of,
    nullable_element,
    with_base_classes,
)
from docbuild.sources.csharp.syntax.model import Expression, Kind, NameSyntax

# From the widest to the narrowest. An operation has the wider type of its operands.
_NUMERIC_TYPES = ("decimal", "double", "float", "ulong", "long", "uint", "int")
_ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "|": operator.or_, "&": operator.and_,
    "^": operator.xor, "||": operator.or_, "&&": operator.and_,
}  # fmt: skip
_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
# A constant that is made of two copies of another doubles with each step.
_MAX_STRING_LENGTH = 100_000


class Constant(NamedTuple):
    """A value, with the keyword of its type. A `char` is held as its number, and `null` has no keyword."""

    value: Any
    keyword: str
    enum: NamedType | None = None


class Constants:
    """Evaluates expressions, and remembers the values of constant fields."""

    def __init__(self) -> None:
        self._values: dict[Member, Constant | None] = {}
        self.enum_values = cache(self._enum_values)

    def evaluate(self, expression: Expression, scope: Scope, target: Type | None) -> Constant | None:
        """Return an expression's value as the type `target`, or None if source alone does not tell it."""
        try:
            if expression.kind == "default" and expression.type is None:
                return _default_of(target)
            return _convert(self._evaluate(expression, scope), target)
        # Faulty code can divide by zero, or add a number to `null`.
        except (ArithmeticError, LookupError, TypeError, ValueError, RecursionError):
            return None

    def value_of(self, field: Member) -> Constant | None:
        if field not in self._values:
            # A constant that is defined by itself has no value.
            self._values[field] = None
            expression = field.declaration.value
            if expression:
                target = field.owner.as_type if field.owner.kind is Kind.ENUM else field.type
                self._values[field] = self.evaluate(expression, field.scope, target)
            elif field.owner.kind is Kind.ENUM:
                self._number_members(field.owner)
        return self._values[field]

    def _number_members(self, enum: TypeSymbol) -> None:
        """Give each member that states no value the one after its predecessor's."""
        previous: Constant | None = Constant(-1, underlying_keyword(enum), enum.as_type)
        for member in enum.members:
            if member.declaration.value:
                previous = self.value_of(member)
            else:
                previous = previous._replace(value=previous.value + 1) if previous else None
                self._values[member] = previous

    def _enum_values(self, enum: TypeSymbol) -> list[tuple[int, str]]:
        """Return the value and the name of each member whose value is known."""
        if not all(member.declaration.value for member in enum.members):
            self._number_members(enum)
        return [(constant.value, member.name) for member in enum.members if (constant := self.value_of(member))]

    def _evaluate(self, expression: Expression, scope: Scope) -> Constant:
        """Raises ValueError if the value is not known."""
        operands = [self._evaluate(operand, scope) for operand in expression.operands]
        text = expression.text
        match expression.kind:
            case "integer":
                return Constant(*read_integer(text))
            case "real":
                return Constant(*read_real(text))
            case "string":
                return Constant(read_string(text), "string")
            case "character":
                return Constant(ord(read_string(text)), "char")
            case "boolean":
                return Constant(text == "true", "bool")
            case "null":
                return Constant(None, "")
            case "nameof":
                return Constant(text, "string")
            case "interpolation":
                return _joined(operands)
            case "name" if isinstance(expression.type, NameSyntax):
                field = _find_field(expression.type, scope)
                return _known(self.value_of(field) if field else None)
            case "default" if expression.type:
                return _known(_default_of(scope.bind(expression.type)))
            case "cast" if expression.type:
                target = scope.bind(expression.type)
                operand = operands[0] if keyword_of(target) == "object" else operands[0]._replace(enum=None)
                return _convert(operand, target)
            case "unary":
                return _unary(expression.operator, operands[0])
            case "binary":
                return _binary(expression.operator, *operands)
            case "conditional":
                return operands[1] if operands[0].value else operands[2]
        raise ValueError(text)


def underlying_keyword(enum: TypeSymbol) -> str:
    declaration, scope = enum.parts[0]
    keyword = keyword_of(scope.bind(declaration.bases[0])) if declaration.bases else ""
    return keyword if keyword in INTEGER_TYPES else "int"


def _known(constant: Constant | None) -> Constant:
    if constant is None:
        raise ValueError
    return constant


def _find_field(name: NameSyntax, scope: Scope) -> Member | None:
    holders = []
    if name.qualifier:
        container = scope.find(name.qualifier, only_types=True)
        if isinstance(container, NamedType):
            holders.append(container)
    else:
        holders += [around.symbol.as_type for around in scope.outward() if isinstance(around, TypeScope)]
        holders += scope.imported_types
    for holder in holders:
        for type_ in with_base_classes(holder):
            for member in type_.symbol.members_by_name.get(name.name, []):
                if member.kind is Kind.FIELD:
                    return member
    return None


def _default_of(type_: Type | None) -> Constant | None:
    """Return the default of a type, or None for a struct, whose default has no other name."""
    keyword = keyword_of(type_)
    if keyword == "bool":
        return Constant(False, "bool")
    if keyword in INTEGER_TYPES or keyword in _NUMERIC_TYPES:
        return _convert(Constant(0, "int"), type_)
    if isinstance(type_, NamedType) and type_.symbol.kind is Kind.ENUM:
        return _convert(Constant(0, "int"), type_)
    return Constant(None, "") if _can_be_null(type_) else None


def _can_be_null(type_: Type | None) -> bool:
    if isinstance(type_, NamedType):
        is_known_class = bool(type_.symbol.parts) and type_.symbol.kind is not Kind.STRUCT
        is_interface = type_.symbol.kind is Kind.INTERFACE
        return is_known_class or is_interface or type_.annotated or nullable_element(type_) is not None
    return isinstance(type_, ArrayType | PointerType)


def _convert(constant: Constant, target: Type | None) -> Constant:
    target = nullable_element(target) or target
    if constant.value is None or not isinstance(target, NamedType):
        return constant
    if target.symbol.kind is Kind.ENUM:
        keyword = underlying_keyword(target.symbol)
        return Constant(wrap(int(constant.value), keyword), keyword, target.symbol.as_type)
    return _as_number(constant, keyword_of(target))


def _as_number(constant: Constant, keyword: str) -> Constant:
    if keyword in INTEGER_TYPES:
        return Constant(wrap(int(constant.value), keyword), keyword)
    if keyword == "decimal":
        return Constant(Decimal(str(constant.value)), keyword)
    if keyword == "float":
        return Constant(to_single(float(constant.value)), keyword)
    return Constant(float(constant.value), keyword) if keyword == "double" else constant


def _joined(pieces: list[Constant]) -> Constant:
    text = "".join(piece.value or "" for piece in pieces)
    if len(text) > _MAX_STRING_LENGTH:
        raise ValueError
    return Constant(text, "string")


def _wider(*operands: Constant) -> str:
    keywords = {operand.keyword for operand in operands}
    return next((keyword for keyword in _NUMERIC_TYPES if keyword in keywords), "int")


def _unary(token: str, operand: Constant) -> Constant:
    if token == "!":
        return Constant(not operand.value, "bool")
    if token == "~":
        keyword = operand.keyword if operand.enum else _wider(operand)
        return Constant(wrap(~operand.value, keyword), keyword, operand.enum)
    if token == "-":
        keyword = {"uint": "long", "ulong": "long"}.get(operand.keyword) or _wider(operand)
        return Constant(-operand.value, keyword)
    return operand


def _binary(token: str, left: Constant, right: Constant) -> Constant:
    if token in _COMPARISONS:
        return Constant(_COMPARISONS[token](left.value, right.value), "bool")
    if "string" in (left.keyword, right.keyword):
        return _joined([left, right])
    if left.keyword == "bool":
        return Constant(_ARITHMETIC[token](left.value, right.value), "bool")
    if token in ("<<", ">>", ">>>"):
        return _shifted(token, left.value, right.value, _wider(left))
    keyword = _wider(left, right)
    first = _as_number(left, keyword).value
    second = _as_number(right, keyword).value
    value = _divided(token, first, second) if token in ("/", "%") else _ARITHMETIC[token](first, second)
    return _as_number(Constant(value, keyword), keyword)._replace(enum=left.enum or right.enum)


def _shifted(token: str, value: int, count: int, keyword: str) -> Constant:
    bits = INTEGER_TYPES[keyword][0]
    count %= bits
    if token == ">>>":
        value %= 1 << bits
    return Constant(wrap(value << count if token == "<<" else value >> count, keyword), keyword)


def _divided(token: str, dividend: Any, divisor: Any) -> Any:
    if isinstance(dividend, int):
        # C# rounds toward zero.
        quotient = int(Fraction(dividend, divisor))
        return quotient if token == "/" else dividend - quotient * divisor
    if token == "%":
        return math.fmod(dividend, divisor)
    if isinstance(dividend, float) and not divisor:
        return dividend * math.inf
    return dividend / divisor
