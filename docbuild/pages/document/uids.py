"""Collect the uids of a document, each with its `xrefProperties`."""

from collections.abc import Iterable, Mapping
from typing import Any

from msgspec.structs import replace

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink
from docbuild.formats.pointer import ValuePath, list_at, text_at, value_at
from docbuild.links.uids import Definition, Uid, anchor_of
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.schema.model import DEFAULT_XREF_PROPERTIES, Type
from docbuild.schema.walk import aliases_of, has_a_uid, objects


def collect_uids(
    model: dict[str, Any],
    root: Type,
    source: str,
    source_map: SourceMap,
    anchors: Mapping[ValuePath, str],
    report: FindingSink,
) -> tuple[list[Definition], list[Uid]]:
    """Return the uids that the document defines, and those that it only describes."""
    definitions = []
    described = []
    for value, schema_type, path in objects(model, root, has_a_uid):
        uid = value.get("uid")
        if not isinstance(uid, str):
            continue
        if not schema_type.defines_uid:
            if uid and schema_type.xref_properties is not None:
                described.append(Uid(str(uid), _xref_properties(value, schema_type)))
            continue
        location = source_map.place((*path, "uid"))
        if not uid:
            report(codes.EMPTY_UID.at(location, "this uid is empty, so it defines nothing"))
            continue
        anchor = anchors.get(path, "")
        if not anchor and schema_type.extensions.get("x-anchor"):
            anchor = anchor_of(uid)
        site_properties = _pick(value, map(str, list_at(schema_type.extensions, "x-siteProperties")))
        target = Uid(str(uid), _xref_properties(value, schema_type), source, anchor, site_properties)
        definitions.append(Definition(target, location))
        for alias in aliases_of(value, schema_type):
            definitions.append(Definition(replace(target, uid=alias), location))
    return definitions, described


def listed_uids(model: dict[str, Any], root: Type) -> dict[str, str]:
    """Map each uid in a list marked `x-lists` to the uid of the object that has the list."""
    owners = {}
    for value, schema_type, _ in objects(model, root, _lists_uids):
        if not value.get("uid"):
            continue
        for key, member_type in schema_type.properties.items():
            if not _lists_uids(member_type):
                continue
            for listed in list_at(value, key):
                if type(listed) is str:
                    owners[listed] = str(value["uid"])
    return owners


def _lists_uids(schema_type: Type) -> bool:
    return bool(schema_type.extensions.get("x-lists"))


def _xref_properties(value: dict[str, Any], schema_type: Type) -> dict[str, Any]:
    """Return the properties of an object that go into the xref map."""
    names = schema_type.xref_properties
    properties = _pick(value, DEFAULT_XREF_PROPERTIES if names is None else names)
    name = value.get(text_at(schema_type.extensions, "x-name"))
    if name:
        return {"name": name} | properties
    return properties


def _pick(value: dict[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Return the named properties that have a value. A name such as `a/b` reaches into nested objects."""
    picked = {}
    for name in names:
        member = value.get(name)
        if "/" in name and name not in value:
            member = value_at(value, name.split("/"))
        if member is not None and name != "uid":
            picked[name] = member
    return picked
