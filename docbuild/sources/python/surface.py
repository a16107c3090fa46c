"""The public API: which objects are shown, under which uid, and by which other names they are known."""

from collections import defaultdict
from dataclasses import dataclass, field

from docbuild.plugins import FindingSink
from docbuild.sources.python.exports import public_names
from docbuild.sources.python.library import Library
from docbuild.sources.python.model import Definition
from docbuild.sources.python.settings import Codes, Package

_NOT_API = ("tests", "conftest")


@dataclass(eq=False)
class Entry:
    """An object in the place where it is shown."""

    uid: str
    definition: Definition
    package: Package
    parent: "Entry | None"
    members: list["Entry"] = field(default_factory=list)
    # Its other dotted names: where it is defined, exported again, or inherited.
    aliases: list[str] = field(default_factory=list)
    # What a module exports that is shown elsewhere, by name. A text is a name in another project.
    exported: dict[str, "Entry | str"] = field(default_factory=dict)
    # The members of a class that are shown on the pages of its bases.
    inherited: list["Entry"] = field(default_factory=list)
    subclasses: list["Entry"] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.uid.rpartition(".")[2]

    @property
    def has_page(self) -> bool:
        return self.definition.kind in ("module", "class")


class Surface:
    """Works out the public API of the configured packages."""

    def __init__(self, library: Library, packages: list[Package], codes: Codes, report: FindingSink) -> None:
        self._library = library
        self._codes = codes
        self._report = report
        self.roots: list[Entry] = []
        # Every entry, by its uid and by each alias.
        self.by_name: dict[str, Entry] = {}
        self.homes: dict[Definition, Entry] = {}
        self._exports: dict[Definition, list[tuple[Entry, str]]] = defaultdict(list)
        for package in packages:
            self._add_package(package)
        self._place_exports()
        classes = [entry for entry in self.by_name.values() if entry.definition.kind == "class"]
        # The list grows by the classes that are nested in others.
        for entry in classes:
            classes += self._add_class_members(entry)
        for entry in classes:
            self._link_to_bases(entry)
        self._add_aliases(classes)
        library.reads_further_packages = False

    def _add(self, uid: str, definition: Definition, package: Package, parent: Entry | None) -> Entry:
        entry = self.by_name[uid] = Entry(uid, definition, package, parent)
        self.homes.setdefault(definition, entry)
        (parent.members if parent else self.roots).append(entry)
        return entry

    def _add_package(self, package: Package) -> None:
        module = self._library.module(package.name)
        if module is None:
            message = f"there is no package `{package.name}` in `{package.src}`"
            advice = "`src` is the folder that holds the package's folder, from the config's folder"
            self._report(self._codes.package_not_found.at(package.entry.location, message, advice))
        elif package.name not in self.by_name:
            self._add_module(package.name, module, package, None)

    def _add_module(self, uid: str, module: Definition, package: Package, parent: Entry | None) -> None:
        if package.includes(uid):
            parent = self._add(uid, module, package, parent)
            self._collect_exports(parent)
        for name in self._library.submodule_names(module):
            child_uid = f"{uid}.{name}"
            is_hidden = name.startswith("_") or name in _NOT_API or package.excludes(child_uid)
            if is_hidden or child_uid in self.by_name or not package.may_include_below(child_uid):
                continue
            child = self._library.module(f"{module.path}.{name}")
            if child and not self._is_replaced(module, child):
                self._add_module(child_uid, child, package, parent)

    def _is_replaced(self, package: Definition, module: Definition) -> bool:
        """Tell whether `from .sync import sync` has put a function in the place of its module, with no loss."""
        if self._library.attribute(package, module.name) is module or "package" in module.labels:
            return False
        offered = (self._library.attribute(module, name) for name in public_names(self._library, module))
        return all(
            found in self._exports or found.kind == "attribute"
            for found in offered
            if isinstance(found, Definition)
        )

    def _collect_exports(self, entry: Entry) -> None:
        module = entry.definition
        for name in public_names(self._library, module):
            if entry.package.excludes(f"{entry.uid}.{name}"):
                continue
            found = self._library.attribute(module, name)
            if isinstance(found, Definition):
                self._exports[found].append((entry, name))
            elif found:
                entry.exported[name] = found
            else:
                self._report_unknown_export(module, name)

    def _report_unknown_export(self, module: Definition, name: str) -> None:
        place = (self._library.listed_exports(module) or {}).get(name)
        # The name may come from `__getattr__`, or from a module that is compiled or cannot be read.
        sources = [self._library.module(source) for source in module.wildcards]
        is_open = "__getattr__" in module.members or any(
            not source or "unreadable" in source.labels for source in sources
        )
        if place and not is_open and name not in module.members and not name.startswith("__"):
            message = f"`__all__` lists `{name}`, which `{module.path}` does not have"
            self._report(self._codes.unknown_export.at(place, message))

    def _place_exports(self) -> None:
        """Show each object in the module nearest the top that exports it, and link to it from the others."""
        placed: set[Definition] = set()
        # A private module that is exported brings further exports.
        while waiting := [definition for definition in self._exports if definition not in placed]:
            placed.update(waiting)
            for definition in sorted(waiting, key=lambda definition: definition.kind != "module"):
                self._place(definition)
        for definition, places in self._exports.items():
            home = self.homes.get(definition)
            for module, name in places:
                if home and home.uid != f"{module.uid}.{name}":
                    module.exported[name] = home

    def _place(self, definition: Definition) -> None:
        def rank(place: tuple[Entry, str]) -> tuple[int, bool, bool, bool]:
            module, name = place
            is_defined_there = definition.path == f"{module.definition.path}.{name}"
            return (
                module.uid.count("."),
                name != definition.name,
                module.definition.exports is None,
                not is_defined_there,
            )

        free = [place for place in self._exports[definition] if f"{place[0].uid}.{place[1]}" not in self.by_name]
        if definition in self.homes or not free:
            return
        module, name = min(free, key=rank)
        if definition.kind == "module":
            self._add_module(f"{module.uid}.{name}", definition, module.package, module)
        else:
            self._add(f"{module.uid}.{name}", definition, module.package, module)

    def _public_members(self, cls: Definition) -> dict[str, tuple[Definition, Definition]]:
        """Return each public member of a class, its inherited ones too, with the class that defines it."""
        members: dict[str, tuple[Definition, Definition]] = {}
        for owner in (cls, *self._library.ancestors(cls)):
            for name, member in owner.members.items():
                is_special = name.startswith("__") and name.endswith("__") and member.kind == "function"
                is_public = not name.startswith("_") or (is_special and name not in ("__init__", "__new__"))
                if is_public and member.kind != "import":
                    members.setdefault(name, (member, owner))
        return members

    def _shown_base(self, cls: Definition, owner: Definition) -> Entry | None:
        """Find the base on whose page a member is shown, which `cls` inherits from `owner`."""
        bases = [base for base in self._library.ancestors(cls) if base in self.homes]
        showing = [base for base in bases if base is owner or owner in self._library.ancestors(base)]
        return self.homes[showing[-1]] if showing else None

    def _add_class_members(self, entry: Entry) -> list[Entry]:
        """Add a class's own members, and those of bases that have no page. Return the nested classes."""
        for name, (member, owner) in self._public_members(entry.definition).items():
            uid = f"{entry.uid}.{name}"
            is_elsewhere = self._shown_base(entry.definition, owner) or (
                member.kind == "class" and member in self.homes
            )
            if not is_elsewhere and not entry.package.excludes(uid):
                self._add(uid, member, entry.package, entry)
        return [member for member in entry.members if member.has_page]

    def _link_to_bases(self, entry: Entry) -> None:
        for name, (_, owner) in self._public_members(entry.definition).items():
            base = self._shown_base(entry.definition, owner)
            if base and (member := self.by_name.get(f"{base.uid}.{name}")):
                entry.inherited.append(member)
        for parent in self._library.bases(entry.definition):
            if isinstance(parent, Definition) and parent in self.homes:
                self.homes[parent].subclasses.append(entry)

    def _add_aliases(self, classes: list[Entry]) -> None:
        for definition, home in self.homes.items():
            for module, name in self._exports.get(definition, ()):
                self._alias(f"{module.uid}.{name}", home)
            self._alias(definition.path, home)
        # A class comes before those that are nested in it.
        for entry in classes:
            for class_name in (entry.uid, *entry.aliases):
                for member in (*entry.members, *entry.inherited):
                    self._alias(f"{class_name}.{member.name}", member)
                if "__init__" in entry.definition.members:
                    self._alias(f"{class_name}.__init__", entry)

    def _alias(self, name: str, entry: Entry) -> None:
        if name not in self.by_name:
            self.by_name[name] = entry
            entry.aliases.append(name)
