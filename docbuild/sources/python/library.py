"""Find and read modules, and look names up in them as Python would."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator

from docbuild.plugins import FindingError, FindingSink, Location, SourceContext
from docbuild.sources.python.model import Definition, ParsedModule, dotted_name
from docbuild.sources.python.settings import Codes, Package
from docbuild.sources.python.stubs import merge_stub

# What a name stands for: a definition, or the dotted name of something in another project.
Resolved = Definition | str | None
_MAX_IMPORT_CHAIN = 60


class Library:
    """The modules in the `src` folders. Each is read when it is first asked for."""

    def __init__(self, packages: list[Package], context: SourceContext, codes: Codes, report: FindingSink) -> None:
        self._packages = packages
        self._context = context
        self._codes = codes
        self._report = report
        self._listed: set[str] = set()
        # The source file and the stub file of each module. A folder with no `__init__.py` has neither.
        self._files: dict[str, list[str]] = {}
        self._children: dict[str, set[str]] = defaultdict(set)
        self._modules: dict[str, Definition] = {}
        self._ancestors: dict[Definition, list[Definition]] = {}
        self._in_progress: set[tuple[str, str]] = set()
        # Once the public names are known, no further package is worth reading.
        self.reads_further_packages = True

    def has_module(self, name: str) -> bool:
        top = name.partition(".")[0]
        if top not in self._listed and self.reads_further_packages:
            self._listed.add(top)
            self._list_files(top)
        return name in self._files

    def _list_files(self, top: str) -> None:
        own_folders = [package.src for package in self._packages if package.name.partition(".")[0] == top]
        patterns = [f"{top}.py", f"{top}.pyi", f"{top}/**/*.py", f"{top}/**/*.pyi", f"{top}-stubs/**/*.pyi"]
        for folder in dict.fromkeys(own_folders or [package.src for package in self._packages]):
            for file, steps in _module_paths(self._context.inputs.find(folder, patterns), top):
                self._add_file(steps, file)

    def _add_file(self, steps: list[str], file: str) -> None:
        self._files.setdefault(".".join(steps), []).append(file)
        for length in range(1, len(steps)):
            parent = ".".join(steps[:length])
            self._files.setdefault(parent, [])
            self._children[parent].add(steps[length])

    def submodule_names(self, module: Definition) -> list[str]:
        return sorted(self._children.get(module.path, ()))

    def module(self, name: str) -> Definition | None:
        if name not in self._modules and self.has_module(name):
            self._modules[name] = self._read(name)
        return self._modules.get(name)

    def _read(self, name: str) -> Definition:
        # The source comes before its stub, and a package before a module of the same name.
        files = sorted(self._files[name], key=lambda file: (file.endswith(".pyi"), "/__init__." not in file))
        parts = [part for file in files if (part := self._read_file(name, file))]
        module = parts[0] if parts else Definition("module", name, scope=name)
        for stub in parts[1:]:
            if stub.file.endswith(".pyi"):
                merge_stub(module, stub)
        if name in self._children or any("/__init__." in f"/{file}" for file in files):
            module.labels.append("package")
        if len(parts) < len(files):
            module.labels.append("unreadable")
        return module

    def _read_file(self, name: str, file: str) -> Definition | None:
        try:
            content = self._context.inputs.read_bytes(file) or b""
        except FindingError as error:
            self._report(error.finding)
            return None

        def parse() -> ParsedModule:
            from docbuild.sources.python.reader import read_module

            return read_module(name, file, content)

        parsed = self._context.memo([name, file, content], parse, ParsedModule)
        if parsed.module is None:
            message = f"this file does not parse: {parsed.error}"
            self._report(self._codes.invalid_source.at(Location(file, parsed.error_line), message))
        return parsed.module

    def resolve(self, dotted: str) -> Resolved:
        """Look up an absolute name."""
        steps = dotted.split(".")
        if not self.has_module(steps[0]):
            return dotted
        # The last step may be a function that has the name of its module, so it is looked up as an attribute.
        length = max((end for end in range(1, len(steps)) if ".".join(steps[:end]) in self._files), default=1)
        return self.descend(self.module(".".join(steps[:length])), steps[length:])

    def descend(self, start: Resolved, steps: list[str]) -> Resolved:
        found = start
        for step in steps:
            if isinstance(found, str):
                found = f"{found}.{step}"
            elif found:
                found = self.attribute(found, step)
        return found

    def resolve_in(self, scope: str, dotted: str) -> Resolved:
        """Look up a name as it is written in the module `scope`."""
        return self.descend(self.module(scope), dotted.split("."))

    def attribute(self, owner: Definition, name: str) -> Resolved:
        """Look up one name in a module or a class, with imports followed."""
        if owner.kind != "module":
            holder = next((base for base in (owner, *self.ancestors(owner)) if name in base.members), None)
            return self._followed(holder.members[name]) if holder else None
        # Modules import from one another in circles.
        if (owner.path, name) in self._in_progress or len(self._in_progress) > _MAX_IMPORT_CHAIN:
            return self.module(f"{owner.path}.{name}")
        self._in_progress.add((owner.path, name))
        found = self._followed(owner.members[name]) if name in owner.members else self._by_wildcard(owner, name)
        self._in_progress.remove((owner.path, name))
        return found or self.module(f"{owner.path}.{name}")

    def _followed(self, member: Definition) -> Resolved:
        if member.kind != "import":
            return member
        target = self.resolve(member.target)
        if member.stub and isinstance(target, Definition):
            merge_stub(target, member.stub)
            member.stub = None
        # A stub may be all there is, if the name comes from a compiled module.
        return member.stub or target

    def _by_wildcard(self, module: Definition, name: str) -> Resolved:
        for source in map(self.module, reversed(module.wildcards)):
            if source is None:
                continue
            listed = self.listed_exports(source)
            is_exported = not name.startswith("_") if listed is None else name in listed
            if is_exported and (found := self.attribute(source, name)):
                return found
        return None

    def listed_exports(self, module: Definition) -> dict[str, Location] | None:
        """Return the names in a module's `__all__`, each with its place, or None if it has no such list."""
        if module.exports is None:
            return None
        names: dict[str, Location] = {}
        self._in_progress.add((module.path, "__all__"))
        for entry, line in module.exports:
            if not entry.endswith(".__all__"):
                names[entry] = Location(module.file, line)
                continue
            other = self.resolve_in(module.path, entry.removesuffix(".__all__"))
            if isinstance(other, Definition) and (other.path, "__all__") not in self._in_progress:
                names |= self.listed_exports(other) or {}
        self._in_progress.discard((module.path, "__all__"))
        return names

    def bases(self, cls: Definition) -> list[Definition | str]:
        """Resolve a class's bases. One that is unknown, such as a built-in, stays the name as it is written."""
        names = [dotted_name(written) for written in cls.bases if "=" not in dotted_name(written)]
        resolved = [
            self.resolve(f"{cls.path.rpartition('.')[0]}.{name}") or self.resolve_in(cls.scope, name) or name
            for name in names
        ]
        return [base for base in resolved if isinstance(base, str) or (base.kind == "class" and base is not cls)]

    def ancestors(self, cls: Definition) -> list[Definition]:
        """List the classes that a class inherits from, in the order in which Python searches them."""
        if cls not in self._ancestors:
            self._ancestors[cls] = []
            bases = [base for base in self.bases(cls) if isinstance(base, Definition)]
            walked = [
                ancestor for base in bases for ancestor in (base, *self.ancestors(base)) if ancestor is not cls
            ]
            # A class that several bases share comes after all of them.
            self._ancestors[cls] = list(dict.fromkeys(reversed(walked)))[::-1]
        return self._ancestors[cls]

    def foreign_bases(self, cls: Definition) -> list[str]:
        """List the bases from other projects, those of its ancestors included."""
        return [
            base for owner in (cls, *self.ancestors(cls)) for base in self.bases(owner) if isinstance(base, str)
        ]


def _module_paths(files: list[str], top: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each file of the package `top` that is a module, with the steps of its dotted name."""
    steps_by_file = {
        file: [step.removesuffix("-stubs") for step in posixpath.splitext(file)[0].split("/")] for file in files
    }
    # The paths are the shortest ones, which need not start with `src` as it is written.
    shallowest = min(steps_by_file.values(), key=len, default=[])
    start = max((index for index, step in enumerate(shallowest) if step.lower() == top.lower()), default=0)
    for file, all_steps in steps_by_file.items():
        steps = all_steps[start:-1] if all_steps[-1] == "__init__" else all_steps[start:]
        if steps[:1] == [top] and all(step.isidentifier() for step in steps):
            yield file, steps
