"""Write constants, defaults and the arguments of attributes."""

from collections.abc import Callable

from docbuild.sources.csharp.semantics.attributes import AppliedAttribute, Value, is_flags_enum
from docbuild.sources.csharp.semantics.constants import Constant, Constants
from docbuild.sources.csharp.semantics.literals import quoted, real_text
from docbuild.sources.csharp.semantics.symbols import Member, TypeSymbol
from docbuild.sources.csharp.semantics.types import ArrayType, NamedType, Type
from docbuild.sources.csharp.syntax.model import NameSyntax


class Values:
    """Writes values as the compiler has them, and as they are in the source if only a compiler could tell."""

    def __init__(self, constants: Constants, type_name: Callable[[Type], str]) -> None:
        self._constants = constants
        self._type_name = type_name

    def of(self, value: Value, flag_separator: str = " | ") -> str:
        expression, scope, _ = value
        if expression.kind == "typeof" and expression.type:
            return f"typeof({self._typeof_name(scope.bind(expression.type))})"
        if expression.kind == "array":
            return self._array(value)
        constant = self._constants.evaluate(*value)
        if constant:
            return self._constant(constant, flag_separator)
        if expression.kind == "default":
            return "default"
        name = expression.type
        if expression.kind == "name" and isinstance(name, NameSyntax) and name.qualifier:
            return f"{name.qualifier.name}.{name.name}"
        return " ".join(expression.text.split())

    def of_enum_member(self, member: Member) -> str | None:
        """Write a member's number, or among flags, the other members that it is made of."""
        constant = self._constants.value_of(member)
        if constant is None:
            return " ".join(member.declaration.value.text.split()) if member.declaration.value else None
        return " | ".join(self._flags(member.owner, constant.value)) or str(constant.value)

    def of_attribute(self, attribute: AppliedAttribute) -> str:
        arguments = [self.of(value, "|") for value in attribute.arguments]
        arguments += [f"{name} = {self.of(value, '|')}" for name, value in attribute.properties.items()]
        name, angle, type_arguments = self._type_name(attribute.type).partition("<")
        name = name.removesuffix("Attribute") + angle + type_arguments
        return f"[{name}({', '.join(arguments)})]" if arguments else f"[{name}]"

    def _typeof_name(self, type_: Type) -> str:
        name = self._type_name(type_)
        if isinstance(type_, NamedType) and type_.symbol.arity and type_ == type_.symbol.as_type:
            return f"{name.rpartition('<')[0]}<{',' * (type_.symbol.arity - 1)}>"
        return name

    def _array(self, value: Value) -> str:
        expression, scope, target = value
        array = scope.bind(expression.type) if expression.type else target
        element = array.element if isinstance(array, ArrayType) else None
        items = ", ".join(self.of(Value(operand, scope, element), "|") for operand in expression.operands)
        return f"new {self._type_name(element)}[] {{ {items} }}" if element else f"new[] {{ {items} }}"

    def _constant(self, constant: Constant, flag_separator: str) -> str:
        value = constant.value
        if constant.enum:
            return self._enum_value(constant.enum, value, flag_separator)
        if value is None:
            return "null"
        match constant.keyword:
            case "string":
                return quoted(value, '"')
            case "char":
                return quoted(chr(value), "'")
            case "bool":
                return "true" if value else "false"
            case "float" | "double":
                return real_text(value, constant.keyword)
            case "decimal":
                return f"{value:f}"
        return str(value)

    def _enum_value(self, enum: NamedType, value: int, flag_separator: str) -> str:
        type_name = self._type_name(enum)
        names = [name for number, name in self._constants.enum_values(enum.symbol) if number == value]
        names = names[:1] or self._flags(enum.symbol, value)
        return flag_separator.join(f"{type_name}.{name}" for name in names) or f"({type_name}){value}"

    def _flags(self, enum: TypeSymbol, value: int) -> list[str]:
        """Split a value into smaller flags, the largest first. Returns none unless they make up all of it."""
        if not is_flags_enum(enum):
            return []
        names = []
        remaining = value
        # As unsigned numbers, so that the flag in the sign bit is the largest.
        for number, name in sorted(self._constants.enum_values(enum), key=lambda flag: -(flag[0] % 2**64)):
            if number not in (0, value) and remaining & number == number:
                names.append(name)
                remaining &= ~number
        return [] if remaining else names[::-1]
