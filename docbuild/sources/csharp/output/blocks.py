"""Lay a page out as a list of blocks, which is what the formats `apiPage` and `markdown` hold."""

import re
from collections.abc import Iterator
from html import escape
from typing import Any
from urllib.parse import quote, unquote_plus

from docbuild.links.uids import anchor_of
from docbuild.sources.csharp.output.pages import ApiPage
from docbuild.sources.csharp.output.prose import Item

Block = dict[str, Any]
# Text with links: each piece has a `text`, and may have a `url`.
Span = list[dict[str, str]]

PLURALS = {
    "Namespace": "Namespaces", "Class": "Classes", "Struct": "Structs", "Interface": "Interfaces", "Enum": "Enums",
    "Delegate": "Delegates", "Constructor": "Constructors", "Field": "Fields", "Property": "Properties",
    "Method": "Methods", "Event": "Events", "Operator": "Operators",
}  # fmt: skip
_LISTS = {
    "derivedClasses": "Derived",
    "implements": "Implements",
    "inheritedMembers": "Inherited Members",
    "extensionMethods": "Extension Methods",
}
_RESULT_HEADINGS = {"Property": "Property Value", "Field": "Field Value", "Event": "Event Type"}
_XREF = re.compile(r'<xref href="([^"?]*)(?:\?text=([^"]*))?"[^>]*></xref>')


class BlockLayout:
    """Lays out the pages of one entry. A namespace must come after its types, whose summaries it shows."""

    def __init__(self, extension: str) -> None:
        """`extension` is that of the files. A link in Markdown names a file, and a `url` in YAML names a page."""
        self._extension = extension
        self._references: dict[str, Item] = {}
        # The kind and the summary of each type so far.
        self._types: dict[str, tuple[str, str]] = {}

    def blocks(self, page: ApiPage) -> list[Block]:
        self._references = page.references
        subject, *members = page.items
        blocks = [_heading("api1", title_of(page), subject)]
        if subject["type"] == "Namespace":
            return [*blocks, *self._namespace(subject)]
        self._types[subject["uid"]] = subject["type"], self._prose(subject.get("summary", ""))
        facts = [{"name": "Namespace", "value": self._span(subject["namespace"])}]
        if "assemblies" in subject:
            facts.append({"name": "Assembly", "value": [{"text": f"{subject['assemblies'][0]}.dll"}]})
        blocks += [{"facts": facts}, *self._item(subject)]
        order = {uid: position for position, uid in enumerate(subject["children"])}
        members.sort(key=lambda member: order[member["uid"]])
        for kind, plural in PLURALS.items():
            of_kind = [member for member in members if member["type"] == kind]
            if of_kind:
                blocks.append({"h2": plural})
            for member in of_kind:
                blocks += [_heading("api3", member["name"], member), *self._item(member)]
        return blocks

    def _namespace(self, namespace: Item) -> Iterator[Block]:
        by_kind: dict[str, list[Block]] = {kind: [] for kind in PLURALS}
        for uid in namespace["children"]:
            kind, summary = self._types.get(uid, ("Namespace", ""))
            reference = self._references[uid]
            by_kind[kind].append({"type": [self._piece(reference)], "description": summary})
        for kind, entries in by_kind.items():
            if entries:
                yield from ({"h3": PLURALS[kind]}, {"parameters": entries})

    def _item(self, item: Item) -> Iterator[Block]:
        syntax = item["syntax"]
        if item.get("summary"):
            yield {"markdown": self._prose(item["summary"])}
        yield {"code": syntax["content"]}
        described = {
            "Parameters": syntax.get("parameters"),
            _RESULT_HEADINGS.get(item["type"], "Returns"): [syntax["return"]] if "return" in syntax else [],
            "Type Parameters": syntax.get("typeParameters"),
            "Exceptions": item.get("exceptions"),
        }
        for heading, entries in described.items():
            if entries:
                yield from ({"h4": heading}, {"parameters": list(map(self._described, entries))})
        if "inheritance" in item:
            line = [*map(self._span, item["inheritance"]), [{"text": item["name"]}]]
            yield from ({"h4": "Inheritance"}, {"inheritance": line})
        for key, heading in _LISTS.items():
            if key in item:
                yield from ({"h4": heading}, {"list": list(map(self._span, item[key]))})
        for heading, text in (("Examples", "\n\n".join(item["example"])), ("Remarks", item.get("remarks"))):
            if text:
                yield from ({"h4": heading}, {"markdown": self._prose(text)})
        if "seealso" in item:
            yield from ({"h4": "See Also"}, {"list": list(map(self._see_also, item["seealso"]))})

    def _described(self, entry: Item) -> Block:
        block: Block = {"name": entry["id"]} if "id" in entry else {}
        if "type" in entry:
            block["type"] = self._span(entry["type"])
        if entry.get("description"):
            block["description"] = self._prose(entry["description"])
        return block

    def _see_also(self, link: Item) -> Span:
        if link.get("linkType") == "HRef":
            return [{"text": link["altText"], "url": link["linkId"]}]
        return self._span(link["linkId"])

    def _span(self, uid: str) -> Span:
        reference = self._references.get(uid, {"name": uid})
        return list(map(self._piece, reference.get("spec.csharp", [reference])))

    def _piece(self, reference: Item, *, in_prose: bool = False) -> dict[str, str]:
        if "href" not in reference:
            return {"text": reference["name"]}
        url = reference["href"]
        if not reference.get("isExternal") and (in_prose or self._extension == ".md"):
            url = re.sub(r"\.html(?=#|\Z)", self._extension, url)
        return {"text": reference["name"], "url": url}

    def _prose(self, markdown: str) -> str:
        """Turn cross references into plain links, since pages of these formats define no uids."""

        def link(xref: re.Match[str]) -> str:
            piece = self._piece(self._references[unquote_plus(xref[1])], in_prose=True)
            text = escape(unquote_plus(xref[2] or "") or piece["text"])
            return f'<a href="{escape(piece["url"])}">{text}</a>' if "url" in piece else f"<code>{text}</code>"

        return _XREF.sub(
            lambda xref: link(xref) if unquote_plus(xref[1]) in self._references else xref[0], markdown
        )


def title_of(page: ApiPage) -> str:
    subject = page.items[0]
    return f"{subject['type']} {subject['name']}"


def _heading(level: str, text: str, item: Item) -> Block:
    block: Block = {level: text, "id": anchor_of(item["uid"])}
    remote = item.get("source", {}).get("remote")
    if remote and remote["repo"].startswith("https://github.com/"):
        line = item["source"]["startLine"] + 1
        block["src"] = f"{remote['repo']}/blob/{remote['branch']}/{quote(remote['path'])}#L{line}"
    return block | {"metadata": {"uid": item["uid"], "commentId": item["commentId"]}}
