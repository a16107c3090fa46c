"""Resolve the name of a type, from the place in the code where it is written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from msgspec.structs import replace

from docbuild.sources.csharp.projects.project import Project
from docbuild.sources.csharp.semantics.symbols import Origin, TypeSymbol
from docbuild.sources.csharp.semantics.types import (
    ALIAS_TYPES,
    KEYWORD_TYPES,
    ArrayType,
    FunctionPointerType,
    NamedType,
    PointerType,
    TupleType,
    Type,
    TypeParameterType,
    own_arguments,
    substitute_named,
    with_base_classes,
)
from docbuild.sources.csharp.syntax.model import (
    GLOBAL,
    ArraySyntax,
    FunctionPointerSyntax,
    Kind,
    NameSyntax,
    NullableSyntax,
    PointerSyntax,
    SourceUnit,
    TupleSyntax,
    TypeSyntax,
    Using,
    written,
)

if TYPE_CHECKING:
    from docbuild.sources.csharp.semantics.index import TypeIndex

# What a name means: a type, or the full name of a namespace.
Meaning = Type | str

_NATIVE_INTEGERS = {"System.IntPtr": "nint", "System.UIntPtr": "nuint"}
_MAX_FLAT_TUPLE = 7


@dataclass(eq=False)
class SourceFile:
    path: str
    project: Project
    unit: SourceUnit


class Scope:
    """A place in the code. A name is looked for in it, and then in each scope around it."""

    def __init__(self, index: "TypeIndex", file: SourceFile, parent: "Scope | None") -> None:
        self.index = index
        self.file = file
        self.parent = parent

    def within_type(self, symbol: TypeSymbol) -> "Scope":
        return TypeScope(self.within_base_list(symbol), symbol)

    def within_base_list(self, symbol: TypeSymbol) -> "Scope":
        parameters = own_arguments(symbol.as_type)
        return self.with_type_parameters([item for item in parameters if isinstance(item, TypeParameterType)])

    def with_type_parameters(self, parameters: Sequence[TypeParameterType]) -> "Scope":
        return TypeParameterScope(self, parameters) if parameters else self

    def outward(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def lookup(self, name: str, arity: int, only_types: bool) -> Meaning | None:
        """Find a simple name. A generic type comes with the arguments of its outer types alone."""
        raise NotImplementedError

    @property
    def namespaces(self) -> tuple[str, ...]:
        """The namespaces whose types can be named here without a qualifier, the nearest first."""
        return self.parent.namespaces if self.parent else ()

    @property
    def imported_types(self) -> list[NamedType]:
        """The types whose members `using static` brings here."""
        return self.parent.imported_types if self.parent else []

    def bind(self, syntax: TypeSyntax) -> Type:
        """Return the type that is written here. One that is not known is assumed to come from a package."""
        match syntax:
            case NameSyntax():
                found = self.find(syntax, only_types=True)
                return self._assume(syntax) if found is None or isinstance(found, str) else found
            case NullableSyntax(element):
                return self._nullable(self.bind(element))
            case ArraySyntax(element, rank):
                return ArrayType(self.bind(element), rank)
            case PointerSyntax(element):
                return PointerType(self.bind(element))
            case TupleSyntax(elements, names):
                return TupleType(tuple(map(self.bind, elements)), names)
            case FunctionPointerSyntax(text):
                return FunctionPointerType(text)

    def find(self, syntax: NameSyntax, *, only_types: bool = False) -> Meaning | None:
        """Return the type or the namespace that a name means, or None if nothing is known by it."""
        name = syntax.name
        arity = len(syntax.arguments)
        if syntax.qualifier:
            found = self._find_within(self.find(syntax.qualifier), name, arity, only_types)
        elif name == GLOBAL:
            return ""
        elif name in KEYWORD_TYPES:
            return NamedType(self.index.system_type(KEYWORD_TYPES[name]))
        elif name in ALIAS_TYPES:
            return NamedType(self.index.system_type(ALIAS_TYPES[name]), alias=name)
        else:
            found = self.lookup(name, arity, only_types)
            if found is None:
                symbol = self.index.packages.find(self.namespaces, name, arity, self.file.project)
                found = NamedType(symbol) if symbol else None
        return self._constructed(found, syntax) if isinstance(found, NamedType) else found

    def _find_within(self, container: Meaning | None, name: str, arity: int, only_types: bool) -> Meaning | None:
        if isinstance(container, NamedType):
            return find_nested(container, name, arity)
        if not isinstance(container, str):
            return None
        found = self.index.find_in(container, name, arity, self.file.project, only_types)
        if found is not None:
            return found
        symbol = self.index.packages.find((container,), name, arity, self.file.project)
        return NamedType(symbol) if symbol else None

    def _constructed(self, found: NamedType, syntax: NameSyntax) -> Type:
        """Give a type the arguments that are written after its name."""
        uid = found.symbol.uid
        if not syntax.arguments:
            if uid in _NATIVE_INTEGERS and self.file.project.has_numeric_intptr:
                return replace(found, alias=_NATIVE_INTEGERS[uid])
            return found
        if syntax.arguments[0] == NameSyntax(""):
            return found.symbol.as_type
        arguments = tuple(map(self.bind, syntax.arguments))
        if uid.startswith("System.ValueTuple`") and 1 < len(arguments) <= _MAX_FLAT_TUPLE:
            return TupleType(arguments, ("",) * len(arguments))
        return NamedType(found.symbol, found.arguments + arguments)

    def _assume(self, syntax: NameSyntax) -> Type:
        packages = self.index.packages
        arity = len(syntax.arguments)
        qualifier = syntax.qualifier
        if qualifier is None:
            return self._constructed(NamedType(packages.infer(self, syntax.name, arity)), syntax)
        container = self.find(qualifier)
        # A single word that starts no known namespace is more likely a type than a namespace.
        if container is None and (qualifier.qualifier is None or qualifier.arguments):
            container = self._assume(qualifier)
        if isinstance(container, NamedType):
            nested = NamedType(packages.nested(container.symbol, syntax.name, arity), container.arguments)
            return self._constructed(nested, syntax)
        namespace = container if isinstance(container, str) else written(qualifier)
        origin = Origin.PACKAGE if self.file.project.sees_packages else Origin.UNKNOWN
        return self._constructed(NamedType(packages.symbol(namespace, syntax.name, arity, origin)), syntax)

    def _nullable(self, element: Type) -> Type:
        if isinstance(element, NamedType | TypeParameterType | ArrayType) and not self._is_value_type(element):
            return replace(element, annotated=True)
        return NamedType(self.index.system_type("Nullable", 1), (element,))

    def _is_value_type(self, type_: NamedType | TypeParameterType | ArrayType) -> bool:
        if isinstance(type_, ArrayType):
            return False
        if isinstance(type_, TypeParameterType):
            return type_.is_value_type
        symbol = type_.symbol
        if symbol.kind in (Kind.STRUCT, Kind.ENUM):
            return True
        if symbol.origin in (Origin.SOURCE, Origin.BASE_LIBRARY) or symbol.kind is Kind.INTERFACE:
            return False
        # Where nullable reference types are off, only a value type can have a `?`.
        return not (self.file.project.enables_nullable or self.file.unit.clues.enables_nullable)


class TypeParameterScope(Scope):
    def __init__(self, parent: Scope, parameters: Sequence[TypeParameterType]) -> None:
        super().__init__(parent.index, parent.file, parent)
        self._outer = parent
        self._parameters = {parameter.name: parameter for parameter in parameters}

    def lookup(self, name: str, arity: int, only_types: bool) -> Meaning | None:
        if not arity and name in self._parameters:
            return self._parameters[name]
        return self._outer.lookup(name, arity, only_types)


class TypeScope(Scope):
    """The inside of a type, where its nested types and those of its bases can be named."""

    def __init__(self, parent: Scope, symbol: TypeSymbol) -> None:
        super().__init__(parent.index, parent.file, parent)
        self._outer = parent
        self.symbol = symbol

    def lookup(self, name: str, arity: int, only_types: bool) -> Meaning | None:
        return find_nested(self.symbol.as_type, name, arity) or self._outer.lookup(name, arity, only_types)


class NamespaceScope(Scope):
    """The inside of a namespace declaration, or of a whole file, with its `using` directives."""

    def __init__(
        self, index: "TypeIndex", file: SourceFile, parent: Scope | None, namespace: str, usings: list[Using]
    ) -> None:
        super().__init__(index, file, parent)
        self.namespace = namespace
        self._usings = usings
        self._aliases = {using.alias: using.target for using in usings if using.alias}
        self._meanings: dict[tuple[str, int, bool], Meaning | None] = {}

    @cached_property
    def _without_usings(self) -> Scope:
        """The scope in which the directives themselves are resolved, since none of them sees the others."""
        return NamespaceScope(self.index, self.file, self.parent, self.namespace, [])

    @cached_property
    def _imported_namespaces(self) -> list[str]:
        imported = []
        for using in self._usings:
            if isinstance(using.target, NameSyntax) and not (using.alias or using.is_static):
                found = self._without_usings.find(using.target) if self.namespace else None
                imported.append(found if isinstance(found, str) else written(using.target))
        return imported

    @cached_property
    def _own_imported_types(self) -> list[NamedType]:
        types = [self._without_usings.bind(using.target) for using in self._usings if using.is_static]
        return [type_ for type_ in types if isinstance(type_, NamedType)]

    @property
    def imported_types(self) -> list[NamedType]:
        return self._own_imported_types + super().imported_types

    @cached_property
    def namespaces(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([self.namespace, *self._imported_namespaces, *super().namespaces]))

    def lookup(self, name: str, arity: int, only_types: bool) -> Meaning | None:
        key = name, arity, only_types
        if key not in self._meanings:
            found = self._find_here(name, arity, only_types)
            if found is None and self.parent:
                found = self.parent.lookup(name, arity, only_types)
            self._meanings[key] = found
        return self._meanings[key]

    def _find_here(self, name: str, arity: int, only_types: bool) -> Meaning | None:
        if not arity and name in self._aliases:
            target = self._aliases[name]
            found = self._without_usings.find(target) if isinstance(target, NameSyntax) else None
            return self._without_usings.bind(target) if found is None else found
        found = self.index.find_in(self.namespace, name, arity, self.file.project, only_types)
        if found is not None or not self._usings:
            return found
        symbol = self.index.find_type(self._imported_namespaces, name, arity, self.file.project)
        if symbol:
            return NamedType(symbol)
        return next(filter(None, (find_nested(type_, name, arity) for type_ in self._own_imported_types)), None)


def find_nested(container: NamedType, name: str, arity: int) -> NamedType | None:
    """Find a type within a type or one of its bases."""
    own = container.symbol.nested.get((name, arity))
    if own:
        return NamedType(own, container.arguments)
    holders = list(with_base_classes(container))[1:]
    if container.symbol.kind is Kind.INTERFACE:
        holders = [substitute_named(base, container.arguments) for base in container.symbol.interfaces]
    for holder in holders:
        inherited = holder.symbol.nested.get((name, arity))
        if inherited and inherited.access != "private":
            return NamedType(inherited, holder.arguments)
    return None
