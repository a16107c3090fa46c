"""What the `references` of an API file say of the uids that it mentions.

They are nine tenths of a large site's bytes, so the loops here call as little as they can.
"""

from functools import lru_cache
from html import escape
from typing import Any

from docbuild.formats.pointer import list_at
from docbuild.links.placeholders import Xref, encode_placeholder, strip_markers
from docbuild.links.signature import short_name
from docbuild.links.uids import Uid
from docbuild.schema.model import Type
from docbuild.schema.walk import objects, ways
from docbuild.system.serialization import Html

Item = dict[str, Any]

_NAMES = ("name", "name.vb", "fullName", "fullName.vb", "nameWithType", "nameWithType.vb", "commentId")
_OF_EXTERNAL = ("name", "fullName", "nameWithType", "href")
_ELSEWHERE = ("https://", "http://", "/")


class Names:
    def __init__(self, model: dict[str, Any], kind: Type, language: str) -> None:
        self._kind = kind
        self._spec = f"spec.{language or 'csharp'}"
        self._entries: dict[str, Item] = {
            uid: each
            for each in list_at(model, "references")
            if type(each) is dict and isinstance(uid := each.get("uid"), str) and uid
        }

    def exported(self, uid: str) -> dict[str, Any]:
        entry = self._entries.get(uid, {})
        return {key: str(entry[key]) for key in _NAMES if entry.get(key) is not None}

    def external(self) -> list[Uid]:
        first: dict[str, Item] = {}
        pieces = (entry.get(self._spec) for entry in self._entries.values())
        for entries in (self._entries.values(), *(each for each in pieces if type(each) is list)):
            for entry in entries:
                if type(entry) is dict and isinstance(uid := entry.get("uid"), str) and uid not in first:
                    href = entry.get("href")
                    if uid and isinstance(href, str) and href.startswith(_ELSEWHERE):
                        first[uid] = entry
        return [
            Uid(uid, {key: name for key in _OF_EXTERNAL if (name := entry.get(key)) and isinstance(name, str)})
            for uid, entry in first.items()
            if entry.get("isExternal") is not False
        ]

    def links(self, items: list[Item]) -> dict[str, Html]:
        """For each value of a property with `x-link: uid`."""
        found = {}
        for value, kind, _ in (each for item in items for each in objects(item, self._kind, _links_to_a_uid)):
            members = ways(kind, _links_to_a_uid) or {}
            for key, member in value.items():
                if key in members and _links_to_a_uid(members[key]):
                    for uid in member if type(member) is list else [member]:
                        if type(uid) is str and uid not in found:
                            found[uid] = self._link(uid)
        return found

    def _link(self, uid: str) -> Html:
        """A compound name, such as that of a generic type, has a link for each of its pieces."""
        entry = self._entries.get(uid, {})
        pieces = entry.get(self._spec)
        if not pieces or type(pieces) is not list:
            return Html(_piece(uid, str(entry.get("name") or "")))
        return Html(
            "".join(
                [
                    _piece(own if isinstance(own := each.get("uid"), str) else "", str(each.get("name") or ""))
                    for each in pieces
                    if type(each) is dict
                ]
            )
        )


def _links_to_a_uid(kind: Type) -> bool:
    return kind.extensions.get("x-link") == "uid"


@lru_cache(maxsize=20_000)
def _piece(uid: str, name: str) -> str:
    words = escape(strip_markers(name))
    if not uid:
        return words
    return encode_placeholder(
        Xref("element", uid, options={"text": words} if words else {"alt": escape(strip_markers(short_name(uid)))})
    )
