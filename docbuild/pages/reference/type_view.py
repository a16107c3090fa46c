"""Describe types for `partials/types.jinja`. A named type has one section, and is linked from elsewhere."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any

from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import mapping_at
from docbuild.links.placeholders import Xref, encode_placeholder
from docbuild.links.plain_text import plain_text
from docbuild.pages.reference.anchors import Outline
from docbuild.pages.reference.constraints import badges_of, choices_of, condition, facts_of, labelled
from docbuild.pages.reference.descriptions import Descriptions, code, joined, listing, value_code, words
from docbuild.pages.reference.phrases import Phrases
from docbuild.pages.reference.type_words import Owner, TypeWords, View, add_group
from docbuild.schema.labels import for_language, literal
from docbuild.schema.model import Type
from docbuild.system.serialization import Html

_LEADS = {
    "contains": "At least one item is", "propertyNames": "Each key is", "not": "It must not be",
    "contentSchema": "Its content is",
}  # fmt: skip
_SENTENCE = re.compile(r".{20,240}?[.!?](?=\s+[A-Z]|$)|.{0,240}$", re.S)
# With no limit, a long line of descent would make the page grow with its square.
_MAX_INHERITED = 80
_MAX_INLINE_EXAMPLE_LENGTH = 70


class TypeView:
    """Turns the types of one page into the mappings that the template draws.

    `uid_on_other_page` gives the uid of a type whose section is on another page.
    """

    def __init__(
        self,
        outline: Outline,
        descriptions: Descriptions,
        say: Phrases,
        source_of: Callable[[Type], ParsedFile],
        uid_on_other_page: Callable[[Type], str | None],
    ) -> None:
        self._outline = outline
        self._descriptions = descriptions
        self._say = say
        self._words = TypeWords(say, self.of, self._link)
        self._source_of = source_of
        self._uid_on_other_page = uid_on_other_page
        self._sections: dict[Type, tuple[str, str]] = {}
        self._order: list[Type] = []
        self._referrers: dict[Type, dict[Html, None]] = defaultdict(dict)
        # The link to the section in hand, for "used by".
        self.current_referrer = Html()

    def register_section(self, schema_type: Type) -> None:
        """Give a type a section. The top-level type may have no name."""
        anchor = self._outline.anchor(schema_type.name or "Document")
        self._sections[schema_type] = schema_type.name or self._say.text("Document"), anchor
        self._order.append(schema_type)

    def sections(self, uid_of: Callable[[Type], str | None], page_uid: str) -> list[tuple[Type, View]]:
        """Describe each type that has a section, with those that turn up on the way.

        The top-level type has the page's uid, so its section defines none.
        """
        found = []
        for schema_type in self._order:
            name, anchor = self._sections[schema_type]
            self.current_referrer = self.own_link(schema_type)
            uid = uid_of(schema_type)
            view = self._describe(schema_type, (anchor, uid)) | {"name": name, "id": anchor}
            self._outline.define(
                view,
                uid if uid != page_uid else None,
                self._source_of(schema_type),
                schema_type.path,
                may_repeat=True,
            )
            found.append((schema_type, view))
        for schema_type, view in found:
            view["used_by"] = joined(
                [link for link in self._referrers[schema_type] if link != self.own_link(schema_type)]
            )
        return found

    def own_link(self, schema_type: Type) -> Html:
        name, anchor = self._sections[schema_type]
        return self._outline.link(anchor, name)

    def of(self, schema_type: Type, owner: Owner = None, required: Collection[str] = ()) -> View:
        """Describe a type in place, or link to its section. `required` is what the types around it require."""
        if schema_type.name or schema_type in self._sections:
            return {"type": self._link(schema_type)}
        return self._describe(schema_type, owner, required)

    def _link(self, schema_type: Type) -> Html:
        if schema_type not in self._sections:
            if uid := self._uid_on_other_page(schema_type):
                return Html(encode_placeholder(Xref("element", uid, options={"alt": str(words(schema_type.name))})))
            self.register_section(schema_type)
        self._referrers[schema_type][self.current_referrer] = None
        return self.own_link(schema_type)

    def _description(self, schema_type: Type) -> Html:
        if not schema_type.description:
            return Html()
        data = self._source_of(schema_type)
        key = (
            "markdownDescription"
            if "markdownDescription" in mapping_at(data.value, *schema_type.path)
            else "description"
        )
        return self._descriptions.render(schema_type.description, data, (*schema_type.path, key))

    def _describe(self, schema_type: Type, owner: Owner, required: Collection[str] = ()) -> View:
        required = {
            *required,
            *schema_type.required,
            *(key for base in schema_type.bases if not base.name for key in base.required),
        }
        view: View = {
            "title": for_language(schema_type.altnames, self._say.language) or schema_type.title,
            "description": self._description(schema_type),
            "badges": badges_of(schema_type),
            "facts": facts_of(schema_type, self._say),
            "choices": choices_of(schema_type, self._say),
            "examples": [self._example(schema_type, value, note) for value, note in schema_type.examples],
            "inherited": [],
            "properties": [
                self._property(key, member, owner, required) for key, member in schema_type.properties.items()
            ],
            "groups": [],
        }
        view["type"] = self._words.phrase(schema_type, view, owner)
        self._add_bases(schema_type, view, owner, required)
        self._add_openapi_keywords(schema_type, view)
        listed = {member["name"] for member in view["properties"]}
        if unlisted := [code(key) for key in schema_type.required if key not in listed]:
            view["facts"].append({"label": "Must have", "value": self._say.both(unlisted)})
        self._add_conditions(schema_type, view, owner)
        return {key: value for key, value in view.items() if value or key == "type"}

    def _add_openapi_keywords(self, schema_type: Type, view: View) -> None:
        admits_null = schema_type.nullable or "null" in schema_type.kinds
        if admits_null and not view["type"].endswith("null") and not view["type"].startswith("null"):
            view["type"] = Html(self._say.either([view["type"] or self._say("any value"), "null"]))
        if schema_type.external_docs:
            link = self._descriptions.external_docs(
                self._source_of(schema_type), (*schema_type.path, "externalDocs")
            )
            view["facts"] += labelled({"See also": link})
        if discriminator := schema_type.discriminator:
            subtypes = discriminator.subtypes.items()
            view["choices"] += [
                {"value": value_code(value), "note": self._link(subtype)} for value, subtype in subtypes
            ]
            if discriminator.otherwise:
                view["facts"] += labelled({"Otherwise": self._link(discriminator.otherwise)})

    def _example(self, schema_type: Type, value: Any, description: str) -> View:
        is_short = len(literal(value)) <= _MAX_INLINE_EXAMPLE_LENGTH
        note = self._descriptions.render(description, self._source_of(schema_type), (*schema_type.path, "examples"))
        return {
            "value": value_code(value) if is_short else listing(value),
            "description": note,
            "short": is_short and not note,
        }

    def _property(self, key: str, schema_type: Type, owner: Owner, required: Collection[str]) -> View:
        own: Owner = None
        if owner:
            name = schema_type.declared_as or key
            owner_anchor, owner_uid = owner
            own = self._outline.anchor(f"{owner_anchor}.{name}"), f"{owner_uid}.{name}" if owner_uid else None
        view: View = self.of(schema_type, own) | {"name": key, "required": key in required}
        # A title that only respells the key says nothing.
        if view.get("title", "").replace(" ", "").lower() == re.sub("[-_]", "", key).lower():
            view.pop("title", None)
        described = next((link for link in schema_type.chain() if link.description), None)
        if described and "description" not in view:
            sentence = _SENTENCE.match(plain_text(self._description(described)))
            view["description"] = Html(f"<p>{words(sentence[0])}</p>" if sentence else "")
        if own:
            view["id"], uid = own
            self._outline.define(view, uid, self._source_of(schema_type), schema_type.path, may_repeat=True)
        return view

    def _add_bases(self, schema_type: Type, view: View, owner: Owner, required: Collection[str]) -> None:
        """Add what a type extends. A base that is written out under `allOf` reads as part of the type."""
        named = []
        for base in schema_type.bases:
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
            view["facts"].insert(0, {"label": "Extends", "value": self._say.both(named)})
            view["inherited"] = self._inherited(schema_type)

    def _inherited(self, schema_type: Type) -> list[View]:
        """List the names of the inherited properties, by the type that they come from."""
        found = []
        seen = set(schema_type.properties)
        required = set(schema_type.all_required())
        for base in schema_type.ancestors():
            if not base.name:
                continue
            parts = [base, *(inline for inline in base.bases if not inline.name)]
            keys = [key for part in parts for key in part.properties if key not in seen]
            if keys and len(seen) - len(schema_type.properties) < _MAX_INHERITED:
                mark = f" ({self._say('required')})"
                names = [code(key) + (mark if key in required else "") for key in keys[:_MAX_INHERITED]]
                if len(keys) > _MAX_INHERITED:
                    names.append(self._say("and more"))
                found.append({"from": self._link(base), "names": joined(names)})
                seen.update(keys)
        return found

    def _add_conditions(self, schema_type: Type, view: View, owner: Owner) -> None:
        has_test = any(keyword == "if" for keyword, _, _ in schema_type.applied)
        test = next(
            (condition(member, self._say) for keyword, _, member in schema_type.applied if keyword == "if"), None
        )
        for keyword, key, member in schema_type.applied:
            if keyword == "if":
                if not test:
                    add_group(view, "If it is", self.of(member))
            elif keyword == "not" and (denied := condition(member, self._say)):
                view["facts"].append({"label": "Not allowed", "value": denied})
            elif keyword == "then":
                if has_test:
                    add_group(view, self._say("If {0}", test) if test else "Then", self.of(member, owner))
            elif keyword == "else":
                if has_test:
                    add_group(view, self._say("Unless {0}", test) if test else "Otherwise", self.of(member, owner))
            elif keyword == "patternProperties":
                add_group(view, self._say("Each key that matches {0}", code(key)), self.of(member, owner))
            else:
                add_group(
                    view, _LEADS.get(keyword) or self._say("If {0} is present", code(key)), self.of(member, owner)
                )
