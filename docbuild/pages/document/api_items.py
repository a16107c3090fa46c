"""Arrange a document with `x-view: items`, as ManagedReference is: a subject, followed by its members."""

import posixpath
import re
from typing import Any, TypedDict

from msgspec.structs import replace

from docbuild.formats.pointer import list_at, text_at
from docbuild.links.uids import Definition, Uid, anchor_of
from docbuild.links.urls import with_extension
from docbuild.pages.document.api_references import ApiItem, ApiReferences
from docbuild.pages.model import Page, Part, Summary, summary_of
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.project.discovery import Source
from docbuild.schema.model import Type

# What a member's own page keeps of the type that it belongs to.
_SUBJECT_KEYS_ON_MEMBER_PAGES = ("uid", "name", "type", "namespace", "package", "assemblies", "langs")
_MAX_FILE_STEM = 200

# The members of a type by their `overload`, or by their own uid if they have none.
_OverloadGroups = dict[str, list[ApiItem]]


class MemberPage(TypedDict):
    """An entry of a type's private property `memberPages`, from which the TOC lists the pages of its members."""

    name: str
    uid: str
    type: str
    source: str


def arrange_items(source: Source, page: Page, summary: Summary, root: Type, source_map: SourceMap) -> None:
    """Give the page its view, its uids DocFX's anchors, and its members their own pages if the file asks."""
    items = [item for item in list_at(page.model, "items") if isinstance(item, dict)]
    if not items:
        return
    subject = items[0]
    references = ApiReferences(page.model, root.member("items").member(0), text_at(subject, "langs", 0))
    page.model = page.model | {"items": items}
    if all(template.built_in for template in page.templates):
        # `references` is the bulk of a file, and the theme has what it needs of them in the view.
        page.model.pop("references", None)
    summary.described = references.external_uids()

    own_uids = {text_at(item, "uid") for item in items}
    _anchor_members(summary, subject, own_uids)
    groups = _group_overloads(items[1:])
    for uid in groups:
        if uid and uid not in own_uids:
            overload = Uid(uid, references.xref_properties(uid) | {"isSpec": "True"}, source.path, anchor_of(uid))
            summary.definitions.append(Definition(overload, source_map.place(("items", 0, "uid"))))

    wants_member_pages = text_at(page.model, "memberLayout").lower() == "separatepages"
    if wants_member_pages and subject.get("type") not in ("Enum", "Namespace") and "" not in groups:
        _split_off_members(source, page, summary, groups, references)
        page.view = _view_of([subject], references) | {"separate": True}
    else:
        page.view = _view_of(items, references) | {"separate": False}


def _view_of(items: list[ApiItem], references: ApiReferences) -> dict[str, Any]:
    return {"links": references.links(items), "types": references.type_links(items)}


def _anchor_members(summary: Summary, subject: ApiItem, own_uids: set[str]) -> None:
    """Give an anchor to each child of a type. The children of a namespace are pages, and need none."""
    children = set()
    if subject.get("type") != "Namespace":
        children = {child for child in list_at(subject, "children") if type(child) is str}
    summary.anchored = sorted(children - own_uids)
    definitions = []
    for definition in summary.definitions:
        uid = definition.target.uid
        anchor = anchor_of(uid) if uid in children else ""
        # No other page shows the summary of a member, so the index need not hold it.
        private = definition.target.private if uid == subject.get("uid") else {}
        definitions.append(_with_target(definition, anchor=anchor, private=private))
    summary.definitions = definitions


def _group_overloads(members: list[ApiItem]) -> _OverloadGroups:
    groups: _OverloadGroups = {}
    for member in members:
        groups.setdefault(text_at(member, "overload") or text_at(member, "uid"), []).append(member)
    return groups


def _with_target(definition: Definition, **changes: Any) -> Definition:
    return replace(definition, target=replace(definition.target, **changes))


def _split_off_members(
    source: Source, page: Page, summary: Summary, groups: _OverloadGroups, references: ApiReferences
) -> None:
    """Make a page for each group of overloads, and move the group's uids there."""
    remaining = {definition.target.uid: definition for definition in summary.definitions}
    type_stem = posixpath.basename(with_extension(source.dest, "")).removesuffix(".")
    taken_stems = {type_stem.lower()}
    member_pages = []
    for uid, members in groups.items():
        stem = _unique_stem(uid, taken_stems)
        dest = posixpath.join(posixpath.dirname(source.dest), f"{stem}.yml")
        part_source = Source(f"{source.path}#{stem}", dest, source.group)
        name = text_at(references.xref_properties(uid), "name") or text_at(members[0], "name") or uid
        part_page = _member_page(page, name, members, references)
        part_summary = replace(summary_of(part_page, dest), part_of=source.path)
        for moved_uid in [uid, *(text_at(member, "uid") for member in members)]:
            definition = remaining.pop(moved_uid, None)
            if definition:
                anchor = "" if moved_uid == uid else anchor_of(moved_uid)
                part_summary.definitions.append(_with_target(definition, source=part_source.path, anchor=anchor))
        page.parts.append(Part(part_source, part_page, part_summary))
        member_pages.append(
            MemberPage(name=name, uid=uid, type=text_at(members[0], "type"), source=part_source.path)
        )
    summary.definitions = [
        _with_target(definition, private=definition.target.private | {"memberPages": member_pages})
        for definition in remaining.values()
    ]


def _unique_stem(uid: str, taken_stems: set[str]) -> str:
    """Choose the file name of a member's page, which differs from those taken by more than letter case."""
    stem = re.sub(r"[^A-Za-z0-9_.!()-]", "-", uid.removesuffix("*"))[:_MAX_FILE_STEM]
    if stem.lower() in taken_stems:
        stem = f"{stem}_{len(taken_stems)}"
    while stem.lower() in taken_stems:
        stem += "_"
    taken_stems.add(stem.lower())
    return stem


def _member_page(type_page: Page, name: str, members: list[ApiItem], references: ApiReferences) -> Page:
    subject = type_page.model["items"][0]
    brief_subject = {key: subject[key] for key in _SUBJECT_KEYS_ON_MEMBER_PAGES if key in subject}
    items = [brief_subject, *members]
    title = f"{text_at(subject, 'name')}.{name}"
    view = _view_of(items, references) | {"member": name}
    return Page(type_page.kind, title, type_page.model | {"items": items}, type_page.templates, view=view)
