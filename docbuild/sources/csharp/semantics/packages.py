"""Work out the namespace of a type that comes from a package, whose code cannot be read."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import chain

from docbuild.sources.csharp.facts.table import kind_by_name, package_types, usual_struct_names
from docbuild.sources.csharp.projects.project import Project
from docbuild.sources.csharp.semantics.scopes import Scope, SourceFile
from docbuild.sources.csharp.semantics.symbols import Origin, TypeSymbol
from docbuild.sources.csharp.syntax.model import Kind

# The last words of namespaces that hold only attributes, and of names that are nearly always an enum's.
_OF_ATTRIBUTES = (".Annotations", ".Attributes")
_OF_ENUMS = ("Kind", "Mode", "Flags", "Status", "Level", "Direction", "Alignment", "Orientation")


class PackageTypes:
    """Makes a symbol for each type that is used and not declared."""

    def __init__(
        self, imports: dict[SourceFile, set[str]], declared: set[str], is_external_uid: Callable[[str], bool]
    ) -> None:
        """`imports` are the namespaces that each file uses, and `declared` those whose types are all known."""
        self._imports = imports
        self._declared = declared
        self._is_external_uid = is_external_uid
        self._well_known_namespaces = {namespace for namespace, _ in package_types()}
        self._value_types = {name for file in imports for name in file.unit.clues.value_types}
        self._symbols: dict[tuple[str, str, int, Origin], TypeSymbol] = {}
        self._nested: dict[tuple[TypeSymbol, str, int], TypeSymbol] = {}
        self._usage = cache(self._count_usage)
        self._import_counts = Counter(chain.from_iterable(imports.values()))

    def find(self, namespaces: Sequence[str], name: str, arity: int, project: Project) -> TypeSymbol | None:
        """Find a type that is well known, or that one of the site's xref maps has."""
        for namespace in namespaces if project.sees_packages else ():
            if (namespace, name) in package_types():
                return self.symbol(namespace, name, arity, Origin.PACKAGE)
        own_id = f"{name}`{arity}" if arity else name
        for namespace in namespaces:
            uid = f"{namespace}.{own_id}"
            # A map has the uids of namespaces too.
            if namespace and uid not in self._declared and self._is_external_uid(uid):
                return self.symbol(namespace, name, arity, Origin.PACKAGE)
        return None

    def infer(self, scope: Scope, name: str, arity: int) -> TypeSymbol:
        """Give a type the namespace that the code points to, or else leave it as it is written."""
        namespace = self._likeliest_namespace(name, scope)
        if namespace and scope.file.project.sees_packages:
            return self.symbol(namespace, name, arity, Origin.INFERRED)
        return self.symbol("", name, arity, Origin.UNKNOWN)

    def is_declared(self, namespace: str) -> bool:
        """Tell whether the source or the base library has this namespace."""
        return namespace in self._declared

    def is_used(self, name: str) -> bool:
        """Tell whether any file has this name where a type may stand."""
        return name in self._users

    def unknown_namespaces(self, scope: Scope) -> list[str]:
        """Return the namespaces that are imported at a place, and whose types are not all known."""
        imported = self._imports.get(scope.file, set())
        return [name for name in scope.namespaces if name in imported and name not in self._declared]

    def symbol(self, namespace: str, name: str, arity: int, origin: Origin) -> TypeSymbol:
        key = namespace, name, arity, origin
        if key not in self._symbols:
            kind = package_types().get((namespace, name)) or self._likely_kind(name)
            self._symbols[key] = TypeSymbol(kind, namespace, name, arity, origin)
        return self._symbols[key]

    def nested(self, outer: TypeSymbol, name: str, arity: int) -> TypeSymbol:
        key = outer, name, arity
        if key not in self._nested:
            origin = Origin.UNKNOWN if outer.origin is Origin.UNKNOWN else Origin.INFERRED
            self._nested[key] = TypeSymbol(self._likely_kind(name), outer.namespace, name, arity, origin, outer)
        return self._nested[key]

    def _likely_kind(self, name: str) -> Kind:
        if name in self._value_types or name in usual_struct_names() or name.endswith(_OF_ENUMS):
            return Kind.STRUCT
        return kind_by_name(name)

    def _likeliest_namespace(self, name: str, scope: Scope) -> str | None:
        """Choose among the imported namespaces. Returns None if nothing sets one of them apart."""
        project = scope.file.project
        candidates = self.unknown_namespaces(scope)
        if not name.endswith("Attribute"):
            candidates = [candidate for candidate in candidates if not candidate.endswith(_OF_ATTRIBUTES)]
        _, votes = self._usage(name, None)
        own_users, own_votes = self._usage(name, project)

        def evidence(namespace: str) -> tuple[int, bool, int, int, float]:
            return (
                # Every file that uses a type must import its namespace.
                votes[namespace],
                # The much-used types of a well-known namespace would have been found by name.
                namespace not in self._well_known_namespaces,
                _shared_words(name, namespace),
                _shared_words(name, namespace.rpartition(".")[2]),
                # A namespace that few other files import is more likely there for this type.
                votes[namespace] / self._import_counts[namespace],
            )

        ranked = sorted(candidates, key=evidence, reverse=True)
        # A name that most files use without the namespace is a global or a generated one.
        if not ranked or 2 * own_votes[ranked[0]] < own_users:
            return None
        if len(ranked) > 1 and evidence(ranked[0]) == evidence(ranked[1]):
            return None
        return ranked[0]

    def _count_usage(self, name: str, project: Project | None) -> tuple[int, Counter[str]]:
        """Count the files that use a name, in one project or in all, and how many of them import each namespace."""
        by_project = self._users.get(name.removesuffix("Attribute")) or self._users.get(name, {})
        files = by_project.get(project, []) if project else list(chain.from_iterable(by_project.values()))
        return len(files), Counter(namespace for file in files for namespace in self._imports[file])

    @cached_property
    def _users(self) -> dict[str, dict[Project, list[SourceFile]]]:
        users: dict[str, dict[Project, list[SourceFile]]] = defaultdict(dict)
        for file in self._imports:
            for name in file.unit.clues.names:
                users[name].setdefault(file.project, []).append(file)
        return users


def _shared_words(name: str, namespace: str) -> int:
    """Count the words of a type's name that are in a namespace's."""
    return len(_words(name) & _words(namespace))


def _words(name: str) -> set[str]:
    return {word.lower().removesuffix("s") for word in re.findall(r"[A-Z]+(?![a-z])\d*|[A-Z][a-z]+", name)}
