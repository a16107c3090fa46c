"""Describe what is sent and received: parameters, headers, bodies and responses."""

from contextlib import suppress
from dataclasses import replace
from http import HTTPStatus

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.pointer import mapping_at
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.descriptions import code, joined, value_code
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.media import query_string, syntax_of
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.rest.samples import Samples
from docbuild.pages.reference.rest.servers import describe_server
from docbuild.pages.reference.type_words import View
from docbuild.schema.model import Type
from docbuild.system.serialization import Html

# A request has no read-only properties, and a response no write-only ones.
_NOT_IN_REQUESTS = "readOnly"
_NOT_IN_RESPONSES = "writeOnly"
_BADGES = {
    "deprecated": "deprecated",
    "allowEmptyValue": "may be empty",
    "allowReserved": "reserved characters allowed",
}
_MAX_ENCODING_DEPTH = 8


class Messages:
    """Describes the parts of requests and responses. `media_types` is Swagger's `consumes` or `produces`."""

    def __init__(self, api: Api) -> None:
        self._api = api
        self._samples = Samples(api)

    def parameter(self, name: str, node: Node, media_types: list[str]) -> View:
        """Describe a parameter or a header."""
        media_type, media = next((node / "content").members(), ("", node))
        if media.has("schema"):
            view = self._api.describe_type(media / "schema")
        elif node.has("content"):
            view = {"type": Html()}
        else:
            # In Swagger a parameter is its own schema. One that is shared is still shown where it is used.
            own_schema = replace(self._api.type_at(node), name="", description="", examples=[])
            view = self._api.types.of(own_schema)
        description = self._api.description(node)
        if view.get("description", description) != description:
            description = Html(description + view["description"])
        badges = [*view.get("badges", []), *(word for key, word in _BADGES.items() if node.is_true(key))]
        facts = {"Media type": code(media_type) if media_type else "", "Sent as": self._sent_as(name, node)}
        return view | {
            "name": name,
            "in": node.text("in"),
            "required": node.is_true("required"),
            "description": description,
            "facts": view.get("facts", []) + _style_facts(node) + labelled(facts),
            "badges": list(dict.fromkeys(badges)),
            "samples": self._parameter_samples(node, media_types),
        }

    def _parameter_samples(self, node: Node, media_types: list[str]) -> list[View]:
        if node.text("in") == "body":
            return self._body_samples([(name, node) for name in media_types or [""]], _NOT_IN_REQUESTS)
        samples = self._samples.given(node, None)
        for media_type, media in (node / "content").members():
            samples += self._samples.given(media, media_type)
        return samples

    def _sent_as(self, name: str, node: Node) -> str:
        """Show the pattern of a list or an object in a query, which is hard to tell from `style` and `explode`."""
        if node.text("in") not in ("query", "formData") or node.has("content"):
            return ""
        schema_type = self._api.type_at(node / "schema" if node.has("schema") else node)
        kinds = {kind for part in schema_type.lineage() for kind in part.kinds}
        if self._api.is_swagger:
            style = node.text("collectionFormat")
            explode = style == "multi"
        else:
            style = node.text("style") or "form"
            explode = node.is_true("explode") if node.has("explode") else style == "form"
        if "array" in kinds:
            return code(query_string(name, ["a", "b"], style, explode))
        return code(query_string(name, {"key1": "a", "key2": "b"}, style, explode)) if "object" in kinds else ""

    def form_samples(self, parameters: list[Node], media_types: list[str]) -> list[View]:
        """Make up the body that Swagger's `formData` parameters are sent as."""
        fields = {node.text("name"): node for node in parameters if node.text("in") == "formData"}
        form = Type(kinds=("object",), required=[name for name, node in fields.items() if node.is_true("required")])
        encoding = {}
        for name, node in fields.items():
            is_file = node.text("type") == "file"
            form.properties[name] = Type(constraints={"format": "binary"}) if is_file else self._api.type_at(node)
            style = node.text("collectionFormat")
            encoding[name] = {"style": style, "explode": style == "multi"}
        form_types = [name for name in media_types if syntax_of(name) in ("form", "multipart")]
        if not fields or not form_types:
            return []
        return self._samples.generated_of(form, form_types[0], {"encoding": encoding}, _NOT_IN_REQUESTS)

    def request_body(self, node: Node) -> View:
        return self._message(node, [], _NOT_IN_REQUESTS)

    def response(self, status: str, node: Node, media_types: list[str]) -> View:
        reason = ""
        with suppress(ValueError):
            reason = HTTPStatus(int(status)).phrase
        return self._message(node, media_types, _NOT_IN_RESPONSES) | {
            "statusCode": status,
            "reason": reason,
            "headers": self._headers(node),
            "links": [self._link(name, link) for name, link in (node / "links").members()],
        }

    def _headers(self, node: Node) -> list[View]:
        return [
            self.parameter(name, header, []) | {"in": "header"} for name, header in (node / "headers").members()
        ]

    def _message(self, node: Node, media_types: list[str], without: str) -> View:
        """Describe a request's body or a response. Media types with one schema are shown together."""
        by_schema: dict[str, list[tuple[str, Node]]] = {}
        for name, media in (node / "content").members():
            shape = [(media / key).value for key in ("schema", "itemSchema", "description")]
            by_schema.setdefault(repr([media.document.data.file, shape]), []).append((name, media))
        content = [self._content(alike, without) for alike in by_schema.values()]
        if not content:
            # In Swagger, the response itself has the schema.
            alike = [(name, node) for name in media_types or [""]]
            content = [self._content(alike, without) | {"media": Html(), "description": Html()}]
        unresolved = code(node.text("$ref")) if node.has("$ref") else Html()
        return {
            "description": self._api.prose(node) or unresolved,
            "required": node.is_true("required"),
            "content": content,
        }

    def _content(self, alike: list[tuple[str, Node]], without: str) -> View:
        first = alike[0][1]
        schema = self._api.describe_type(first / "schema") if first.has("schema") else None
        if first.has("itemSchema"):
            each_item = {"lead": Html("Each item"), "entries": [self._api.describe_type(first / "itemSchema")]}
            schema = schema or {"type": Html()}
            schema["groups"] = [*schema.get("groups", []), each_item]
        return {
            "media": joined([code(name) for name, _ in alike]),
            "description": self._api.description(first),
            "schema": schema,
            "encodings": [encoding for _, media in alike for encoding in self._encodings(media)],
            "samples": self._body_samples(alike, without),
        }

    def _body_samples(self, alike: list[tuple[str, Node]], without: str) -> list[View]:
        """Show the given examples, and make one up for each syntax that has none."""
        samples: list[View] = []
        without_example: dict[str, tuple[str, Node]] = {}
        with_example = set()
        seen = set()
        for name, media in alike:
            given = [] if media in seen else self._samples.given(media, name)
            seen.add(media)
            samples += [sample | {"media": name} for sample in given]
            if given:
                with_example.add(media)
            elif media not in with_example:
                without_example.setdefault(syntax_of(name), (name, media))
        for name, media in without_example.values():
            samples += [sample | {"media": name} for sample in self._samples.generated(media, name, without)]
        distinct = list({(sample["label"], sample["value"]): sample for sample in reversed(samples)}.values())[::-1]
        names_differ = len({sample["media"] for sample in distinct}) > 1
        return [sample if names_differ else sample | {"media": ""} for sample in distinct]

    def _encodings(self, owner: Node, depth: int = 0) -> list[View]:
        """Describe how the parts of a form or of a multipart body are encoded."""
        parts = list((owner / "encoding").members())
        for number, (_, part) in enumerate((owner / "prefixEncoding").objects(), 1):
            parts.append((self._api.say("Item {0}", str(number)), part))
        if owner.has("itemEncoding"):
            parts.append((self._api.say.text("Each item"), (owner / "itemEncoding").followed()))
        return [
            {
                "name": name,
                "type": code(part.text("contentType")) if part.text("contentType") else Html(),
                "facts": _style_facts(part),
                "badges": [word for key, word in _BADGES.items() if part.is_true(key)],
                "properties": self._nested(part, depth + 1) if depth < _MAX_ENCODING_DEPTH else [],
            }
            for name, part in parts
        ]

    def _nested(self, part: Node, depth: int) -> list[View]:
        return self._headers(part) + self._encodings(part, depth)

    def _link(self, name: str, link: Node) -> View:
        """Describe how values of a response lead to another operation."""
        parameters = [
            f"{code(key)} = {_expression(value)}" for key, value in mapping_at((link / "parameters").value).items()
        ]
        server = (link / "server").followed()
        facts = {
            "Parameters": "<br>".join(parameters),
            "Request body": _expression((link / "requestBody").value) if link.has("requestBody") else "",
            "Servers": describe_server(self._api, server) if server.value else "",
        }
        description = self._api.description(link)
        return {
            "name": name,
            "type": self._linked_operation(link),
            "description": description,
            "facts": labelled(facts),
        }

    def _linked_operation(self, link: Node) -> Html:
        operations = self._api.operation_links
        if operation_id := link.text("operationId"):
            if operation_id not in operations:
                advice = did_you_mean(operation_id, (key for key in operations if isinstance(key, str)))
                message = f"there is no operation `{operation_id}`"
                self._api.report(codes.OPENAPI_SLIP.at((link / "operationId").locate(), message, advice))
            return operations.get(operation_id) or code(operation_id)
        reference = link.text("operationRef")
        target = link.references.find(link.document, (*link.path, "operationRef"), reference) if reference else None
        if target and (found := operations.get(Node(link.references, *target).followed())):
            return found
        if reference.startswith("#"):
            message = f"`{reference}` names no operation"
            self._api.report(codes.OPENAPI_SLIP.at((link / "operationRef").locate(), message))
        return code(reference or link.text("$ref"))


def _style_facts(node: Node) -> list[View]:
    return labelled(
        {
            label: code(node.text(key))
            for label, key in (("Style", "style"), ("Explode", "explode"))
            if node.text(key)
        }
    )


def _expression(value: object) -> Html:
    """Show a runtime expression such as `$response.body#/id`, or a constant."""
    return code(value) if isinstance(value, str) else value_code(value)
