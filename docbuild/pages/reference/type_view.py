"""Describe types for `partials/types.jinja`. A named type is described once, at its home, and linked elsewhere."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import mapping_at
from docbuild.links.placeholders import Xref, encode_placeholder
from docbuild.links.plain_text import plain_text
from docbuild.pages.reference.anchors import Outline
from docbuild.pages.reference.constraints import badges_of, choices_of, condition, facts_of
from docbuild.pages.reference.descriptions import Prose, code, joined, listing, value_code, words
from docbuild.schema.labels import for_language, in_documents, literal
from docbuild.schema.model import Type
from docbuild.system.serialization import Html

View = dict[str, Any]
# The anchor and the uid that the names of properties are added to.
Owner = tuple[str, str | None] | None

_DETAILS = ("description", "title", "badges", "facts", "choices", "examples", "inherited", "properties", "groups")
_LEADS = {
    "contains": "At least one item is", "propertyNames": "Each key is", "not": "It must not be",
    "contentSchema": "Its content is",
}  # fmt: skip
_KIND_WORDS = {"array": "list", "never": "not allowed"}
_SENTENCE = re.compile(r".{20,240}?[.!?](?=\s+[A-Z]|$)|.{0,240}$", re.S)
# With no limit, a long line of descent would make the page grow with its square.
_MAX_INHERITED = 80
_LONGEST_INLINE_EXAMPLE = 70


class TypeView:
    """`elsewhere` gives the uid of a type whose home is on another page."""

    def __init__(
        self,
        outline: Outline,
        prose: Prose,
        language: str,
        source_of: Callable[[Type], ParsedFile],
        elsewhere: Callable[[Type], str | None],
    ) -> None:
        self._outline = outline
        self._prose = prose
        self._language = language
        self._source_of = source_of
        self._elsewhere = elsewhere
        self._sections: dict[Type, tuple[str, str]] = {}
        self._order: list[Type] = []
        self._users: dict[Type, dict[Html, None]] = defaultdict(dict)
        # The link to the section in hand, for "used by".
        self.user = Html()

    def register_section(self, kind: Type, name: str) -> None:
        self._sections[kind] = name, self._outline.anchor(name)
        self._order.append(kind)

    def sections(self, uid_of: Callable[[Type], str | None], page_uid: str) -> list[tuple[Type, View]]:
        """One for each home, those that turn up on the way included. The top-level type has the page's uid."""
        found = []
        for kind in self._order:
            name, anchor = self._sections[kind]
            self.user, uid = self.own_link(kind), uid_of(kind)
            view = self._describe(kind, (anchor, uid)) | {"name": name, "id": anchor}
            self._outline.define(
                view, uid if uid != page_uid else None, self._source_of(kind), kind.path, may_repeat=True
            )
            found.append((kind, view))
        for kind, view in found:
            view["used_by"] = joined([each for each in self._users[kind] if each != self.own_link(kind)])
        return found

    def own_link(self, kind: Type) -> Html:
        return self._outline.link(self._sections[kind][1], self._sections[kind][0])

    def of(self, kind: Type, owner: Owner = None, required: Collection[str] = ()) -> View:
        """`required` is what the types around it require."""
        if kind.name or kind in self._sections:
            return {"type": self._link(kind)}
        return self._describe(kind, owner, required)

    def _link(self, kind: Type) -> Html:
        if kind not in self._sections:
            if uid := self._elsewhere(kind):
                return Html(encode_placeholder(Xref("element", uid, options={"alt": str(words(kind.name))})))
            self.register_section(kind, kind.name)
        self._users[kind][self.user] = None
        return self.own_link(kind)

    def _description(self, kind: Type) -> Html:
        if not kind.description:
            return Html()
        data = self._source_of(kind)
        key = (
            "markdownDescription" if "markdownDescription" in mapping_at(data.value, *kind.path) else "description"
        )
        return self._prose.render(kind.description, data, (*kind.path, key))

    def _describe(self, kind: Type, owner: Owner, required: Collection[str] = ()) -> View:
        required = {
            *required,
            *kind.required,
            *(key for base in kind.bases if not base.name for key in base.required),
        }
        view: View = {
            "title": for_language(kind.altnames, self._language) or kind.title,
            "description": self._description(kind),
            "badges": badges_of(kind),
            "facts": facts_of(kind),
            "choices": choices_of(kind, self._language),
            "examples": [self._example(kind, *each) for each in kind.examples],
            "inherited": [],
            "properties": [self._property(*each, owner, required) for each in kind.properties.items()],
            "groups": [],
        }
        view["type"] = self._phrase(kind, view, owner)
        self._add_bases(kind, view, owner, required)
        listed = {each["name"] for each in view["properties"]}
        if unlisted := [code(key) for key in kind.required if key not in listed]:
            view["facts"].append({"label": "Must have", "value": joined(unlisted, " and")})
        self._add_conditions(kind, view, owner)
        return {key: value for key, value in view.items() if value or key == "type"}

    def _example(self, kind: Type, value: Any, description: str) -> View:
        is_short = len(literal(value)) <= _LONGEST_INLINE_EXAMPLE
        note = self._prose.render(description, self._source_of(kind), (*kind.path, "examples"))
        return {
            "value": value_code(value) if is_short else listing(value),
            "description": note,
            "short": is_short and not note,
        }

    def _property(self, key: str, kind: Type, owner: Owner, required: Collection[str]) -> View:
        name = kind.declared_as or key
        own = owner and (self._outline.anchor(f"{owner[0]}.{name}"), owner[1] and f"{owner[1]}.{name}")
        view: View = self.of(kind, own) | {"name": key, "required": key in required}
        if view.get("title", "").replace(" ", "").lower() == re.sub("[-_]", "", key).lower():
            view.pop("title", None)
        if "description" not in view and (
            target := next((each for each in kind.chain() if each.description), None)
        ):
            sentence = _SENTENCE.match(plain_text(self._description(target)))
            view["description"] = Html(f"<p>{words(sentence[0])}</p>" if sentence else "")
        if own:
            view["id"] = own[0]
            self._outline.define(view, own[1], self._source_of(kind), kind.path, may_repeat=True)
        return view

    def _phrase(self, kind: Type, view: View, owner: Owner) -> Html:
        """The type in a few words. What does not fit in them is added to the view's groups."""
        names: dict[str, str] = {each: words(_KIND_WORDS.get(each, each)) for each in kind.kinds}
        for number, member in enumerate(kind.leading, 1):
            _group(view, f"Item {number}", self.of(member, owner))
        if kind.items:
            item = self.of(kind.items, owner)
            container = "set" if "set" in names else "array"
            if kind.leading or _has_details(item):
                _group(view, "Each later item" if kind.leading else "Each item", item)
            if not kind.leading and item["type"]:
                names[container] = f"{_KIND_WORDS.get(container, container)} of {_bracketed(item['type'])}"
        if kind.values:
            entry, is_map = self.of(kind.values, owner), not kind.all_properties() and not kind.applied
            if not is_map or _has_details(entry):
                _group(view, "Each value" if is_map else "Any other key", entry)
            if is_map and entry["type"]:
                names["map" if "map" in names else "object"] = f"map of {_bracketed(entry['type'])}"
        phrase = joined(list(names.values()), " or") or ("object" if kind.properties else "")
        if kind.union:
            phrase = self._union(kind, view, owner, phrase)
        if "const" in kind.constraints:
            phrase = f"always {value_code(in_documents(kind, kind.constraints['const']))}"
        if kind.ref or kind.unresolved:
            phrase = self._link(kind.ref) if kind.ref else code(kind.unresolved)
        return Html(phrase)

    def _union(self, kind: Type, view: View, owner: Owner, phrase: str) -> str:
        members = [self.of(member, owner) for member in kind.union]
        lead = "Exactly one of" if kind.exclusive else "Any of"
        if all(each.required and not each.properties and condition(each) for each in kind.union):
            clauses = [{"type": condition(each)} for each in kind.union]
            _group(view, f"{'Exactly' if kind.exclusive else 'At least'} one of these holds", *clauses)
            return phrase
        phrases = list(dict.fromkeys(each["type"] for each in members))
        if phrase or any(map(_has_details, members)) or len(members) > 6:
            _group(view, lead, *members)
        return phrase or (joined(phrases, " or") if all(phrases) and len(phrases) <= 6 else "")

    def _add_bases(self, kind: Type, view: View, owner: Owner, required: Collection[str]) -> None:
        """What is written out under `allOf` reads as part of the type itself."""
        named = []
        for base in kind.bases:
            part = self.of(base, owner, required)
            if base.name or base.ref or base.unresolved:
                named.append(part["type"])
            else:
                view["type"] = view["type"] or part["type"]
            view["description"] = Html(view["description"] + part.get("description", ""))
            for key in ("badges", "facts", "choices", "examples", "properties", "groups"):
                view[key] += part.get(key, [])
        if len(named) == 1 and not view["type"] and not view["properties"]:
            view["type"] = named[0]
        elif named:
            view["facts"].insert(0, {"label": "Extends", "value": joined(named, " and")})
            view["inherited"] = self._inherited(kind)

    def _inherited(self, kind: Type) -> list[View]:
        found, seen, required = [], set(kind.properties), set(kind.all_required())
        for base in (each for each in kind.ancestors() if each.name):
            parts = [base, *(each for each in base.bases if not each.name)]
            keys = [key for part in parts for key in part.properties if key not in seen]
            if keys and len(seen) - len(kind.properties) < _MAX_INHERITED:
                names = [code(key) + " (required)" * (key in required) for key in keys[:_MAX_INHERITED]]
                more = ["and more"] * (len(keys) > _MAX_INHERITED)
                found.append({"from": self._link(base), "names": joined(names + more)})
                seen.update(keys)
        return found

    def _add_conditions(self, kind: Type, view: View, owner: Owner) -> None:
        has_test = any(keyword == "if" for keyword, _, _ in kind.applied)
        test = next((condition(member) for keyword, _, member in kind.applied if keyword == "if"), None)
        for keyword, key, member in kind.applied:
            if keyword == "if":
                if not test:
                    _group(view, "If it is", self.of(member))
            elif keyword == "not" and (denied := condition(member)):
                view["facts"].append({"label": "Not allowed", "value": denied})
            elif keyword in ("then", "else"):
                leads = (f"If {test}", f"Unless {test}") if test else ("Then", "Otherwise")
                if has_test:
                    _group(view, leads[keyword == "else"], self.of(member, owner))
            elif keyword == "patternProperties":
                _group(view, f"Each key that matches {code(key)}", self.of(member, owner))
            else:
                _group(view, _LEADS.get(keyword) or f"If {code(key)} is present", self.of(member, owner))


def _group(view: View, lead: str, *entries: View) -> None:
    view["groups"].append({"lead": Html(lead), "entries": list(entries)})


def _has_details(view: View) -> bool:
    return any(key in view for key in _DETAILS)


def _bracketed(phrase: str) -> str:
    return f"({phrase})" if " or " in phrase else phrase
