"""The types and members that code declares. What takes a look-up is worked out when it is first asked for."""

from collections.abc import Callable, Iterable, Iterator
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from docbuild.plugins import Location
from docbuild.sources.csharp.semantics.types import NamedType, Type, TypeParameterType
from docbuild.sources.csharp.syntax.model import (
    CONSTRUCTOR,
    TYPE_KINDS,
    Accessor,
    Attribute,
    Declaration,
    Kind,
    Parameter,
    TypeParameter,
)

if TYPE_CHECKING:
    from docbuild.sources.csharp.semantics.scopes import Scope

# Marks a property that a record makes of a parameter, among its modifiers.
POSITIONAL = "positional"

_ACCESS_MODIFIERS = ("private", "protected", "internal", "public", "file")
_IMPLIED_BASES = {Kind.CLASS: "Object", Kind.STRUCT: "ValueType", Kind.ENUM: "Enum"}


class Origin(Enum):
    """How docbuild knows of a type."""

    SOURCE = auto()
    BASE_LIBRARY = auto()
    # Its full name is written out, is in an xref map, or is well known. Nothing else is known of it.
    PACKAGE = auto()
    # Its namespace is inferred from the `using` directives.
    INFERRED = auto()
    UNKNOWN = auto()


class Part(NamedTuple):
    """One declaration of a type, which has several if it is partial, and the scope around it."""

    declaration: Declaration
    scope: "Scope"


class TypeSymbol:
    """A type as it is declared, such as `List<T>`."""

    def __init__(
        self,
        kind: Kind,
        namespace: str,
        name: str,
        arity: int,
        origin: Origin,
        outer: "TypeSymbol | None" = None,
        read_parts: Callable[[], list[Part]] = list,
    ) -> None:
        self.kind = kind
        self.namespace = namespace
        self.name = name
        self.arity = arity
        self.origin = origin
        self.outer = outer
        self._read_parts = read_parts
        self._bases: tuple[NamedType | None, list[NamedType]] | None = None
        container = outer.uid if outer else namespace
        own_id = f"{name}`{arity}" if arity else name
        # Without `globalNamespaceId`, which only the output knows.
        self.uid: str = f"{container}.{own_id}" if container else own_id

    @cached_property
    def parts(self) -> list[Part]:
        return self._read_parts()

    @cached_property
    def modifiers(self) -> set[str]:
        return {modifier for part in self.parts for modifier in part.declaration.modifiers}

    @cached_property
    def access(self) -> str:
        if self.origin is not Origin.SOURCE:
            return "public"
        return access_of(self.modifiers) or (_default_access(self.outer) if self.outer else "internal")

    @cached_property
    def attributes(self) -> list[tuple[Attribute, "Scope"]]:
        return [
            (attribute, part.scope.within_type(self))
            for part in self.parts
            for attribute in part.declaration.attributes
            if attribute.target in ("", "type")
        ]

    @cached_property
    def as_type(self) -> NamedType:
        """The type with its own type parameters as arguments."""
        arguments = list(self.outer.as_type.arguments) if self.outer else []
        for index in range(self.arity):
            declared = [part.declaration.type_parameters[index] for part in self.parts]
            name = declared[0].name if declared else f"T{index + 1 if self.arity > 1 else ''}"
            arguments.append(TypeParameterType(name, len(arguments), self, any(map(_is_value_type, declared))))
        return NamedType(self, tuple(arguments))

    @property
    def base(self) -> NamedType | None:
        return self._resolved_bases()[0]

    @property
    def interfaces(self) -> list[NamedType]:
        """Those that the type itself lists."""
        return self._resolved_bases()[1]

    def _resolved_bases(self) -> tuple[NamedType | None, list[NamedType]]:
        if self._bases is None:
            # Resolving a base may look for a nested type among the bases, which are none meanwhile.
            self._bases = (None, [])
            self._bases = self._resolve_bases()
        return self._bases

    def _resolve_bases(self) -> tuple[NamedType | None, list[NamedType]]:
        if not self.parts:
            return None, []
        base = None
        interfaces = []
        for declaration, outer_scope in self.parts if self.kind is not Kind.ENUM else ():
            scope = outer_scope.within_base_list(self)
            for position, syntax in enumerate(declaration.bases):
                listed = scope.bind(syntax)
                if not isinstance(listed, NamedType):
                    continue
                if position == 0 and self.kind is Kind.CLASS and listed.symbol.kind is not Kind.INTERFACE:
                    base = listed
                else:
                    interfaces.append(listed)
        index = self.parts[0].scope.index
        if "record" in self.modifiers:
            interfaces.append(NamedType(index.system_type("IEquatable", 1), (self.as_type,)))
        if base is None and self.kind in _IMPLIED_BASES and self.uid != "System.Object":
            base = NamedType(index.system_type(_IMPLIED_BASES[self.kind]))
        return base, interfaces

    @cached_property
    def nested(self) -> dict[tuple[str, int], "TypeSymbol"]:
        """The types within this one, by name and number of type parameters."""
        nested: dict[tuple[str, int], TypeSymbol] = {}
        for part in self.parts:
            for declaration in part.declaration.members:
                if declaration.kind in TYPE_KINDS:
                    key = declaration.name, len(declaration.type_parameters)
                    if key not in nested:
                        nested[key] = TypeSymbol(declaration.kind, self.namespace, *key, self.origin, self)
                    nested[key].parts.append(Part(declaration, part.scope.within_type(self)))
        return nested

    @cached_property
    def members(self) -> list["Member"]:
        """The members in source order, without nested types and those that only the compiler adds."""
        members = []
        for part in self.parts:
            scope = part.scope.within_type(self)
            declarations = self._primary_members(part.declaration) + part.declaration.members
            members += [Member(self, member, scope) for member in declarations if member.kind not in TYPE_KINDS]
        return members

    @cached_property
    def members_by_name(self) -> dict[str, list["Member"]]:
        by_name: dict[str, list[Member]] = {}
        for member in self.members:
            if member.declaration.explicit_interface is None:
                by_name.setdefault(member.name, []).append(member)
        return by_name

    @cached_property
    def explicit_implementations(self) -> list["Member"]:
        return [member for member in self.members if member.declaration.explicit_interface]

    def _primary_members(self, declaration: Declaration) -> list[Declaration]:
        """Make the primary constructor, and a record's properties for its parameters."""
        if declaration.parameters is None or self.kind is Kind.DELEGATE:
            return []
        access = "protected" if "abstract" in self.modifiers else "public"
        constructor = Declaration(Kind.CONSTRUCTOR, CONSTRUCTOR, declaration.line, (access,))
        constructor.comment = declaration.comment
        constructor.parameters = declaration.parameters
        if "record" not in self.modifiers:
            return [constructor]
        taken = {member.name for part in self.parts for member in part.declaration.members}
        is_mutable = self.kind is Kind.STRUCT and "readonly" not in self.modifiers
        accessors = (Accessor("get"), Accessor("set" if is_mutable else "init"))
        properties = [
            _positional_property(parameter, accessors)
            for parameter in declaration.parameters
            if parameter.name not in taken
        ]
        return [constructor, *properties]

    @property
    def location(self) -> Location:
        declaration, scope = self.parts[0]
        return Location(scope.file.path, declaration.line)


class Member:
    """A member of a type, or the signature of a delegate."""

    def __init__(self, owner: TypeSymbol, declaration: Declaration, type_scope: "Scope") -> None:
        self.owner = owner
        self.declaration = declaration
        self.kind = declaration.kind
        self.name = declaration.name
        self.modifiers = declaration.modifiers
        self.parameters = declaration.parameters or ()
        self.access = access_of(self.modifiers) or _default_access(owner)
        self.type_parameters: tuple[TypeParameterType, ...] = ()
        self.scope = type_scope
        if declaration.type_parameters and self.kind is Kind.METHOD:
            self.type_parameters = _method_type_parameters(declaration)
            self.scope = type_scope.with_type_parameters(self.type_parameters)

    @cached_property
    def type(self) -> Type | None:
        """The type of the value or the result."""
        return self.scope.bind(self.declaration.type) if self.declaration.type else None

    @cached_property
    def parameter_types(self) -> tuple[Type, ...]:
        return tuple(self.scope.bind(parameter.type) for parameter in self.parameters)

    @cached_property
    def explicit_interface(self) -> NamedType | None:
        syntax = self.declaration.explicit_interface
        interface = self.scope.bind(syntax) if syntax else None
        return interface if isinstance(interface, NamedType) else None

    @property
    def attributes(self) -> list[tuple[Attribute, "Scope"]]:
        own_targets = ("", self.kind.lower())
        return [
            (attribute, self.scope) for attribute in self.declaration.attributes if attribute.target in own_targets
        ]

    @property
    def is_extension(self) -> bool:
        return bool(self.parameters) and "this" in self.parameters[0].modifiers

    @property
    def location(self) -> Location:
        return Location(self.scope.file.path, self.declaration.line)


Symbol = TypeSymbol | Member


def with_nested_types(symbols: Iterable[TypeSymbol]) -> Iterator[TypeSymbol]:
    for symbol in symbols:
        yield symbol
        yield from with_nested_types(symbol.nested.values())


def delegate_signature(symbol: TypeSymbol) -> Member:
    declaration, scope = symbol.parts[0]
    return Member(symbol, declaration, scope.within_type(symbol))


def access_of(modifiers: set[str] | tuple[str, ...]) -> str:
    """Return the access that the modifiers state, such as `protected internal`, or an empty string."""
    return " ".join([modifier for modifier in _ACCESS_MODIFIERS if modifier in modifiers])


def _default_access(owner: TypeSymbol) -> str:
    return "public" if owner.kind is Kind.INTERFACE else "private"


def _is_value_type(parameter: TypeParameter) -> bool:
    return "struct" in parameter.constraints or "unmanaged" in parameter.constraints


def _method_type_parameters(method: Declaration) -> tuple[TypeParameterType, ...]:
    # In a method that inherits its constraints, `T?` means `Nullable<T>` unless a constraint says otherwise.
    inherits_constraints = "override" in method.modifiers or method.explicit_interface is not None
    parameters = []
    for ordinal, parameter in enumerate(method.type_parameters):
        is_value_type = _is_value_type(parameter) or (inherits_constraints and not parameter.constraints)
        parameters.append(TypeParameterType(parameter.name, ordinal, None, is_value_type))
    return tuple(parameters)


def _positional_property(parameter: Parameter, accessors: tuple[Accessor, ...]) -> Declaration:
    attributes = tuple(attribute for attribute in parameter.attributes if attribute.target == "property")
    modifiers = ("public", POSITIONAL)
    return Declaration(
        Kind.PROPERTY,
        parameter.name,
        parameter.line,
        modifiers,
        attributes,
        type=parameter.type,
        accessors=accessors,
    )
