"""The uids of a document, each with its `xrefProperties`."""

from collections.abc import Iterable, Mapping
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.formats.pointer import ValuePath, list_at, text_at, value_at
from docbuild.links.uids import Definition, Uid, anchor_of
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.schema.model import DEFAULT_XREF_PROPERTIES, Type
from docbuild.schema.walk import has_a_uid, objects


def collect_uids(
    model: dict[str, Any],
    root: Type,
    source: str,
    origins: SourceMap,
    anchors: Mapping[ValuePath, str],
    report: FindingSink,
) -> tuple[list[Definition], list[Uid]]:
    """Those that the document defines, and those that it only describes."""
    definitions, described = [], []
    for value, kind, path in objects(model, root, has_a_uid):
        uid = value.get("uid")
        if not isinstance(uid, str):
            continue
        if kind.defines_uid and not uid:
            report(codes.EMPTY_UID.at(origins.place((*path, "uid")), "this uid is empty, so it defines nothing"))
        elif kind.defines_uid:
            anchor = anchors.get(path) or (anchor_of(uid) if kind.extensions.get("x-anchor") else "")
            private = _chosen(value, [str(each) for each in list_at(kind.extensions, "x-siteProperties")])
            target = Uid(str(uid), _exported(value, kind), source, anchor, private)
            definitions.append(Definition(target, origins.place((*path, "uid"))))
        elif uid and kind.xref_properties is not None:
            described.append(Uid(str(uid), _exported(value, kind)))
    return definitions, described


def listed_uids(model: dict[str, Any], root: Type) -> dict[str, str]:
    """For each uid in a list with `x-lists`, the uid of the object that has the list."""
    return {
        listed: str(value["uid"])
        for value, kind, _ in objects(model, root, _lists_uids)
        for key, member in kind.properties.items()
        if member.extensions.get("x-lists") and value.get("uid")
        for listed in list_at(value, key)
        if type(listed) is str
    }


def _lists_uids(kind: Type) -> bool:
    return bool(kind.extensions.get("x-lists"))


def _exported(value: dict[str, Any], kind: Type) -> dict[str, Any]:
    exported = _chosen(value, DEFAULT_XREF_PROPERTIES if kind.xref_properties is None else kind.xref_properties)
    name = value.get(text_at(kind.extensions, "x-name"))
    return {"name": name} | exported if name else exported


def _chosen(value: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    found = ((name, value[name] if name in value else _below(value, name)) for name in names if name != "uid")
    return {name: member for name, member in found if member is not None}


def _below(value: dict[str, Any], path: str) -> Any:
    return value_at(value, path.split("/")) if "/" in path else None
