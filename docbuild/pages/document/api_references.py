"""Read what the `references` of an API file say of the uids that it mentions.

They are nine tenths of a large site's bytes, so the loops here call as little as they can.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from html import escape
from typing import Any

from docbuild.formats.pointer import list_at, text_at, value_at
from docbuild.links.placeholders import Xref, encode_placeholder, strip_markers
from docbuild.links.signature import short_name
from docbuild.links.uids import Uid
from docbuild.pages.document.type_links import links_by_name
from docbuild.schema.model import Type
from docbuild.schema.walk import objects, ways
from docbuild.system.serialization import Html

# An entry of `items` or of `references`.
ApiItem = dict[str, Any]

_XREF_PROPERTIES = ("name", "name.vb", "fullName", "fullName.vb", "nameWithType", "nameWithType.vb", "commentId")
_EXTERNAL_PROPERTIES = ("name", "fullName", "nameWithType", "href")
_EXTERNAL_URL_PREFIXES = ("https://", "http://", "/")


class ApiReferences:
    """The `references` of one API file, which give names and URLs to the uids in its items."""

    def __init__(self, model: dict[str, Any], item_type: Type, language: str) -> None:
        self._item_type = item_type
        # Under this key, a reference has the pieces of a compound name such as `List<Crane>`.
        self._pieces_key = f"spec.{language or 'csharp'}"
        self._by_uid: dict[str, ApiItem] = {}
        for reference in list_at(model, "references"):
            if type(reference) is dict:
                uid = reference.get("uid")
                if uid and isinstance(uid, str):
                    self._by_uid[uid] = reference

    def xref_properties(self, uid: str) -> dict[str, Any]:
        """Return the names that the file gives a uid, for the xref map."""
        reference = self._by_uid.get(uid, {})
        return {key: str(reference[key]) for key in _XREF_PROPERTIES if reference.get(key) is not None}

    def external_uids(self) -> list[Uid]:
        """Return the uids that have a URL on another site, from the references and then from their pieces."""
        candidates = list(self._by_uid.values())
        for reference in self._by_uid.values():
            pieces = reference.get(self._pieces_key)
            if type(pieces) is list:
                candidates += pieces
        with_url: dict[str, ApiItem] = {}
        for candidate in candidates:
            if type(candidate) is not dict:
                continue
            uid = candidate.get("uid")
            if uid and isinstance(uid, str) and uid not in with_url:
                url = candidate.get("href")
                if isinstance(url, str) and url.startswith(_EXTERNAL_URL_PREFIXES):
                    with_url[uid] = candidate
        return [
            Uid(uid, _external_properties(reference))
            for uid, reference in with_url.items()
            if reference.get("isExternal") is not False
        ]

    def links(self, items: list[ApiItem]) -> dict[str, Html]:
        """Make a link for each uid that the items hold in a property marked `x-link: uid`."""
        links = {}
        for item in items:
            for value, schema_type, _ in objects(item, self._item_type, _links_to_a_uid):
                for uid in _linked_uids(value, schema_type):
                    if type(uid) is str and uid not in links:
                        links[uid] = self._link(uid)
        return links

    def type_links(self, items: list[ApiItem]) -> dict[str, Html]:
        """Make a link for the name of each type in the items' declarations."""
        uids = {uid: None for item in items for uid in _types_of(item) if type(uid) is str}
        uids |= self._type_uids
        named = []
        for uid in uids:
            reference = self._by_uid.get(uid, {})
            pieces = reference.get(self._pieces_key)
            for piece in pieces if pieces and type(pieces) is list else [{"uid": uid} | reference]:
                if type(piece) is dict and type(piece.get("uid")) is str:
                    named.append((str(piece.get("name") or ""), piece["uid"]))
        return links_by_name(named, " ".join(text_at(item, "syntax", "content") for item in items))

    @cached_property
    def _type_uids(self) -> dict[str, None]:
        """The references that are types. Some are only in a constraint, a default or an attribute's argument."""
        return {uid: None for uid, entry in self._by_uid.items() if str(entry.get("commentId")).startswith("T:")}

    def _link(self, uid: str) -> Html:
        """Link to a uid. A compound name, such as that of a generic type, has a link for each of its pieces."""
        reference = self._by_uid.get(uid, {})
        pieces = reference.get(self._pieces_key)
        if not pieces or type(pieces) is not list:
            return Html(_linked_name(uid, str(reference.get("name") or "")))
        html = []
        for piece in pieces:
            if type(piece) is dict:
                piece_uid = piece.get("uid")
                name = str(piece.get("name") or "")
                html.append(_linked_name(piece_uid if isinstance(piece_uid, str) else "", name))
        return Html("".join(html))


def _types_of(item: ApiItem) -> Iterator[Any]:
    for key in ("inheritance", "implements", "extends") if "children" in item else ():
        yield from list_at(item, key)
    syntax = item.get("syntax")
    for slot in [*list_at(syntax, "parameters"), value_at(syntax, "return")]:
        written = slot.get("type") if type(slot) is dict else None
        yield from written if type(written) is list else [written]


def _external_properties(reference: ApiItem) -> dict[str, str]:
    properties = {}
    for key in _EXTERNAL_PROPERTIES:
        value = reference.get(key)
        if value and isinstance(value, str):
            properties[key] = value
    return properties


def _links_to_a_uid(schema_type: Type) -> bool:
    return schema_type.extensions.get("x-link") == "uid"


def _linked_uids(value: dict[str, Any], schema_type: Type) -> list[Any]:
    """Return what an object holds in its properties marked `x-link: uid`, each of which is one uid or a list."""
    member_types = ways(schema_type, _links_to_a_uid) or {}
    uids = []
    for key, member in value.items():
        if key in member_types and _links_to_a_uid(member_types[key]):
            if type(member) is list:
                uids += member
            else:
                uids.append(member)
    return uids


@lru_cache(maxsize=20_000)
def _linked_name(uid: str, name: str) -> str:
    """Return a placeholder that links `name` to `uid`, or the escaped name if there is no uid."""
    text = escape(strip_markers(name))
    if not uid:
        return text
    options = {"text": text} if text else {"alt": escape(strip_markers(short_name(uid)))}
    return encode_placeholder(Xref("element", uid, options=options))
