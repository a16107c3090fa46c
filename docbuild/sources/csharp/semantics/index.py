"""All the types that code can name: those of its projects, of the base library and of packages."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from docbuild.sources.csharp.facts.table import TypeKey, base_library, package_types
from docbuild.sources.csharp.projects.project import Project
from docbuild.sources.csharp.semantics.packages import PackageTypes
from docbuild.sources.csharp.semantics.scopes import NamespaceScope, Scope, SourceFile
from docbuild.sources.csharp.semantics.symbols import Origin, Part, TypeSymbol
from docbuild.sources.csharp.semantics.types import NamedType
from docbuild.sources.csharp.syntax.declarations import read_block
from docbuild.sources.csharp.syntax.model import Clues, Kind, NamespaceBlock, SourceUnit, Using, written
from docbuild.sources.csharp.syntax.tree import parse

# How good a match a type is for a name, where several have it. The lowest wins.
_OWN, _REFERENCED, _LIBRARY, _UNREFERENCED, _HIDDEN = range(5)


class TypeIndex:
    """The types of one entry of `metadata`, by namespace and name."""

    def __init__(self, files: list[SourceFile], is_external_uid: Callable[[str], bool]) -> None:
        """`is_external_uid` tells whether one of the site's xref maps has a uid."""
        self._source: dict[TypeKey, dict[Project, TypeSymbol]] = {}
        self._library: dict[TypeKey, TypeSymbol] = {}
        self._library_table = base_library()
        self._namespaces: set[str] = set()
        # The namespaces that each file imports anywhere in it.
        imports: dict[SourceFile, set[str]] = {}

        global_usings = _global_usings(files)
        for file in files:
            root = file.unit.root
            usings = [using for using in root.usings if not using.is_global] + global_usings[file.project]
            imports[file] = _imported_names(usings)
            self._add_block(root, NamespaceScope(self, file, None, "", usings), imports[file])

        declared = {namespace for namespace, _, _ in (*self._source, *self._library_table)}
        self._add_namespaces(declared)
        self._add_namespaces({namespace for namespace, _ in package_types()})
        self._add_namespaces({name for file in files for name in _imported_names(file.unit.root.usings)})
        self.packages = PackageTypes(imports, declared, is_external_uid)

    def source_types(self) -> Iterator[tuple[Project, TypeSymbol]]:
        """Yield the types that the projects declare outside any other type."""
        for by_project in self._source.values():
            yield from by_project.items()

    def system_type(self, name: str, arity: int = 0) -> TypeSymbol:
        return self._library_type(("System", name, arity))

    def find_in(
        self, namespace: str, name: str, arity: int, project: Project, only_types: bool
    ) -> NamedType | str | None:
        """Find a type, or a namespace's full name, within a namespace."""
        symbol = self.find_type((namespace,), name, arity, project)
        if symbol:
            return NamedType(symbol)
        full_name = f"{namespace}.{name}" if namespace else name
        return full_name if not (only_types or arity) and full_name in self._namespaces else None

    def find_type(self, namespaces: Iterable[str], name: str, arity: int, project: Project) -> TypeSymbol | None:
        """Find the type of this name, in any of the namespaces, that a project most likely means."""
        matches = []
        for namespace in namespaces:
            key = namespace, name, arity
            if key in self._source:
                for declarer, symbol in self._source[key].items():
                    matches.append((_rank(symbol, declarer, project), symbol))
            entry = self._library_table.get(key)
            if entry and (entry.library == "runtime" or project.sees_packages):
                matches.append((_LIBRARY, self._library_type(key)))
        if not matches:
            return None
        rank, best = min(matches, key=lambda match: match[0])
        return None if rank == _HIDDEN else best

    def _add_block(self, block: NamespaceBlock, scope: NamespaceScope, imported: set[str]) -> None:
        project = scope.file.project
        for declaration in block.types:
            key = scope.namespace, declaration.name, len(declaration.type_parameters)
            by_project = self._source.setdefault(key, {})
            if project not in by_project:
                by_project[project] = TypeSymbol(declaration.kind, *key, Origin.SOURCE)
            by_project[project].parts.append(Part(declaration, scope))
        for inner in block.blocks:
            imported |= _imported_names(inner.usings)
            self._add_block(inner, self._enter(scope, inner.name, inner.usings), imported)

    def _enter(self, scope: NamespaceScope, name: str, usings: list[Using]) -> NamespaceScope:
        """Make the scopes of `namespace A.B`, which is short for `B` within `A`."""
        steps = name.split(".")
        for depth, step in enumerate(steps, 1):
            namespace = f"{scope.namespace}.{step}" if scope.namespace else step
            scope = NamespaceScope(self, scope.file, scope, namespace, usings if depth == len(steps) else [])
        return scope

    def _add_namespaces(self, namespaces: Iterable[str]) -> None:
        for namespace in namespaces:
            while namespace and namespace not in self._namespaces:
                self._namespaces.add(namespace)
                namespace = namespace.rpartition(".")[0]

    def _library_type(self, key: TypeKey) -> TypeSymbol:
        if key not in self._library:
            kind = Kind(self._library_table[key].kind)
            read_parts = partial(self._read_library_type, key)
            self._library[key] = TypeSymbol(kind, *key, Origin.BASE_LIBRARY, read_parts=read_parts)
        return self._library[key]

    def _read_library_type(self, key: TypeKey) -> list[Part]:
        block = read_block(parse(self._library_table[key].signature))
        project = Project(assembly="", files=[], symbols=[])
        file = SourceFile("", project, SourceUnit(block, [], Clues()))
        scope: Scope = self._enter(NamespaceScope(self, file, None, "", []), key[0], [])
        return [Part(block.types[0], scope)]


def _rank(symbol: TypeSymbol, declarer: Project, user: Project) -> int:
    if declarer is user:
        return _OWN
    if not user.files:
        # The base library uses only itself.
        return _HIDDEN
    if declarer in user.references:
        # An internal type may be opened to other projects with `InternalsVisibleTo`.
        return _REFERENCED if symbol.access == "public" else _UNREFERENCED
    # A project may use its neighbour as a package.
    return _UNREFERENCED if symbol.access == "public" else _HIDDEN


def _global_usings(files: list[SourceFile]) -> dict[Project, list[Using]]:
    by_project: dict[Project, list[Using]] = {}
    for file in files:
        usings = by_project.setdefault(file.project, list(file.project.usings))
        usings += [using for using in file.unit.root.usings if using.is_global]
    return by_project


def _imported_names(usings: list[Using]) -> set[str]:
    return {written(using.target) for using in usings if not (using.alias or using.is_static)}
