"""The tags of an API, which are the sections of its page."""

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.links.uids import anchor_of
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.descriptions import words
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.type_words import View


class Tags:
    """The tags that the file declares, which have uids, and then those that only operations name."""

    def __init__(self, api: Api, page_uid: str) -> None:
        self._api = api
        self._outline = api.context.outline
        self._by_name: dict[str, View] = {}
        self._declared: dict[str, Node] = {}
        for _, node in (api.top / "tags").objects():
            self._declare(node, page_uid)

    def _declare(self, node: Node, page_uid: str) -> None:
        name = node.text("name")
        if name in self._declared:
            if node.value != self._declared[name].value:
                message = f"the tag `{name}` is declared twice, and only the first is shown"
                self._api.report(codes.IGNORED_OPENAPI_FIELD.at(node.locate(), message))
            return
        self._declared[name] = node
        uid = f"{page_uid}/tag/{name}"
        tag = self.named(name, anchor_of(uid))
        tag["bookmark"] = node.text("x-bookmark-id")
        tag["summary"] = self._api.summary(node)
        tag["description"] = self._api.description(node)
        facts = {
            "Also called": words(node.text("x-displayName") if node.text("x-displayName") != name else ""),
            "Type": words(node.text("kind")),
            "See also": self._api.external_docs(node),
        }
        tag["facts"] = labelled(facts)
        self._outline.define(tag, uid, node.document.data, node.path)

    def named(self, name: str, anchor: str = "") -> View:
        if name not in self._by_name:
            self._by_name[name] = {"name": name, "id": self._outline.anchor(anchor or name)}
        return self._by_name[name]

    def for_untagged(self, english_name: str) -> View:
        """Return the section of the operations that have no tag. Its anchor is the same in every language."""
        if english_name not in self._by_name:
            self.named(english_name)["name"] = self._api.say.text(english_name)
        return self._by_name[english_name]

    def in_order(self) -> list[View]:
        """List the tags, each followed by those that name it as their `parent`."""
        children: dict[str, list[str]] = {}
        for name in self._by_name:
            children.setdefault(self._parent_of(name), []).append(name)
        ordered: dict[str, View] = {}
        # Tags whose parents form a loop come last.
        waiting = [*reversed(self._by_name), *reversed(children.get("", []))]
        while waiting:
            name = waiting.pop()
            if name not in ordered:
                ordered[name] = self._by_name[name]
                waiting += reversed(children.get(name, []) if name else [])
        return list(ordered.values())

    def _parent_of(self, name: str) -> str:
        """Return the name of a tag's parent, and add a link to it to the tag."""
        parent = self._declared[name].text("parent") if name in self._declared else ""
        if parent and parent not in self._by_name:
            place = (self._declared[name] / "parent").locate()
            advice = did_you_mean(parent, self._by_name)
            self._api.report(codes.OPENAPI_SLIP.at(place, f"there is no tag `{parent}`", advice))
            return ""
        if parent:
            link = self._outline.link(self._by_name[parent]["id"], parent)
            self._by_name[name]["facts"] += labelled({"Part of": link})
        return parent
