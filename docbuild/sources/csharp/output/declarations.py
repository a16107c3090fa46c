"""Write the declaration of a type or a member, as DocFX prints it."""

from collections.abc import Callable, Sequence
from functools import reduce

from docbuild.sources.csharp.output.filters import Filter
from docbuild.sources.csharp.output.names import Names, Style
from docbuild.sources.csharp.output.values import Values
from docbuild.sources.csharp.semantics.attributes import Value
from docbuild.sources.csharp.semantics.constants import Constants, underlying_keyword
from docbuild.sources.csharp.semantics.hierarchy import Hierarchy
from docbuild.sources.csharp.semantics.scopes import Scope
from docbuild.sources.csharp.semantics.symbols import Member, Symbol, TypeSymbol, access_of, delegate_signature
from docbuild.sources.csharp.semantics.types import KEYWORD_TYPES, NamedType, Type, keyword_of, substitute
from docbuild.sources.csharp.syntax.model import INDEXER, Accessor, Kind, TypeParameter
from docbuild.sources.csharp.syntax.operators import CONVERSIONS

# Faulty code can override in a circle.
_MAX_OVERRIDES = 50
# The modifiers that are shown, in their order.
_TYPE_MODIFIERS = ("static", "abstract", "sealed", "readonly", "ref", "record")
_MEMBER_MODIFIERS = ("const", "required", "static", "override", "abstract", "sealed", "extern", "virtual")
_KEYWORDS = (
    "abstract as base break case catch checked class const continue default delegate do else enum event explicit"
    " extern false finally fixed for foreach goto if implicit in interface internal is lock namespace new null"
    " operator out override params private protected public readonly ref return sealed sizeof stackalloc static"
    " struct switch this throw true try typeof unchecked unsafe using virtual volatile while"
)
_RESERVED_WORDS = {*_KEYWORDS.split(), *KEYWORD_TYPES}


class Declarations:
    """Writes declarations, and tells `mention` of each type that it names."""

    def __init__(
        self,
        names: Names,
        hierarchy: Hierarchy,
        constants: Constants,
        api_filter: Filter,
        shows_private: bool,
        mention: Callable[[Type], object],
    ) -> None:
        self._names = names
        self._hierarchy = hierarchy
        self._filter = api_filter
        self._shows_private = shows_private
        self._mention = mention
        self.values = Values(constants, self._type_name)

    def of(self, symbol: Symbol) -> str:
        lines = [self.values.of_attribute(attribute) for attribute in self._filter.attributes(symbol)]
        lines.append(self._type(symbol) if isinstance(symbol, TypeSymbol) else self._member(symbol))
        return "\n".join(lines)

    def _type_name(self, type_: Type) -> str:
        self._mention(type_)
        return self._names.of_type(type_, Style.WITH_OUTER_TYPES)

    def _access(self, access: str) -> str:
        return "protected" if access == "protected internal" and not self._shows_private else access

    def _type(self, symbol: TypeSymbol) -> str:
        words = [self._access(symbol.access)]
        words += [modifier for modifier in _TYPE_MODIFIERS if modifier in symbol.modifiers]
        if symbol.kind is not Kind.CLASS or "record" not in symbol.modifiers:
            words.append(symbol.kind.lower())
        name = _escaped(symbol.name) + _type_parameter_list(symbol.parts[0].declaration.type_parameters)
        if symbol.outer:
            name = f"{self._type_name(symbol.outer.as_type)}.{name}"
        if symbol.kind is Kind.DELEGATE:
            signature = delegate_signature(symbol)
            words += [*self._result(signature), f"{name}({self._parameters(signature)})"]
        else:
            bases = ", ".join(map(self._type_name, self._bases(symbol)))
            words.append(f"{name} : {bases}" if bases else name)
        # Any part of a partial type may have the constraints.
        for declaration, scope in symbol.parts:
            clauses = self._constraints(declaration.type_parameters, scope.within_type(symbol))
            if clauses:
                return " ".join(words + clauses)
        return " ".join(words)

    def _bases(self, symbol: TypeSymbol) -> list[Type]:
        if symbol.kind is Kind.ENUM:
            keyword = underlying_keyword(symbol)
            index = symbol.parts[0].scope.index
            return [] if keyword == "int" else [NamedType(index.system_type(KEYWORD_TYPES[keyword]))]
        bases: list[Type] = []
        if symbol.kind is Kind.CLASS and symbol.base and keyword_of(symbol.base) != "object":
            bases.append(symbol.base)
        return [*bases, *filter(self._filter.includes_type, self._hierarchy.all_interfaces(symbol))]

    def _member(self, member: Member) -> str:
        name = self._names.own_name(member, Style.WITH_OUTER_TYPES)
        if member.name != INDEXER:
            name = _escaped(name)
        if member.owner.kind is Kind.ENUM:
            value = self.values.of_enum_member(member)
            return name if value is None else f"{name} = {value}"
        if member.explicit_interface:
            self._mention(member.explicit_interface)
        words = self._modifiers(member)
        if member.kind is Kind.EVENT:
            words.append("event")
        result = self._result(member)
        if member.name not in CONVERSIONS:
            words += result
        if member.kind is Kind.PROPERTY:
            words.append(f"{name}[{self._parameters(member)}]" if member.parameters else name)
            words += ["{", *self._accessors(member), "}"]
        elif member.declaration.parameters is not None:
            type_parameters = _type_parameter_list(member.declaration.type_parameters)
            words.append(f"{name}{type_parameters}({self._parameters(member)})")
            words += self._method_constraints(member)
        elif member.declaration.value:
            words += [name, "=", self.values.of(Value(member.declaration.value, member.scope, member.type))]
        else:
            words.append(name)
        return " ".join(words)

    def _modifiers(self, member: Member) -> list[str]:
        is_static = "static" in member.modifiers or "const" in member.modifiers
        words = []
        if member.owner.kind is Kind.INTERFACE and not is_static:
            return [] if member.access == "public" else [self._access(member.access)]
        if not member.explicit_interface:
            words.append(self._access(member.access))
        words += [modifier for modifier in _MEMBER_MODIFIERS if modifier in member.modifiers]
        if self._is_readonly(member):
            words.append("readonly")
        if "volatile" in member.modifiers:
            words.append("volatile")
        return words

    def _result(self, member: Member) -> list[str]:
        return [*member.declaration.ref_kind.split(), self._type_name(member.type)] if member.type else []

    def _accessors(self, member: Member) -> list[str]:
        words = []
        for accessor in self._shown_accessors(member):
            access = self._access(access_of(accessor.modifiers))
            if access and access != self._access(member.access):
                words.append(access)
            if _is_readonly_accessor(member, accessor) and not self._is_readonly(member):
                words.append("readonly")
            words.append(f"{accessor.keyword};")
        return words

    def _shown_accessors(self, member: Member) -> list[Accessor]:
        accessors = sorted(member.declaration.accessors, key=lambda accessor: accessor.keyword != "get")
        if self._shows_private:
            return accessors
        return [
            accessor for accessor in accessors if self._access(access_of(accessor.modifiers)) in ("", "protected")
        ]

    def _is_readonly(self, member: Member) -> bool:
        if member.kind is Kind.FIELD:
            return "readonly" in member.modifiers
        if not _is_in_mutable_struct(member):
            return False
        if "readonly" in member.modifiers:
            return True
        accessors = self._shown_accessors(member)
        return member.kind is Kind.PROPERTY and all(
            _is_readonly_accessor(member, accessor) for accessor in accessors
        )

    def _parameters(self, member: Member) -> str:
        parameters = []
        for parameter, type_ in zip(member.parameters, member.parameter_types, strict=True):
            words = [*parameter.modifiers, self._type_name(type_), _escaped(parameter.name)]
            if parameter.default:
                words += ["=", self.values.of(Value(parameter.default, member.scope, type_))]
            parameters.append(" ".join(words))
        return ", ".join(parameters)

    def _method_constraints(self, method: Member) -> list[str]:
        """Write a method's constraints. An override has those of the method that it overrides."""
        declarer = method
        # The type arguments that lead from each overridden method's type back to this one.
        substitutions: list[tuple[Type, ...]] = []
        while method.type_parameters and len(substitutions) < _MAX_OVERRIDES:
            overridden = self._hierarchy.overridden(declarer)
            if overridden is None:
                break
            declarer = overridden.member
            substitutions.insert(0, overridden.container.arguments)
        return self._constraints(declarer.declaration.type_parameters, declarer.scope, substitutions)

    def _constraints(
        self, parameters: Sequence[TypeParameter], scope: Scope, substitutions: Sequence[tuple[Type, ...]] = ()
    ) -> list[str]:
        clauses = []
        for parameter in parameters:
            constraints = []
            for constraint in parameter.constraints:
                if isinstance(constraint, str):
                    constraints.append(constraint)
                else:
                    constraints.append(self._type_name(reduce(substitute, substitutions, scope.bind(constraint))))
            if constraints and constraints != ["default"]:
                clauses.append(f"where {parameter.name} : {', '.join(constraints)}")
        return clauses


def _escaped(name: str) -> str:
    return f"@{name}" if name in _RESERVED_WORDS else name


def _type_parameter_list(parameters: Sequence[TypeParameter]) -> str:
    names = [f"{parameter.variance} {parameter.name}".lstrip() for parameter in parameters]
    return f"<{', '.join(names)}>" if names else ""


def _is_readonly_accessor(member: Member, accessor: Accessor) -> bool:
    is_automatic_getter = accessor.keyword == "get" and not accessor.has_body
    return _is_in_mutable_struct(member) and (is_automatic_getter or "readonly" in accessor.modifiers)


def _is_in_mutable_struct(member: Member) -> bool:
    owner = member.owner
    return owner.kind is Kind.STRUCT and "readonly" not in owner.modifiers and "static" not in member.modifiers
