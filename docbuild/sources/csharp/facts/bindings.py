"""Read types from the `bindings.json` files of the @tsonic packages, for `make_table`.

Those files drop some type arguments. A member whose parameters cannot be told exactly is left out.
"""

import json
import re
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

from docbuild.sources.csharp.syntax.model import (
    CONSTRUCTOR,
    INDEXER,
    Declaration,
    Expression,
    Kind,
    NameSyntax,
    Parameter,
    TypeParameter,
    TypeSyntax,
)
from docbuild.sources.csharp.syntax.tree import parse_type

Record = dict[str, Any]

_ASSEMBLY = re.compile(r",\s*[\w.]+,\s*Version=[\d.]+,\s*Culture=\w+,\s*PublicKeyToken=\w+")
_NAME = re.compile(r"([A-Za-z_][\w.+`]*)(\[\[)?")
_ENUM = re.compile(r"^export enum (\w+) \{(.*?)\}", re.M | re.S)
_IMPLIED_BASES = ("System.Object", "System.ValueType", "System.Enum", "System.MulticastDelegate")
_MEMBER_KINDS = {
    "constructors": Kind.CONSTRUCTOR,
    "fields": Kind.FIELD,
    "properties": Kind.PROPERTY,
    "events": Kind.EVENT,
    "methods": Kind.METHOD,
}
# The table needs no type of a result, but its syntax needs something there.
_ANY_TYPE = NameSyntax("object")


class _InexactError(Exception):
    """A type's name has lost its arguments, or could be one of several."""


class Bindings:
    """The types of all packages, which refer to one another."""

    def __init__(self, packages: list[Path]) -> None:
        self._records: dict[Path, list[Record]] = defaultdict(list)
        self._by_name: dict[str, Record] = {}
        self._by_short_name: dict[str, list[str]] = defaultdict(list)
        for package in packages:
            for file in sorted(package.glob("*/bindings.json")):
                enums = dict(_ENUM.findall((file.parent / "internal/index.d.ts").read_text("utf-8")))
                for record in json.loads(file.read_text("utf-8"))["targetSurface"]["types"]:
                    name = record["targetName"]
                    record["values"] = enums.get(re.sub(r"[+`]", "_", name.rpartition(".")[2]), "")
                    self._records[package].append(record)
                    if self._by_name.setdefault(name, record) is record:
                        self._by_short_name[re.split(r"[.+]", name)[-1]].append(name)

    def types_of(self, package: Path) -> dict[tuple[str, str, int], Declaration]:
        """Return a package's top-level types, by namespace, name and number of type parameters."""
        types = {}
        declarations: dict[str, Declaration] = {}
        for record in sorted(self._records[package], key=lambda record: record["targetName"]):
            outer, _, _ = record["targetName"].rpartition("+")
            declaration = self._declaration(record)
            if not declaration.name.isidentifier():
                continue
            declarations[record["targetName"]] = declaration
            if not outer:
                namespace = record["targetName"].rpartition(".")[0]
                types[namespace, declaration.name, len(declaration.type_parameters)] = declaration
            elif outer in declarations:
                declarations[outer].members.append(declaration)
        return types

    def _declaration(self, record: Record) -> Declaration:
        name, _, arity = re.split(r"[.+]", record["targetName"])[-1].partition("`")
        kind = Kind.CLASS if record["kind"] == "StaticNamespace" else Kind(record["kind"])
        declaration = Declaration(kind, name, 0, ("public",))
        if arity:
            declaration.type_parameters = tuple(map(TypeParameter, record["typeParameters"][-int(arity) :]))
        if kind is Kind.ENUM:
            for member, value in re.findall(r"(\w+) = (-?\d+)", record["values"]):
                declaration.members.append(Declaration(Kind.FIELD, member, 0, value=Expression("integer", value)))
        elif kind is not Kind.DELEGATE:
            declaration.bases = self._bases(record)
            for key, member_kind in _MEMBER_KINDS.items():
                for member in record.get(key, []):
                    if _is_own(member, record):
                        with suppress(_InexactError):
                            declaration.members.append(self._member(member, member_kind, record))
        return declaration

    def _bases(self, record: Record) -> tuple[TypeSyntax, ...]:
        base = record.get("baseType")
        base_record = self._by_name.get(base["targetName"], {}) if base else {}
        inherited = {interface["targetName"] for interface in base_record.get("interfaces", [])}
        references = [base] if base and base["targetName"] not in _IMPLIED_BASES else []
        interfaces = [entry for entry in record.get("interfaces", []) if entry["targetName"] not in inherited]
        if record["targetName"].startswith("System."):
            # The reference assemblies of the runtime, which a compiler sees, list them in this order.
            interfaces.sort(key=lambda interface: interface["targetName"])
        bases = []
        for reference in references + interfaces:
            arguments = ",".join(reference.get("typeArguments", []))
            with suppress(_InexactError):
                bases.append(
                    self._type(reference["targetName"] + (f"[[{arguments}]]" if arguments else ""), record)
                )
        return tuple(bases)

    def _member(self, member: Record, kind: Kind, owner: Record) -> Declaration:
        name = CONSTRUCTOR if kind is Kind.CONSTRUCTOR else member["targetName"]
        if member.get("arity", 0) > 1 or name.startswith("op_") or not name.removeprefix("#").isidentifier():
            raise _InexactError
        flags = {"isStatic": "static", "isOverride": "override"}
        modifiers = ["public" if member["visibility"] == "Public" else "protected"]
        modifiers += [modifier for flag, modifier in flags.items() if member.get(flag)]
        declaration = Declaration(kind, name, 0, tuple(modifiers), type=_ANY_TYPE)
        if member.get("arity"):
            # Its type parameter is the one name in its signature that is no type's.
            names = re.findall(r"(?<![\w.])T(?:[A-Z]\w*)?(?![\w.])", member["canonicalSignature"])
            known = owner.get("typeParameters", [])
            parameter = next((name for name in names if name not in known), "T")
            declaration.type_parameters = (TypeParameter(parameter),)
            owner = owner | {"typeParameters": [*known, parameter]}
        if member.get("isIndexer"):
            declaration.name = INDEXER
        if member.get("isIndexer") or kind in (Kind.METHOD, Kind.CONSTRUCTOR):
            listed = _ASSEMBLY.sub("", member["canonicalSignature"]).rpartition(":")[0][1:-1]
            declaration.parameters = tuple(self._parameter(text, owner) for text in _split_parameters(listed))
        return declaration

    def _parameter(self, text: str, owner: Record) -> Parameter:
        return Parameter("_", self._type(text.removesuffix("&"), owner), ("ref",) if text.endswith("&") else ())

    def _type(self, text: str, owner: Record) -> TypeSyntax:
        def in_csharp(found: re.Match[str]) -> str:
            if found[1] in owner.get("typeParameters", []):
                return found[1]
            name = self._full_name(re.sub(r"_(\d+)$", r"`\1", found[1]), owner)
            if ("`" in name) != bool(found[2]) or "`" in name.rpartition("+")[0]:
                raise _InexactError
            return name.partition("`")[0].replace("+", ".") + ("<" if found[2] else "")

        text = _NAME.sub(in_csharp, _ASSEMBLY.sub("", text).replace("],[", ","))
        syntax = parse_type(re.sub(r"(?<!\[)\]\]", ">", text))
        if syntax is None:
            raise _InexactError
        return syntax

    def _full_name(self, name: str, owner: Record) -> str:
        for candidate in (name, f"{owner['targetName'].rpartition('.')[0]}.{name}", f"System.{name}"):
            if candidate in self._by_name:
                return candidate
        if len(self._by_short_name[name]) != 1:
            raise _InexactError
        return self._by_short_name[name][0]


def _is_own(member: Record, owner: Record) -> bool:
    """Tell whether the type itself declares a member, since the files also list those that it inherits."""
    is_visible = member["visibility"] in ("Public", "Protected", "ProtectedInternal")
    is_original = member.get("provenance", "Original") == "Original"
    return is_visible and is_original and member["ownerQualifiedName"] == owner["targetName"]


def _split_parameters(text: str) -> list[str]:
    parameters = [""]
    for piece in text.split(","):
        parameters[-1] += piece
        if parameters[-1].count("[") > parameters[-1].count("]"):
            parameters[-1] += ","
        else:
            parameters.append("")
    return [parameter for parameter in parameters if parameter]
