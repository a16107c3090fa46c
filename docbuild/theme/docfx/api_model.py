"""The model of an API page in the shape that templates for DocFX's ManagedReference expect.

The subject's properties are at the top, with its members as `children`. A uid is an object with its names, and each
name is a list with a value for each language. Links are `<xref>` elements, which are resolved in the output.
"""

from collections.abc import Callable
from html import escape
from typing import Any

from docbuild.formats.pointer import list_at, text_at
from docbuild.links.uids import anchor_of
from docbuild.links.urls import runs_a_script

Item = dict[str, Any]

_NAMES = ("name", "nameWithType", "fullName")
_ONE_UID = ("parent", "namespace", "overridden", "overload")
_LISTS_OF_UIDS = ("inheritance", "derivedClasses", "implements", "inheritedMembers", "extensionMethods")
# The kinds of member and of type in the order of their sections, each with the section's id.
_SECTIONS = {
    "Constructor": "constructors", "Field": "fields", "Property": "properties",
    "AttachedProperty": "attachedProperties", "Method": "methods", "Event": "events",
    "AttachedEvent": "attachedEvents", "Operator": "operators", "Eii": "eii", "Namespace": "namespaces",
    "Class": "classes", "Struct": "structs", "Interface": "interfaces", "Enum": "enums", "Delegate": "delegates",
}  # fmt: skip
# What a template calls the `return` of a member that is no method.
_VALUE_KEYS = {
    "Field": "fieldValue", "Property": "propertyValue", "AttachedProperty": "propertyValue",
    "Event": "eventType", "AttachedEvent": "eventType",
}  # fmt: skip
# Mustache would look for these in the type, if a member lacked them.
_NEVER_MISSING = (
    "summary", "remarks", "conceptual", "description", "example", "syntax", "seealso", "exceptions", "implements",
    "overridden", "overload", "sourceurl", "docurl",
)  # fmt: skip


def api_model(model: Item, member_name: str, describe: Callable[[str], Item | None]) -> Item:
    """Reshape the model of a ManagedReference page. Its `items` and `references` stay.

    `member_name` is set for the page of one member. `describe` gives what another page says of a uid.
    """
    items = [item for item in list_at(model, "items") if isinstance(item, dict)]
    if not items:
        return model
    shaper = _Shaper(items, list_at(model, "references"))
    subject, *members = items
    is_split = text_at(model, "memberLayout").lower() == "separatepages"
    if member_name:
        uid = text_at(members[0], "overload") or text_at(members[0], "uid")
        subject = subject | {"uid": uid, "name": member_name, "type": members[0].get("type")}
        children = members
    else:
        children = [shaper.child(uid, describe) for uid in list_at(subject, "children") if isinstance(uid, str)]
    shaped_children = [shaper.item(child) for child in children if child.get("type")]
    return model | shaper.item(subject) | {"children": shaped_children, "_splitReference": is_split}


def with_sections(model: Item) -> Item:
    """Group the children by kind and set flags such as `isClass`, as the script of DocFX's theme does."""
    kind = text_at(model, "type")
    by_kind: dict[str, list[Item]] = {}
    for child in list_at(model, "children"):
        by_kind.setdefault("Eii" if child.get("isEii") else text_at(child, "type"), []).append(_for_display(child))
    sections = []
    for section_kind, section_id in _SECTIONS.items():
        if section_kind in by_kind:
            token = "eiisInSubtitle" if section_kind == "Eii" else f"{section_id}InSubtitle"
            # Each section sets every flag, or it would show that of the subject too.
            flags = {f"in{other}": other == section_kind for other in _SECTIONS}
            name = text_at(model, "__global", token) or section_id
            sections.append(flags | {"id": section_id, "_groupName": name, "children": by_kind[section_kind]})
    is_member = kind not in ("Namespace", "Class", "Struct", "Interface", "Enum", "Delegate")
    return _for_display(model) | {
        "children": sections,
        f"in{kind}": kind != "Namespace",
        "isNamespace": kind == "Namespace",
        "isEnum": kind == "Enum",
        "isClass": kind not in ("Namespace", "Enum") and not is_member,
        "isCollection": is_member,
        "yamlmime": "ManagedReference",
        "_disableNextArticle": True,
    }


def _for_display(item: Item) -> Item:
    shown: Item = dict.fromkeys(_NEVER_MISSING, "")
    shown |= {key: value for key, value in item.items() if value is not None}
    shown["id"] = anchor_of(text_at(item, "uid"))
    value_key = _VALUE_KEYS.get(text_at(item, "type"))
    if value_key and isinstance(shown["syntax"], dict):
        shown["syntax"] = shown["syntax"] | {value_key: shown["syntax"].get("return"), "return": ""}
    return shown


class _Shaper:
    """Reshapes the items of one file, with the names that its references give."""

    def __init__(self, items: list[Item], references: list[Any]) -> None:
        self._languages = [str(language) for language in list_at(items[0], "langs")] or ["csharp"]
        self._items = {text_at(item, "uid"): item for item in items}
        self._known = {
            text_at(entry, "uid"): entry for entry in references if isinstance(entry, dict)
        } | self._items

    def child(self, uid: str, describe: Callable[[str], Item | None]) -> Item:
        if uid in self._items:
            return self._items[uid]
        return (describe(uid) or {}) | self._known.get(uid, {})

    def item(self, item: Item) -> Item:
        shaped: Item = item | self._names_of(item) | {"langs": self._languages}
        for key in _ONE_UID:
            if uid := text_at(item, key):
                shaped[key] = self._reference(uid)
        for key in _LISTS_OF_UIDS:
            if uids := [uid for uid in list_at(item, key) if isinstance(uid, str)]:
                shaped[key] = [self._reference(uid) | {"index": index} for index, uid in enumerate(uids)]
        shaped["level"] = len(list_at(item, "inheritance"))
        for derived in list_at(shaped, "derivedClasses"):
            derived["index"] = shaped["level"] + 1
        if isinstance(item.get("syntax"), dict):
            shaped["syntax"] = self._syntax(item["syntax"])
        if "exceptions" in item:
            shaped["exceptions"] = [self._typed(exception) for exception in list_at(item, "exceptions")]
        if "seealso" in item:
            shaped["seealso"] = [self._see_also(link) for link in list_at(item, "seealso")]
        if url := _source_url(item):
            shaped["sourceurl"] = url
        return shaped

    def _syntax(self, syntax: Item) -> Item:
        shaped = syntax | {"content": self._by_language(syntax, "content")}
        for key in ("parameters", "typeParameters"):
            shaped[key] = [self._typed(parameter) for parameter in list_at(syntax, key)]
        if syntax.get("return"):
            shaped["return"] = self._typed(syntax["return"])
        return shaped

    def _typed(self, described: Any) -> Item:
        """Reshape a parameter, a return value or an exception."""
        uid = text_at(described, "type")
        shaped = {"id": text_at(described, "id"), "description": text_at(described, "description")}
        return {**shaped, "type": self._reference(uid) if uid else ""}

    def _see_also(self, link: Any) -> Item:
        target = text_at(link, "linkId")
        if text_at(link, "linkType").lower() != "href":
            return {"linkType": "CRef", "isCref": True, "type": self._reference(target)}
        text = escape(text_at(link, "altText") or target)
        html = text if runs_a_script(target) else f'<a href="{escape(target)}">{text}</a>'
        return {"linkType": "HRef", "url": html}

    def _reference(self, uid: str) -> Item:
        known = self._known.get(uid, {})
        reference = {"uid": uid, "id": anchor_of(uid), "definition": text_at(known, "definition")}
        return reference | self._names_of({"uid": uid, "name": uid} | known)

    def _names_of(self, item: Item) -> Item:
        names = {key: self._by_language(item, key) or self._by_language(item, "name") for key in _NAMES}
        links = [{"lang": language, "value": _linked_name(item, language)} for language in self._languages]
        return names | {"specName": links}

    def _by_language(self, item: Item, key: str) -> list[dict[str, str]]:
        if not text_at(item, key):
            return []
        return [
            {"lang": language, "value": text_at(item, f"{key}.{language}") or text_at(item, key)}
            for language in self._languages
        ]


def _linked_name(item: Item, language: str) -> str:
    """Write a name as HTML. A compound one, such as `List<Crane>`, has a link for each of its pieces."""
    html = []
    for piece in list_at(item, f"spec.{language}") or [item]:
        uid = escape(text_at(piece, "uid"))
        name = escape(text_at(piece, "name"))
        html.append(f'<xref uid="{uid}" text="{name}"/>' if uid else name)
    return "".join(html)


def _source_url(item: Item) -> str:
    """Give the URL of an item's source code, if it is stated or the code is on GitHub."""
    if url := text_at(item, "source", "href"):
        return "" if runs_a_script(url) else url
    repository = text_at(item, "source", "remote", "repo").removesuffix(".git")
    _, host, name = repository.replace(":", "/").partition("github.com/")
    branch = text_at(item, "source", "remote", "branch")
    path = text_at(item, "source", "remote", "path")
    if not (host and branch and path):
        return ""
    first_line = item["source"].get("startLine")
    fragment = f"#L{first_line + 1}" if isinstance(first_line, int) else ""
    return f"https://github.com/{name}/blob/{branch}/{path}{fragment}"
