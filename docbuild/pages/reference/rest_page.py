"""The reference page of a Swagger 2.0 or OpenAPI 3 file."""

import posixpath
import re
from collections.abc import Iterator
from html import escape
from typing import Any

from docbuild.diagnostics import codes
from docbuild.formats.pointer import kind_of, list_at, mapping_at
from docbuild.links.placeholders import strip_markers
from docbuild.links.uids import anchor_of
from docbuild.markdown.context import Heading
from docbuild.pages.model import Page, Summary
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.context import ReferenceContext
from docbuild.pages.reference.descriptions import code, joined, words
from docbuild.pages.reference.operations import Node, Operations
from docbuild.pages.reference.type_view import View
from docbuild.schema.json_schema import JsonSchemaReader, file_stem
from docbuild.schema.references import References
from docbuild.system.serialization import Html

KIND = "RestApi"
_METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace", "query")
_NAME_ENDING = re.compile(r"[._]swagger2?(?=\.\w+$)", re.I)


def load_rest_page(context: ReferenceContext) -> tuple[Page, Summary]:
    page = _RestPage(context)
    model = page.model()
    dest = _NAME_ENDING.sub("", context.source.dest)
    return context.finish(KIND, "layout/rest.jinja", dest, model, lambda: list(_headings(model)))


def _headings(model: dict[str, Any]) -> Iterator[Heading]:
    for tag in model["tags"]:
        yield Heading(2, tag["id"], tag["name"])
        yield from (
            Heading(3, member["id"], member["name"]) for member in model["children"] if member["tag"] == tag["id"]
        )
    for key, label in (("security", "Authorization"), ("types", "Types")):
        if model[key]:
            yield Heading(2, f"db-{key}", label)
    yield from (Heading(3, member["id"], member["name"]) for member in model["types"])


def _web_link(address: str, text: str) -> Html:
    if not re.match("https?://|mailto:", address):
        return words(text or address)
    return Html(f'<a href="{escape(strip_markers(address))}">{words(text or address)}</a>')


class _RestPage:
    def __init__(self, context: ReferenceContext) -> None:
        self._context = context
        self._outline = context.outline
        references = References(context.data, context.read_file, context.report)
        self._top = top = Node(references, references.main)
        self._reader = JsonSchemaReader(references)
        self._types = context.type_view(self._reader.source_of)
        self._operations = Operations(top, self._reader, self._types, context.descriptions)
        self._title = top.text("info", "title") or posixpath.basename(file_stem(context.data.file))
        parts = (top.text("host"), top.text("basePath"), self._title, top.text("info", "version"))
        self._uid = "/".join(filter(None, (member.strip("/") for member in parts)))
        self._tags: dict[str, View] = {}

    def model(self) -> dict[str, Any]:
        top, data = self._top, self._context.data
        model: dict[str, Any] = {
            "name": self._title,
            "summary": self._operations.prose(top / "info", "summary"),
            "description": self._operations.prose(top / "info", "description"),
            "facts": self._general_facts(),
        }
        self._outline.define(model, self._uid, data, ("info", "title"))
        for schema_type in self._reader.declared():
            self._types.register_section(schema_type, schema_type.name)
        for _, tag in self._members(top / "tags", list):
            if tag.text("name") not in self._tags:
                self._declare_tag(tag)
        model["children"] = [
            operation
            for key in ("paths", "webhooks")
            for route, item in self._members(top / key, dict)
            for operation in self._operations_of(route, item, "webhook" if key == "webhooks" else "")
        ]
        model["tags"] = list(self._tags.values())
        schemes = top / "securityDefinitions" if top.has("swagger") else top / "components" / "securitySchemes"
        model["security"] = [self._scheme(name, member) for name, member in self._members(schemes, dict)]
        # A Swagger file has DocFX's uids and no others, so that its xref map stays the same.
        prefix = None if top.has("swagger") else f"{self._uid}/schemas/"
        model["types"] = [
            view
            for _, view in self._types.sections(lambda schema_type: prefix and prefix + schema_type.name, self._uid)
        ]
        return model

    def _members(self, node: Node, shape: type) -> Iterator[tuple[str, Node]]:
        if self._has_shape(node, shape):
            yield from (
                member
                for member in node.members()
                if not member[0].startswith("x-") and self._has_shape(member[1], dict)
            )

    def _has_shape(self, node: Node, shape: type) -> bool:
        if node.value is not None and not isinstance(node.value, shape):
            message = f"this must be {kind_of(shape())}, but is {kind_of(node.value)}"
            self._context.report(codes.INVALID_OPENAPI.at(node.document.data.locate(node.path), message))
        return isinstance(node.value, shape)

    def _general_facts(self) -> list[View]:
        top = self._top
        address = top.text("host") + top.text("basePath")
        schemes = list_at(top.value, "schemes") if top.text("host") else []
        servers: list[str] = [code(f"{member}://{address}") for member in schemes] or [code(address)] * bool(
            address
        )
        servers += [
            f"{code(member.text('url'))} {words(member.text('description'))}"
            for _, member in (top / "servers").members()
        ]
        info = top / "info"
        email = info.text("contact", "email")
        contact = info.text("contact", "url") or (email and f"mailto:{email}")
        return labelled({
            "Version": words(info.text("version")),
            "Servers": Html("<br>".join(servers)),
            "Contact": _web_link(contact, info.text("contact", "name") or email),
            "License": _web_link(info.text("license", "url"), info.text("license", "name")),
            "Terms": _web_link(info.text("termsOfService"), ""),
        }) + self._further_reading(top)  # fmt: skip

    def _further_reading(self, node: Node) -> list[View]:
        return labelled(
            {"See also": _web_link(node.text("externalDocs", "url"), node.text("externalDocs", "description"))}
        )

    def _declare_tag(self, node: Node) -> None:
        uid = f"{self._uid}/tag/{node.text('name')}"
        tag = self._tag(node.text("name"), anchor_of(uid))
        tag["bookmark"] = node.text("x-bookmark-id")
        tag |= {"description": self._operations.prose(node, "description"), "facts": self._further_reading(node)}
        self._outline.define(tag, uid, node.document.data, node.path)

    def _tag(self, name: str, anchor: str = "") -> View:
        if name not in self._tags:
            self._tags[name] = {"name": name, "id": self._outline.anchor(anchor or name)}
        return self._tags[name]

    def _operations_of(
        self, route: str, item: Node, role: str, tag: View | None = None, depth: int = 0
    ) -> Iterator[View]:
        for method in (key for key in mapping_at(item.value) if key in _METHODS):
            node = (item / method).followed()
            if not self._has_shape(node, dict):
                continue
            self._has_shape(node / "parameters", list)
            self._has_shape(node / "responses", dict)
            name = node.text("operationId") or f"{method.upper()} {route}"
            uid = f"{self._uid}/{name}"
            names = [str(member) for member in list_at(node.value, "tags")]
            own_tag = tag or self._tag(names[0] if names else "Webhooks" if role else "Operations")
            view = {"name": name, "id": self._outline.anchor(anchor_of(uid)), "tag": own_tag["id"], "role": role}
            self._types.current_referrer = link = self._outline.link(view["id"], name)
            view |= {"operation": method, "path": route, **self._operations.describe(node, item)}
            view["facts"] += self._further_reading(node)
            for other in names[1:]:
                self._tag(other).setdefault("also", []).append(link)
            self._outline.define(view, uid, node.document.data, (*node.path, "operationId"), may_repeat=bool(depth))
            yield view
            # A callback's own callbacks could lead back to it.
            for _, callback in self._members(node / "callbacks", dict) if not depth else ():
                for address, called in self._members(callback, dict):
                    yield from self._operations_of(address, called, "callback", own_tag, depth + 1)

    def _scheme(self, name: str, node: Node) -> View:
        flows = [member for _, member in (node / "flows").members()] or [node]
        addresses = [
            member.text(key) for member in flows for key in ("authorizationUrl", "tokenUrl", "openIdConnectUrl")
        ]
        scopes = {key: text for member in flows for key, text in mapping_at(member.value, "scopes").items()}
        sent = f"{code(node.text('name'))} in the {words(node.text('in'))}" if node.text("name") else ""
        return {
            "name": name,
            "type": words(" ".join(filter(None, map(node.text, ("type", "scheme", "bearerFormat", "flow"))))),
            "description": self._operations.prose(node, "description"),
            "facts": labelled({
                "Sent as": Html(sent),
                "Flows": joined([code(member) for member in mapping_at(node.value, "flows")]),
                "Addresses": joined([code(member) for member in dict.fromkeys(addresses) if member]),
            }),
            "choices": [{"value": code(key), "note": words(text)} for key, text in scopes.items()],
        }  # fmt: skip
