"""Which types get a page, under which namespaces, and in which files."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from docbuild.diagnostics import codes
from docbuild.plugins import FindingSink
from docbuild.sources.csharp.output.filters import Filter
from docbuild.sources.csharp.output.uids import Uids
from docbuild.sources.csharp.semantics.hierarchy import Hierarchy
from docbuild.sources.csharp.semantics.index import TypeIndex
from docbuild.sources.csharp.semantics.symbols import Member, Symbol, TypeSymbol, with_nested_types
from docbuild.sources.csharp.syntax.model import Kind

# In the order of a dictionary, these come before digits and letters.
_PUNCTUATION_FIRST = str.maketrans("_-,.`", "\1\2\3\4\5")


@dataclass
class DocumentedType:
    uid: str
    symbol: TypeSymbol
    assemblies: list[str] = field(default_factory=list)
    # By uid, in source order.
    members: dict[str, Member] = field(default_factory=dict)


@dataclass
class Namespace:
    uid: str
    # What the TOC calls it.
    label: str
    types: list[DocumentedType] = field(default_factory=list)
    # These two are empty unless namespaces are nested.
    parent: str = ""
    namespaces: list["Namespace"] = field(default_factory=list)


class Catalog:
    """The documented types and namespaces of one entry of `metadata`."""

    def __init__(
        self,
        index: TypeIndex,
        hierarchy: Hierarchy,
        api_filter: Filter,
        uids: Uids,
        nests: bool,
        report: FindingSink,
    ) -> None:
        self._hierarchy = hierarchy
        self._filter = api_filter
        self._uids = uids
        self._report = report
        self.types: dict[str, DocumentedType] = {}
        for project, outermost in index.source_types():
            if project.is_documented and uids.namespace_of(outermost):
                for symbol in filter(api_filter.includes, with_nested_types([outermost])):
                    self._add_type(symbol, project.assembly)

        self.namespaces = self._group_by_namespace()
        self.top_namespaces = self._nest() if nests else list(self.namespaces.values())
        self.file_stems = _file_stems([*self.namespaces, *sorted(self.types)])
        # By the uid of a class, those that derive from it directly. By that of an interface, all that implement it.
        self.derived_types: dict[str, list[TypeSymbol]] = defaultdict(list)
        for _, documented in sorted(self.types.items()):
            symbol = documented.symbol
            if symbol.kind in (Kind.CLASS, Kind.STRUCT):
                supertypes = filter(None, [symbol.base, *hierarchy.all_interfaces(symbol)])
                for uid in {uids.of(supertype.symbol) for supertype in supertypes}:
                    self.derived_types[uid].append(symbol)

    def _add_type(self, symbol: TypeSymbol, assembly: str) -> None:
        uid = self._uids.of(symbol)
        documented = self.types.setdefault(uid, DocumentedType(uid, symbol))
        if assembly and assembly not in documented.assemblies:
            documented.assemblies.append(assembly)
        # A class of two projects is merged.
        if documented.symbol is not symbol and not symbol.kind is documented.symbol.kind is Kind.CLASS:
            self._report_duplicate(uid, documented.symbol, symbol)
            return
        for member in filter(self._filter.includes, self._hierarchy.own_members(symbol)):
            member_uid = self._uids.of(member)
            first = documented.members.setdefault(member_uid, member)
            if first is member:
                continue
            if "partial" not in member.modifiers:
                self._report_duplicate(member_uid, first, member)
            elif member.declaration.comment:
                documented.members[member_uid] = member

    def _report_duplicate(self, uid: str, first: Symbol, second: Symbol) -> None:
        # One file may be compiled into several projects.
        if first.location != second.location:
            message = f"`{uid}` is also declared at {first.location.file}:{first.location.line}"
            self._report(codes.DUPLICATE_API_ITEM.at(second.location, message))

    def _group_by_namespace(self) -> dict[str, Namespace]:
        namespaces: dict[str, Namespace] = {}
        for uid in sorted(self.types, key=word_order):
            documented = self.types[uid]
            name = self._uids.namespace_of(documented.symbol)
            namespaces.setdefault(name, Namespace(name, name)).types.append(documented)
        return {name: namespaces[name] for name in sorted(namespaces, key=word_order)}

    def _nest(self) -> list[Namespace]:
        """Put each namespace under its parent. A parent with no types is added only if it has several children."""
        children: dict[str, set[str]] = defaultdict(set)
        for name in self.namespaces:
            while name:
                parent = name.rpartition(".")[0]
                children[parent].add(name)
                name = parent

        def below(parent: str) -> list[Namespace]:
            nested = []
            for name in sorted(children[parent], key=word_order):
                while name not in self.namespaces and len(children[name]) == 1:
                    (name,) = children[name]
                namespace = self.namespaces.setdefault(name, Namespace(name, name))
                namespace.parent = parent
                namespace.label = name.removeprefix(f"{parent}.")
                namespace.namespaces = below(name)
                nested.append(namespace)
            return nested

        return below("")


def word_order(uid: str) -> tuple[str, str]:
    """A key that sorts as a dictionary does: by letters, and only then by their case."""
    return uid.lower().translate(_PUNCTUATION_FIRST), uid.swapcase()


def _file_stems(uids: list[str]) -> dict[str, str]:
    """Name the file of each uid. No two names differ only in letter case."""
    stems: dict[str, str] = {}
    taken = {"toc"}
    for uid in uids:
        stem = plain_stem = re.sub(r"[^\w.]", "-", uid)
        number = 0
        while stem.lower() in taken:
            number += 1
            stem = f"{plain_stem}_{number}"
        taken.add(stem.lower())
        stems.setdefault(uid, stem)
    return stems
