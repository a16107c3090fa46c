"""Find what a `cref` names."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from msgspec.structs import replace

from docbuild.sources.csharp.semantics.ids import member_id, parameter_list_id, type_id
from docbuild.sources.csharp.semantics.index import TypeIndex
from docbuild.sources.csharp.semantics.scopes import Scope, TypeScope
from docbuild.sources.csharp.semantics.symbols import Member, Origin, Symbol, TypeSymbol, with_nested_types
from docbuild.sources.csharp.semantics.types import KEYWORD_TYPES, NamedType, TypeParameterType
from docbuild.sources.csharp.syntax.model import CONSTRUCTOR, INDEXER, NameSyntax, Parameter, written
from docbuild.sources.csharp.syntax.operators import operator_name
from docbuild.sources.csharp.syntax.tree import parse_type

# A string is a finished id, such as `N:System.IO`.
Target = Symbol | str

_FINISHED_ID = re.compile(r"(?:[NTMPFE]|Overload):(?!:)")
_PARTS = re.compile(r"(?P<name>[^(\[]+?)\s*(?:[(\[](?P<parameters>.*)[)\]])?", re.S)
_OPERATOR = re.compile(
    r"(?:(?P<type>.+)\.)?(?:(?P<way>implicit|explicit) +)?operator\b *(?P<checked>checked)? *(.+)"
)
_MODIFIERS = re.compile(r"\s*((?:(?:ref|out|in|readonly|params)\s+)*)(.*)", re.S)
_MAX_LENGTH = 2000


class Unresolved(NamedTuple):
    """A `cref` that names nothing known. It is a fault unless a package may have the name."""

    is_fault: bool


class _Cref(NamedTuple):
    name: NameSyntax
    # None if it has no list of them.
    parameters: list[Parameter] | None


class Crefs:
    """Resolves `cref` attributes. Unlike the compiler, it also finds a member through a type that inherits it."""

    def __init__(self, index: TypeIndex) -> None:
        self._index = index

    def resolve(self, text: str, scope: Scope) -> Target | Unresolved:
        text = text.strip()
        if _FINISHED_ID.match(text):
            return self._by_uid.get(text.partition(":")[2], text)
        cref = _parse(text)
        if cref is None:
            return Unresolved(is_fault=True)
        if cref.name.qualifier:
            return self._qualified(cref, cref.name.qualifier, scope)
        return self._simple(cref, scope)

    @cached_property
    def _by_uid(self) -> dict[str, Symbol]:
        symbols: dict[str, Symbol] = {}
        for symbol in with_nested_types(symbol for _, symbol in self._index.source_types()):
            symbols[symbol.uid] = symbol
            for member in symbol.members:
                symbols[f"{symbol.uid}.{member_id(member)}"] = member
        return symbols

    def _simple(self, cref: _Cref, scope: Scope) -> Target | Unresolved:
        around = [outer.symbol for outer in scope.outward() if isinstance(outer, TypeScope)]
        found = _find_member(around, cref, scope) or _find_type(cref, scope)
        if found:
            return found
        bases = list(_with_all_bases(around))
        imported = [type_.symbol for type_ in scope.imported_types]
        found = _find_member(bases + imported, cref, scope)
        if found:
            return found
        if isinstance(scope.find(cref.name), TypeParameterType):
            return Unresolved(is_fault=False)
        return self._from_a_package(cref.name, scope) or Unresolved(self._knows_all(bases, scope))

    def _qualified(self, cref: _Cref, qualifier: NameSyntax, scope: Scope) -> Target | Unresolved:
        found = _find_type(cref, scope)
        if found:
            return found
        container = scope.find(_unbound(qualifier))
        if isinstance(container, str):
            if self._index.packages.is_declared(container):
                return Unresolved(is_fault=True)
            return self._index.packages.symbol(container, cref.name.name, len(cref.name.arguments), Origin.PACKAGE)
        owner = container.symbol if isinstance(container, NamedType) else self._from_a_package(qualifier, scope)
        if owner is None:
            return Unresolved(self._knows_all([], scope))
        if cref.name.name == owner.name:
            cref = cref._replace(name=NameSyntax(CONSTRUCTOR, (), qualifier))
        holders = list(_with_all_bases([owner]))
        found = _find_member(holders, cref, scope)
        if found:
            return found
        if owner.origin is Origin.SOURCE:
            return Unresolved(all(holder.parts for holder in holders))
        # The members of such a type are not all known, so the author is taken at their word.
        type_ids = _parameter_ids(cref, owner, scope)
        return f"M:{owner.uid}.{cref.name.name}{parameter_list_id(cref.parameters or [], type_ids)}"

    def _from_a_package(self, name: NameSyntax, scope: Scope) -> TypeSymbol | None:
        """Infer a type that the code itself uses. A name that only a comment has may just be misspelt."""
        if name.qualifier or not self._index.packages.is_used(name.name):
            return None
        symbol = self._index.packages.infer(scope, name.name, len(name.arguments))
        return symbol if symbol.origin is Origin.INFERRED else None

    def _knows_all(self, bases: list[TypeSymbol], scope: Scope) -> bool:
        return all(base.parts for base in bases) and not self._index.packages.unknown_namespaces(scope)


def _parse(text: str) -> _Cref | None:
    parts = _PARTS.fullmatch(text.replace("{", "<").replace("}", ">")) if len(text) < _MAX_LENGTH else None
    if parts is None:
        return None
    parameters = None if parts["parameters"] is None else _parse_parameters(parts["parameters"])
    if parameters is None and parts["parameters"] is not None:
        return None
    operator = _OPERATOR.fullmatch(parts["name"])
    qualifier_text, _, last = parts["name"].rpartition(".")
    if operator:
        count = 2 if parameters is None else len(parameters)
        member_name = operator_name(operator["way"] or operator[4].strip(), count, bool(operator["checked"]))
        qualifier_text = operator["type"]
    elif last == "this":
        member_name = INDEXER
    else:
        # A keyword cannot start the name of a type, as it does in `string.Empty`.
        escape = "@" if qualifier_text in KEYWORD_TYPES else ""
        name = parse_type(escape + parts["name"].removesuffix("?"))
        return _Cref(name, parameters) if isinstance(name, NameSyntax) else None
    qualifier = parse_type(qualifier_text) if qualifier_text else None
    return _Cref(NameSyntax(member_name, (), qualifier if isinstance(qualifier, NameSyntax) else None), parameters)


def _parse_parameters(text: str) -> list[Parameter] | None:
    parameters = []
    pending = ""
    for piece in text.split(",") if text.strip() else ():
        pending += piece
        if sum(map(pending.count, "<([")) > sum(map(pending.count, ">)]")):
            pending += ","
            continue
        parts = _MODIFIERS.fullmatch(pending)
        syntax = parse_type(parts[2]) if parts else None
        if parts is None or syntax is None:
            return None
        parameters.append(Parameter("", syntax, tuple(parts[1].split())))
        pending = ""
    return parameters


def _unbound(name: NameSyntax) -> NameSyntax:
    """Drop the type arguments of a name. In a `cref` they only give names to the type parameters."""
    qualifier = _unbound(name.qualifier) if name.qualifier else None
    return replace(name, arguments=(NameSyntax(""),) * len(name.arguments), qualifier=qualifier)


def _find_type(cref: _Cref, scope: Scope) -> Target | None:
    """Find a namespace, a type, or with parameters, the type's constructor."""
    found = scope.find(_unbound(cref.name))
    if isinstance(found, str):
        return f"N:{found}"
    if not isinstance(found, NamedType):
        return None
    if cref.parameters is None:
        return found.symbol
    constructor = cref._replace(name=NameSyntax(CONSTRUCTOR, (), cref.name))
    return _find_member([found.symbol], constructor, scope) or found.symbol


def _with_all_bases(symbols: Sequence[TypeSymbol]) -> Iterator[TypeSymbol]:
    pending = list(symbols)
    # The list grows as bases are found.
    for symbol in pending:
        yield symbol
        bases = [symbol.base, *symbol.interfaces]
        pending += [base.symbol for base in bases if base and base.symbol not in pending]


def _find_member(holders: Iterable[TypeSymbol], cref: _Cref, scope: Scope) -> Member | None:
    arity = len(cref.name.arguments)
    for holder in holders:
        candidates = holder.members_by_name.get(cref.name.name, [])
        if arity:
            candidates = [member for member in candidates if len(member.type_parameters) == arity]
        else:
            candidates = sorted(candidates, key=lambda member: bool(member.type_parameters))
        if candidates and cref.parameters is None:
            return candidates[0]
        candidates = [member for member in candidates if len(member.parameters) == len(cref.parameters or ())]
        if candidates:
            wanted = parameter_list_id(cref.parameters or [], _parameter_ids(cref, holder, scope))
            for member in candidates:
                if parameter_list_id(member.parameters, list(map(type_id, member.parameter_types))) == wanted:
                    return member
    return None


def _parameter_ids(cref: _Cref, owner: TypeSymbol, scope: Scope) -> list[str]:
    """Resolve the parameters, which can use the type parameters that the `cref` names, as in `List{K}.Add(K)`."""
    type_names: list[str] = []
    qualifier = cref.name.qualifier
    while qualifier:
        type_names[:0] = map(written, qualifier.arguments)
        qualifier = qualifier.qualifier
    declared = [TypeParameterType(name, ordinal, owner) for ordinal, name in enumerate(type_names)]
    for ordinal, argument in enumerate(cref.name.arguments):
        declared.append(TypeParameterType(written(argument), ordinal, None))
    scope = scope.with_type_parameters(declared)
    return [type_id(scope.bind(parameter.type)) for parameter in cref.parameters or []]
