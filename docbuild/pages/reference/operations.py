"""Describe the parameters, bodies and responses of a REST operation, in Swagger 2.0 or OpenAPI 3."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from http import HTTPStatus
from typing import Any

from docbuild.formats.pointer import ValuePath, list_at, mapping_at, text_at, value_at
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.descriptions import Descriptions, code, joined, listing, words
from docbuild.pages.reference.type_view import TypeView, View
from docbuild.schema.example import example_of
from docbuild.schema.json_schema import JsonSchemaReader
from docbuild.schema.references import Document, References
from docbuild.system.serialization import Html

_PLACES = ("path", "query", "querystring", "header", "cookie", "formData", "body")


@dataclass(frozen=True)
class Node:
    """A place in an OpenAPI file, or in one that it refers to."""

    references: References
    document: Document
    path: ValuePath = ()

    @property
    def value(self) -> Any:
        return value_at(self.document.data.value, self.path)

    def __truediv__(self, key: str) -> "Node":
        return replace(self, path=(*self.path, key))

    def has(self, key: str) -> bool:
        return key in mapping_at(self.value)

    def text(self, *keys: str) -> str:
        """Return the scalar below `keys` as text. A version such as `1.10` is spelled as it was typed."""
        holder = mapping_at(self.value, *keys[:-1])
        value = self.document.data.raw_scalar(holder, keys[-1]) if keys[-1] in holder else None
        return "" if isinstance(value, dict | list | None) else str(value)

    def followed(self) -> "Node":
        node, seen = self, set()
        while text_at(node.value, "$ref") and node not in seen:
            seen.add(node)
            if target := self.references.follow(node.document, node.path):
                node = Node(self.references, *target)
        return node

    def members(self) -> Iterator[tuple[str, "Node"]]:
        """Yield the members of a mapping or a list, with references followed."""
        keys = [*mapping_at(self.value), *map(str, range(len(list_at(self.value))))]
        return ((key, (self / key).followed()) for key in keys)


class Operations:
    """Describes the operations of one file for `layout/rest.jinja`."""

    def __init__(self, top: Node, reader: JsonSchemaReader, types: TypeView, prose: Descriptions) -> None:
        self._top = top
        self._reader = reader
        self._types = types
        self._prose = prose

    def prose(self, node: Node, key: str) -> Html:
        return self._prose.at(node.document.data, (*node.path, key))

    def describe(self, operation: Node, route: Node) -> View:
        # The operation's own parameter replaces that of its path.
        by_key = {
            (member.text("in"), member.text("name") or member.text("$ref")): member
            for owner in (route, operation)
            for _, member in (owner / "parameters").members()
        }
        ordered = sorted(by_key.items(), key=lambda member: (*_PLACES, member[0][0]).index(member[0][0]))
        body = (operation / "requestBody").followed()
        return {
            "summary": self.prose(operation, "summary"),
            "description": self.prose(operation, "description"),
            "deprecated": value_at(operation.value, ["deprecated"]) is True,
            "facts": self._facts(operation),
            "parameters": [self._parameter(name, node) for (_, name), node in ordered],
            "requestBody": self._message(body, "readOnly") if body.value is not None else None,
            "responses": [
                self._response(status, node)
                for status, node in (operation / "responses").members()
                if not status.startswith("x-")
            ],
        }

    def _facts(self, operation: Node) -> list[View]:
        def own_or_shared(key: str) -> list[Any]:
            return list_at((operation if operation.has(key) else self._top).value, key)

        ways = [
            joined([code(name) + _scopes(list_at(way, name)) for name in mapping_at(way)], " and") or Html("none")
            for way in own_or_shared("security")
        ]
        facts = {
            "Authorization": joined(ways, " or"),
            "Accepts": joined([code(member) for member in own_or_shared("consumes")]),
            "Returns": joined([code(member) for member in own_or_shared("produces")]),
            "Servers": joined([code(member.text("url")) for _, member in (operation / "servers").members()]),
        }
        return labelled(facts)

    def _type(self, node: Node) -> View:
        return self._types.of(self._reader.read(node.document, node.path))

    def _parameter(self, name: str, node: Node) -> View:
        media = next((member for _, member in (node / "content").members()), node)
        if media.has("schema"):
            view = self._type(media / "schema")
        else:
            # In Swagger a parameter is its own schema. One that is shared is still shown where it is used.
            view = self._types.of(replace(self._reader.read(node.document, node.path), name=""))
        is_body = node.text("in") == "body"
        style = node.text("collectionFormat") or node.text("style")
        return view | {
            "name": name,
            "in": node.text("in"),
            "required": value_at(node.value, ["required"]) is True,
            "description": self.prose(node, "description") or view.get("description", Html()),
            "facts": view.get("facts", []) + ([{"label": "Style", "value": code(style)}] if style else []),
            "badges": ["deprecated"] if value_at(node.value, ["deprecated"]) is True else view.get("badges", []),
            "samples": self._samples(node, "", "readOnly" if is_body else None) if node.has("schema") else [],
        }

    def _response(self, status: str, node: Node) -> View:
        reason = ""
        with suppress(ValueError):
            reason = HTTPStatus(int(status)).phrase
        headers = [
            self._parameter(name, member) | {"in": "header"} for name, member in (node / "headers").members()
        ]
        return self._message(node, "writeOnly") | {"statusCode": status, "reason": reason, "headers": headers}

    def _message(self, node: Node, without: str) -> View:
        """A request's body, or a response. Media types with one schema are shown together."""
        media = list((node / "content").members()) or [("", node)]
        by_schema: dict[str, list[tuple[str, Node]]] = {}
        for name, member in media:
            by_schema.setdefault(repr((member / "schema").value), []).append((name, member))
        content = [
            {
                "media": joined([code(name) for name, _ in alike if name]),
                "schema": self._type(alike[0][1] / "schema") if alike[0][1].has("schema") else None,
                "samples": [sample for name, member in alike for sample in self._samples(member, name, without)],
            }
            for alike in by_schema.values()
        ]
        required = value_at(node.value, ["required"]) is True
        return {
            "description": self.prose(node, "description")
            or (code(node.text("$ref")) if node.has("$ref") else Html()),
            "required": required,
            "content": content,
        }

    def _samples(self, node: Node, media: str, without: str | None) -> list[View]:
        """The examples that are given. With none, one is made up for a JSON body."""
        given = [("Example", media, (node / "example").value)] if node.has("example") else []
        if self._top.has("swagger"):
            given += [
                (f"Example: {name}", name, value) for name, value in mapping_at(node.value, "examples").items()
            ]
        else:
            for name, member in (node / "examples").members():
                value = (member / "value").value if member.has("value") else member.text("externalValue")
                given.append((f"Example: {member.text('summary') or name}", media, value))
        if not given and without and node.has("schema") and (not media or "json" in media):
            value = example_of(self._reader.read(node.document, (*node.path, "schema")), 3, without=without)
            given = [("Generated example", media, value)] if value and isinstance(value, dict | list) else []
        return [{"label": label, "value": _listing(value, name)} for label, name, value in given]


def _scopes(scopes: list[Any]) -> str:
    return f" ({words(', '.join(map(str, scopes)))})" if scopes else ""


def _listing(value: Any, media: str) -> Html:
    # A string is the body as it is sent, whatever its media type.
    return listing(value, "xml" if "xml" in media else "js" if "json" in media else "text")
