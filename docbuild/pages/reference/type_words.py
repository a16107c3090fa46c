"""Put a type into a few words, such as "list of string or null"."""

from collections.abc import Callable
from typing import Any

from docbuild.pages.reference.constraints import condition
from docbuild.pages.reference.descriptions import code, value_code, words
from docbuild.pages.reference.phrases import Phrases
from docbuild.schema.labels import in_documents
from docbuild.schema.model import Type
from docbuild.system.serialization import Html

View = dict[str, Any]
# The anchor and the uid that the names of properties are added to.
Owner = tuple[str, str | None] | None

_DETAILS = ("description", "title", "badges", "facts", "choices", "examples", "inherited", "properties", "groups")
_KIND_WORDS = {
    "array": "list",
    "never": "not allowed",
    **{kind: kind for kind in ("string", "integer", "number", "boolean", "object", "map", "set")},
}
_MAX_MEMBERS_IN_PHRASE = 6


class TypeWords:
    """Words the types of one page. `describe` gives the view of a type within another, and `link` links to one."""

    def __init__(self, say: Phrases, describe: Callable[[Type, Owner], View], link: Callable[[Type], Html]) -> None:
        self._say = say
        self._describe = describe
        self._link = link

    def phrase(self, schema_type: Type, view: View, owner: Owner) -> Html:
        """Put a type into a few words. What does not fit in them is added to the view's groups."""
        words_by_kind: dict[str, str] = {kind: self._kind_word(kind) for kind in schema_type.kinds}
        words_by_kind |= self._list_words(schema_type, view, owner)
        words_by_kind |= self._map_words(schema_type, view, owner)
        phrase: str = self._say.either(list(words_by_kind.values()))
        if not phrase and schema_type.properties:
            phrase = self._say("object")
        if schema_type.union:
            phrase = self._union(schema_type, view, owner, phrase)
        if schema_type.ref:
            return self._link(schema_type.ref)
        if schema_type.unresolved:
            return code(schema_type.unresolved)
        if "const" in schema_type.constraints:
            return self._say("always {0}", value_code(in_documents(schema_type, schema_type.constraints["const"])))
        return Html(phrase)

    def _kind_word(self, kind: str) -> Html:
        return self._say(_KIND_WORDS[kind]) if kind in _KIND_WORDS else words(kind)

    def _bracketed(self, phrase: str) -> str:
        return f"({phrase})" if self._say.or_word in phrase else phrase

    def _list_words(self, schema_type: Type, view: View, owner: Owner) -> dict[str, str]:
        """Describe a list's items. Return words such as "list of string", under the kind that they replace."""
        for number, member in enumerate(schema_type.leading, 1):
            add_group(view, self._say("Item {0}", str(number)), self._describe(member, owner))
        if not schema_type.items:
            return {}
        item = self._describe(schema_type.items, owner)
        if schema_type.leading:
            add_group(view, "Each later item", item)
            return {}
        if _has_details(item):
            add_group(view, "Each item", item)
        if not item["type"]:
            return {}
        kind = "set" if "set" in schema_type.kinds else "array"
        return {kind: self._say(_KIND_WORDS[kind] + " of {0}", self._bracketed(item["type"]))}

    def _map_words(self, schema_type: Type, view: View, owner: Owner) -> dict[str, str]:
        """Describe a map's values. Return words such as "map of string", under the kind that they replace."""
        if not schema_type.values:
            return {}
        entry = self._describe(schema_type.values, owner)
        if schema_type.all_properties() or schema_type.applied:
            add_group(view, "Any other key", entry)
            return {}
        if _has_details(entry):
            add_group(view, "Each value", entry)
        if not entry["type"]:
            return {}
        kind = "map" if "map" in schema_type.kinds else "object"
        return {kind: self._say("map of {0}", self._bracketed(entry["type"]))}

    def _union(self, schema_type: Type, view: View, owner: Owner, phrase: str) -> str:
        """Describe a union's members. Return `phrase`, or if that is empty and they are few, their names."""
        entries = [self._describe(member, owner) for member in schema_type.union]
        if all(
            member.required and not member.properties and condition(member, self._say)
            for member in schema_type.union
        ):
            clauses = [{"type": condition(member, self._say)} for member in schema_type.union]
            add_group(view, f"{'Exactly' if schema_type.exclusive else 'At least'} one of these holds", *clauses)
            return phrase
        if phrase or any(map(_has_details, entries)) or len(entries) > _MAX_MEMBERS_IN_PHRASE:
            add_group(view, "Exactly one of" if schema_type.exclusive else "Any of", *entries)
        names = list(dict.fromkeys(entry["type"] for entry in entries))
        if phrase or not all(names) or len(names) > _MAX_MEMBERS_IN_PHRASE:
            return phrase
        return self._say.either(names)


def add_group(view: View, lead: str, *entries: View) -> None:
    view["groups"].append({"lead": Html(lead), "entries": list(entries)})


def _has_details(view: View) -> bool:
    return any(key in view for key in _DETAILS)
