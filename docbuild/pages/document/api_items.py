"""The view `items`, as ManagedReference has it: a subject, its members, and names for other uids."""

import posixpath
import re
from typing import Any

from msgspec.structs import replace

from docbuild.formats.pointer import list_at, text_at
from docbuild.links.uids import Definition, Uid, anchor_of
from docbuild.links.urls import with_extension
from docbuild.pages.document.api_references import Item, Names
from docbuild.pages.model import Page, Part, Summary, summary_of
from docbuild.pages.overlays.source_map import SourceMap
from docbuild.project.discovery import Source
from docbuild.schema.model import Type

_CONTEXT = ("uid", "name", "type", "namespace", "package", "assemblies", "langs")


def arrange_items(source: Source, page: Page, summary: Summary, root: Type, origins: SourceMap) -> None:
    """Give the page its view, its uids DocFX's anchors, and its members their own pages if the file asks."""
    items = [each for each in list_at(page.model, "items") if isinstance(each, dict)]
    if not items:
        return
    subject, kind = items[0], root.member("items").member(0)
    names = Names(page.model, kind, text_at(subject, "langs", 0))
    # `references` is the bulk of a file, and the theme has what it needs in the view.
    unused = ("references",) if all(each.built_in for each in page.templates) else ()
    page.model = {key: value for key, value in page.model.items() if key not in unused} | {"items": items}
    summary.described = names.external()
    own = {text_at(each, "uid") for each in items}
    children = {each for each in list_at(subject, "children") if type(each) is str}
    children = set() if subject.get("type") == "Namespace" else children
    summary.anchored = sorted(children - own)
    summary.definitions = [
        _with(
            each,
            anchor=anchor_of(each.target.uid) if each.target.uid in children else "",
            # No other page shows the summary of a member.
            private=each.target.private if each.target.uid == subject.get("uid") else {},
        )
        for each in summary.definitions
    ]
    groups: dict[str, list[Item]] = {}
    for item in items[1:]:
        groups.setdefault(text_at(item, "overload") or text_at(item, "uid"), []).append(item)
    for uid in (each for each in groups if each and each not in own):
        target = Uid(uid, names.exported(uid) | {"isSpec": "True"}, source.path, anchor_of(uid))
        summary.definitions.append(Definition(target, origins.place(("items", 0, "uid"))))
    is_separate = text_at(page.model, "memberLayout").lower() == "separatepages"
    if is_separate and subject.get("type") not in ("Enum", "Namespace") and "" not in groups:
        _split(source, page, summary, groups, names)
    else:
        page.view = {"links": names.links(items), "separate": False}


def _with(definition: Definition, **changes: Any) -> Definition:
    return replace(definition, target=replace(definition.target, **changes))


def _split(source: Source, page: Page, summary: Summary, groups: dict[str, list[Item]], names: Names) -> None:
    subject = page.model["items"][0]
    context = {key: subject[key] for key in _CONTEXT if key in subject}
    left = {each.target.uid: each for each in summary.definitions}
    listed, taken = [], {posixpath.basename(with_extension(source.dest, ""))[:-1].lower()}
    for uid, members in groups.items():
        name = base = re.sub(r"[^A-Za-z0-9_.!()-]", "-", uid.removesuffix("*"))[:200]
        while name.lower() in taken:
            name = f"{base}_{len(taken)}" if name == base else f"{name}_"
        taken.add(name.lower())
        part = Source(
            f"{source.path}#{name}", posixpath.join(posixpath.dirname(source.dest), f"{name}.yml"), source.group
        )
        label = text_at(names.exported(uid), "name") or text_at(members[0], "name") or uid
        title = f"{text_at(subject, 'name')}.{label}"
        view = {"links": names.links([context, *members]), "member": label}
        own_page = Page(page.kind, title, page.model | {"items": [context, *members]}, page.templates, view=view)
        own = replace(summary_of(own_page, part.dest), part_of=source.path)
        for each in filter(None, (left.pop(each, None) for each in (uid, *(text_at(m, "uid") for m in members)))):
            anchor = "" if each.target.uid == uid else anchor_of(each.target.uid)
            own.definitions.append(_with(each, source=part.path, anchor=anchor))
        page.parts.append(Part(part, own_page, own))
        listed.append({"name": label, "uid": uid, "type": text_at(members[0], "type"), "source": part.path})
    summary.definitions = [
        _with(each, private=each.target.private | {"memberPages": listed}) for each in left.values()
    ]
    page.view = {"links": names.links([subject]), "separate": True}
