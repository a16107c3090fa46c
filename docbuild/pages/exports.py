"""The uids of a document, each with its `xrefProperties`."""

from collections.abc import Mapping
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Report
from docbuild.formats.pointer import ValuePath, value_at
from docbuild.links.uids import Definition, Uid
from docbuild.pages.origins import Origins
from docbuild.schema.model import DEFAULT_XREF_PROPERTIES, Type
from docbuild.schema.walk import objects


def collect_uids(
    model: dict[str, Any],
    root: Type,
    source: str,
    origins: Origins,
    anchors: Mapping[ValuePath, str],
    report: Report,
) -> tuple[list[Definition], list[Uid]]:
    """Those that the document defines, and those that it only describes."""
    definitions, described = [], []
    for value, kind, path in objects(model, root):
        uid = value.get("uid")
        if not isinstance(uid, str):
            continue
        if kind.defines_uid and not uid:
            report(codes.EMPTY_UID.at(origins.place((*path, "uid")), "this uid is empty, so it defines nothing"))
        elif kind.defines_uid:
            target = Uid(str(uid), _exported(value, kind), source, anchors.get(path, ""))
            definitions.append(Definition(target, origins.place((*path, "uid"))))
        elif uid and kind.xref_properties is not None:
            described.append(Uid(str(uid), _exported(value, kind)))
    return definitions, described


def _exported(value: dict[str, Any], kind: Type) -> dict[str, Any]:
    names = DEFAULT_XREF_PROPERTIES if kind.xref_properties is None else kind.xref_properties
    found = ((name, value.get(name, value_at(value, name.split("/")))) for name in names if name != "uid")
    return {name: member for name, member in found if member is not None}
