"""Find the extension methods that apply to a type."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from docbuild.sources.csharp.projects.project import Project
from docbuild.sources.csharp.semantics.hierarchy import Hierarchy
from docbuild.sources.csharp.semantics.ids import type_id
from docbuild.sources.csharp.semantics.symbols import Member, TypeSymbol
from docbuild.sources.csharp.semantics.types import NamedType, Type, TypeParameterType, with_base_classes
from docbuild.sources.csharp.syntax.model import Kind

_OBJECT = "System.Object"


class ExtensionMethods:
    """Finds the extension methods that code can call on a type: those of its own and of related projects."""

    def __init__(self, methods: Iterable[Member], hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy
        # By the uid of a type that the receiver must be or derive from, and by project.
        self._by_receiver: dict[str, dict[Project, list[Member]]] = defaultdict(dict)
        for method in methods:
            receiver = method.parameter_types[0]
            if isinstance(receiver, NamedType):
                uid = receiver.symbol.uid
            elif isinstance(receiver, TypeParameterType):
                uid = next((bound.symbol.uid for bound in _bounds(method, receiver)), _OBJECT)
            else:
                continue
            self._by_receiver[uid].setdefault(method.scope.file.project, []).append(method)

    def of(self, symbol: TypeSymbol) -> list[tuple[Member, NamedType]]:
        """Return each method that applies, with the type of its receiver as seen from `symbol`."""
        supertypes = [*with_base_classes(symbol.as_type), *self._hierarchy.all_interfaces(symbol)]
        if all(supertype.symbol.uid != _OBJECT for supertype in supertypes):
            supertypes.append(NamedType(symbol.parts[0].scope.index.system_type("Object")))
        applicable: dict[Member, NamedType] = {}
        for supertype in supertypes:
            for method in self._candidates(supertype.symbol, symbol.parts[0].scope.file.project):
                receiver = method.parameter_types[0]
                if not isinstance(receiver, TypeParameterType):
                    if self._fits(method, receiver, supertype):
                        applicable.setdefault(method, supertype)
                elif self._fits(method, receiver, symbol.as_type):
                    applicable.setdefault(method, symbol.as_type)
        return list(applicable.items())

    def _candidates(self, receiver: TypeSymbol, user: Project) -> Iterator[Member]:
        for project, methods in self._by_receiver.get(receiver.uid, {}).items():
            if project is user or project in user.references or user in project.references:
                yield from methods

    def _fits(self, method: Member, wanted: Type, actual: Type) -> bool:
        """Tell whether `actual` can stand for `wanted`, which may hold the method's type parameters."""
        if isinstance(wanted, TypeParameterType):
            return not isinstance(actual, NamedType) or self._meets_constraints(method, wanted, actual)
        if isinstance(wanted, NamedType) and isinstance(actual, NamedType) and wanted.symbol is actual.symbol:
            pairs = zip(wanted.arguments, actual.arguments, strict=True)
            return all(self._fits(method, *pair) for pair in pairs)
        return type_id(wanted) == type_id(actual)

    def _meets_constraints(self, method: Member, parameter: TypeParameterType, actual: NamedType) -> bool:
        is_value_type = actual.symbol.kind in (Kind.STRUCT, Kind.ENUM)
        constraints = method.declaration.type_parameters[parameter.ordinal].constraints
        if parameter.is_value_type and not is_value_type:
            return False
        if is_value_type and ("class" in constraints or "class?" in constraints):
            return False
        if "new()" in constraints and not (is_value_type or _has_default_constructor(actual.symbol)):
            return False
        supertypes = [*with_base_classes(actual), *self._hierarchy.all_interfaces(actual.symbol)]
        uids = {supertype.symbol.uid for supertype in supertypes}
        return all(bound.symbol.uid in uids for bound in _bounds(method, parameter))


def _bounds(method: Member, parameter: TypeParameterType) -> list[NamedType]:
    """Return the types that a type parameter is constrained to derive from."""
    if parameter.owner:
        return []
    constraints = method.declaration.type_parameters[parameter.ordinal].constraints
    types = [method.scope.bind(constraint) for constraint in constraints if not isinstance(constraint, str)]
    return [type_ for type_ in types if isinstance(type_, NamedType)]


def _has_default_constructor(symbol: TypeSymbol) -> bool:
    if symbol.kind is not Kind.CLASS or "abstract" in symbol.modifiers:
        return False
    constructors = [member for member in symbol.members if member.kind is Kind.CONSTRUCTOR]
    return not constructors or any(member.access == "public" and not member.parameters for member in constructors)
