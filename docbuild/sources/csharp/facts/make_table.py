"""Make `base_library.tsv.gz`. README.md says how to get the two sources.

python -m docbuild.sources.csharp.facts.make_table STANDARD_REF RUNTIME_PACKAGE OTHER_PACKAGE...
"""

import gzip
import sys
from pathlib import Path

from docbuild.sources.csharp.facts.bindings import Bindings
from docbuild.sources.csharp.facts.table import TABLE_FILE
from docbuild.sources.csharp.syntax.model import (
    CONSTRUCTOR,
    FINALIZER,
    INDEXER,
    TYPE_KINDS,
    Declaration,
    Kind,
    Parameter,
    written,
)
from docbuild.sources.csharp.syntax.operators import CONVERSIONS, operator_text
from docbuild.sources.csharp.syntax.reader import read_source

# A type by its namespace, name and number of type parameters.
Types = dict[tuple[str, str, int], Declaration]

# A compiler meets the members of a library in this order, with the methods after the fields.
_METADATA_ORDER = {Kind.FIELD: 0, Kind.PROPERTY: 2, Kind.EVENT: 3}
_KEPT_MODIFIERS = ("public", "protected", "static", "const", "override", "abstract", "virtual", "sealed")


def main(standard_folder: str, runtime_package: str, *other_packages: str) -> None:
    bindings = Bindings([Path(package) for package in (runtime_package, *other_packages)])
    types = _read_standard(Path(standard_folder))
    for key, declaration in bindings.types_of(Path(runtime_package)).items():
        _add_new_members(types.setdefault(key, declaration), declaration)
    in_runtime = set(types)
    for package in other_packages:
        types = bindings.types_of(Path(package)) | types

    rows = []
    for key, declaration in sorted(types.items()):
        library = "runtime" if key in in_runtime else "package"
        rows.append("\t".join([*map(str, key), declaration.kind, library, _signature(declaration, None)]) + "\n")
    TABLE_FILE.write_bytes(gzip.compress("".join(rows).encode(), mtime=0))
    print(f"{len(rows):,} types, {TABLE_FILE.stat().st_size:,} bytes")


def _read_standard(folder: Path) -> Types:
    types: Types = {}
    for file in sorted(folder.glob("*.cs")):
        for block in read_source(file.read_text("utf-8-sig"), []).root.blocks:
            for declaration in block.types:
                if _is_visible(declaration):
                    types[block.name, declaration.name, len(declaration.type_parameters)] = declaration
    return types


def _add_new_members(old: Declaration, new: Declaration) -> None:
    """Add what .NET has gained since .NET Standard 2.1, as far as a name and a parameter count tell it apart."""
    known = {(member.name, len(member.parameters or ())) for member in old.members}
    old.members += [member for member in new.members if (member.name, len(member.parameters or ())) not in known]


def _is_visible(declaration: Declaration) -> bool:
    return "public" in declaration.modifiers or "protected" in declaration.modifiers


def _signature(declaration: Declaration, owner: Declaration | None) -> str:
    """Write the facts of a declaration as one line of C#."""
    words = [modifier for modifier in declaration.modifiers if modifier in _KEPT_MODIFIERS]
    for attribute in declaration.attributes:
        if attribute.name.name == "FlagsAttribute":
            words.insert(0, "[System.Flags]")
        elif attribute.name.name == "EditorBrowsableAttribute" and "Never" in attribute.arguments[0].value.text:
            words.insert(
                0, "[System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]"
            )
    if declaration.kind in TYPE_KINDS:
        words.append(_type_signature(declaration))
    elif owner:
        words.append(_member_signature(declaration, owner))
    return " ".join(words)


def _type_signature(declaration: Declaration) -> str:
    name = _generic_name(declaration)
    if declaration.kind is Kind.DELEGATE:
        return f"delegate void {name}();"
    if declaration.kind is Kind.ENUM:
        members = [f"{member.name}={member.value.text}," for member in declaration.members if member.value]
    else:
        is_interface = declaration.kind is Kind.INTERFACE
        visible = [member for member in declaration.members if is_interface or _is_visible(member)]
        visible.sort(key=lambda member: _METADATA_ORDER.get(member.kind, 1))
        members = [_signature(member, declaration) for member in visible if member.name != FINALIZER]
    bases = ":" + ",".join(map(written, declaration.bases)) if declaration.bases else ""
    return f"{declaration.kind.lower()} {name}{bases}{{{''.join(members)}}}"


def _member_signature(member: Declaration, owner: Declaration) -> str:
    result = written(member.type) if member.type else ""
    # Only the arguments of an attribute are matched by name, or filled in.
    in_full = member.name == CONSTRUCTOR and owner.name.endswith("Attribute")
    parameters = ",".join(_parameter(parameter, in_full) for parameter in member.parameters or ())
    match member.kind:
        case Kind.CONSTRUCTOR:
            return f"{owner.name}({parameters});"
        case Kind.OPERATOR if member.name in CONVERSIONS:
            return f"{operator_text(member.name)} {result}({parameters});"
        case Kind.OPERATOR:
            return f"{result} {operator_text(member.name)}({parameters});"
        case Kind.METHOD:
            return f"{result} {_generic_name(member)}({parameters});"
        case Kind.PROPERTY if member.name == INDEXER:
            return f"{result} this[{parameters}]{{get;}}"
        case Kind.PROPERTY:
            return f"{result} {member.name}{{get;}}"
        case Kind.EVENT:
            return f"event {result} {member.name};"
    return f"{result} {member.name}={member.value.text};" if member.value else f"{result} {member.name};"


def _generic_name(declaration: Declaration) -> str:
    names = [f"{parameter.variance} {parameter.name}".strip() for parameter in declaration.type_parameters]
    return f"{declaration.name}<{','.join(names)}>" if names else declaration.name


def _parameter(parameter: Parameter, in_full: bool) -> str:
    words = [modifier for modifier in parameter.modifiers if modifier != "this"]
    words += [written(parameter.type), f"@{parameter.name}" if in_full else "_"]
    if in_full and parameter.default:
        words.append(f"={parameter.default.text}")
    return " ".join(words)


if __name__ == "__main__":
    main(*sys.argv[1:])
