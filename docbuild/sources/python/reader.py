"""Read one Python file with griffe, into the plain data of `model`."""

import ast
import re
import sys
import warnings
from importlib.util import decode_source
from pathlib import Path
from typing import Any, cast

import griffe

from docbuild.sources.python.model import (
    Definition,
    Parameter,
    ParameterKind,
    ParsedModule,
    RawDocstring,
    Signature,
    last_name,
)
from docbuild.sources.python.syntax import exported_names, simplify_module, without_type_parameters

_STRING_START = re.compile(r"""[rRuU]?("{3}|'{3})""")


def read_module(name: str, file: str, content: bytes) -> ParsedModule:
    """Read the module with the dotted `name` from the content of `file`."""
    try:
        # Python warns of odd escapes in the source, and griffe logs each expression that it passes over.
        with warnings.catch_warnings(action="ignore"), griffe.logger.disable():
            return ParsedModule(_Reader(name, file, decode_source(content)).module())
    except SyntaxError as error:
        return ParsedModule(None, error.msg, error.lineno or 0)
    except ValueError as error:
        return ParsedModule(None, str(error))
    except (RecursionError, MemoryError):
        return ParsedModule(None, "it is nested too deeply")


class _Notes(griffe.Extension):
    """Notes what griffe's objects do not keep."""

    def __init__(self) -> None:
        self.exports: list[tuple[str, int]] | None = None
        self.nodes: dict[int, Any] = {}

    def on_module_node(self, *, node: Any, **_: Any) -> None:
        simplify_module(node)
        self.exports = exported_names(node)

    def on_attribute_instance(self, *, node: Any, attr: griffe.Attribute, **_: Any) -> None:
        self.nodes[id(attr)] = node

    def on_alias_instance(self, *, node: Any, alias: griffe.Alias, **_: Any) -> None:
        self.nodes[id(alias)] = node


class _Reader:
    def __init__(self, name: str, file: str, code: str) -> None:
        self._name = name
        self._file = file
        self._code = code
        self._lines = code.split("\n")
        self._notes = _Notes()
        # By line, for a Python that is too old to parse them.
        self._type_parameters: dict[int, str] = {}

    def module(self) -> Definition:
        try:
            visited = self._visit(self._code)
        except SyntaxError:
            if sys.version_info >= (3, 12):
                raise
            code, self._type_parameters = without_type_parameters(self._code)
            visited = self._visit(code)
        module = self._definition("module", self._name, visited)
        module.line = 1
        module.exports = self._notes.exports
        module.wildcards = [
            member.target_path
            for member in visited.members.values()
            if isinstance(member, griffe.Alias) and member.wildcard
        ]
        self._add_members(module, visited)
        return module

    def _visit(self, code: str) -> griffe.Module:
        # griffe resolves relative imports by the module's parents.
        parent = None
        *packages, name = self._name.split(".")
        for package in packages:
            parent = griffe.Module(package, filepath=Path("__init__.py"), parent=parent)
        return griffe.visit(name, Path(self._file), code, extensions=griffe.Extensions(self._notes), parent=parent)

    def _definition(self, kind: Any, path: str, source: griffe.Object) -> Definition:
        definition = Definition(kind, path, self._file, source.lineno or 0, self._name)
        if source.docstring and source.docstring.value:
            line = self._first_line_of_text(source.docstring.lineno or 1)
            definition.docstring = RawDocstring(source.docstring.value, self._file, line)
        definition.decorators = [str(decorator.value) for decorator in getattr(source, "decorators", ())]
        return definition

    def _first_line_of_text(self, line: int) -> int:
        """Skip the empty lines at the start of a docstring, which are not part of its text."""
        quotes = _STRING_START.search(self._lines[line - 1])
        if not quotes or self._lines[line - 1][quotes.end() :].strip(" \t\\"):
            return line
        line += 1
        while line < len(self._lines) and not self._lines[line - 1].strip():
            line += 1
        return line

    def _add_members(self, owner: Definition, source: griffe.Module | griffe.Class) -> None:
        for name, member in source.members.items():
            path = f"{owner.path}.{name}"
            if isinstance(member, griffe.Alias):
                if not member.wildcard:
                    owner.members[name] = self._import(path, member)
            elif isinstance(member, griffe.Class):
                owner.members[name] = self._class(path, member)
            elif isinstance(member, griffe.Function):
                owner.members[name] = self._function(path, member, member.overloads or [])
            elif isinstance(member, griffe.Attribute | griffe.TypeAlias) and name != "__all__":
                owner.members[name] = self._attribute(path, member)
        # In a stub or a protocol, overloads have no implementation.
        for name, overloads in source.overloads.items():
            if overloads:
                owner.members[name] = self._function(f"{owner.path}.{name}", overloads[0], overloads)

    def _import(self, path: str, alias: griffe.Alias) -> Definition:
        definition = Definition("import", path, self._file, alias.alias_lineno or 0, target=alias.target_path)
        names = self._notes.nodes[id(alias)].names
        if any(name.name == name.asname == alias.name for name in names):
            definition.labels.append("re-export")
        elif not alias.runtime or self._file.endswith(".pyi"):
            definition.labels.append("for types only")
        return definition

    def _class(self, path: str, source: griffe.Class) -> Definition:
        definition = self._definition("class", path, source)
        definition.bases = [str(base) for base in source.bases if base]
        definition.bases += [f"{key}={value}" for key, value in source.keywords.items()]
        definition.type_parameters = self._type_parameters_of(source)
        self._add_members(definition, source)
        return definition

    def _function(self, path: str, source: griffe.Function, overloads: list[griffe.Function]) -> Definition:
        definition = self._definition("function", path, source)
        definition.decorators = [written for written in definition.decorators if last_name(written) != "overload"]
        definition.labels = ["async"] if "async" in source.labels else []
        definition.signature = self._signature(source)
        definition.overloads = [self._signature(overload) for overload in overloads]
        for overload in overloads:
            definition.docstring = definition.docstring or self._definition("function", path, overload).docstring
        return definition

    def _signature(self, function: griffe.Function) -> Signature:
        parameters = []
        for written in function.parameters:
            kind = cast(ParameterKind, written.kind.value if written.kind else "positional or keyword")
            default = "" if kind.startswith("variadic") else _text(written.default)
            parameters.append(Parameter(written.name, kind, _text(written.annotation), default))
        return Signature(parameters, _text(function.returns), self._type_parameters_of(function))

    def _type_parameters_of(self, source: griffe.Object) -> str:
        written = []
        for parameter in source.type_parameters:
            stars = {"type-var-tuple": "*", "param-spec": "**"}.get(parameter.kind.value, "")
            bound = ", ".join(map(str, parameter.constraints or ()))
            bound = f"({bound})" if bound else _text(parameter.bound)
            written.append(f"{stars}{parameter.name}: {bound}" if bound else stars + parameter.name)
        if written:
            return f"[{', '.join(written)}]"
        decorators = getattr(source, "decorators", None)
        line = decorators[-1].endlineno + 1 if decorators else source.lineno
        return self._type_parameters.get(line or 0, "")

    def _attribute(self, path: str, source: griffe.Attribute | griffe.TypeAlias) -> Definition:
        definition = self._definition("type alias", path, source)
        definition.value = _text(source.value)
        definition.type_parameters = self._type_parameters_of(source)
        definition.docstring = definition.docstring or self._comment_on(definition.line)
        if isinstance(source, griffe.TypeAlias) or last_name(_text(source.annotation)) == "TypeAlias":
            return definition
        node = self._notes.nodes[id(source)]
        definition.annotation = _text(source.annotation)
        definition.kind = "property" if "property" in source.labels else "attribute"
        definition.decorators = [ast.unparse(decorator) for decorator in getattr(node, "decorator_list", ())]
        if source.labels & {"writable", "cached"}:
            definition.labels.append("writable")
        if isinstance(node, ast.AnnAssign) and last_name(ast.unparse(node.annotation)) == "ClassVar":
            definition.labels.append("class variable")
        targets = getattr(node, "targets", None) or [getattr(node, "target", None)]
        if any(isinstance(target, ast.Attribute) for target in targets):
            definition.labels.append("set in init")
        return definition

    def _comment_on(self, line: int) -> RawDocstring | None:
        """Read the `#:` comment that documents an attribute, as in Sphinx: after it, or on the lines above."""
        if trailing := re.search(r"\s#: (.*)", self._lines[line - 1]):
            return RawDocstring(trailing[1], self._file, line)
        first = line
        while first > 1 and self._lines[first - 2].lstrip().startswith("#:"):
            first -= 1
        text = "\n".join(comment.lstrip()[2:].removeprefix(" ") for comment in self._lines[first - 1 : line - 1])
        return RawDocstring(text, self._file, first) if text else None


def _text(expression: object) -> str:
    return "" if expression is None else str(expression)
