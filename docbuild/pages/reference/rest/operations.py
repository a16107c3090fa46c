"""Find the operations of an API, and describe each."""

from collections.abc import Iterator
from dataclasses import dataclass

from docbuild.diagnostics import codes
from docbuild.pages.reference.constraints import labelled
from docbuild.pages.reference.descriptions import code, joined
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.messages import Messages
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.rest.samples import code_samples
from docbuild.pages.reference.rest.security import describe_requirements
from docbuild.pages.reference.rest.servers import servers_of
from docbuild.pages.reference.type_words import View
from docbuild.system.serialization import Html

METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace", "query")
_PARAMETER_ORDER = ("path", "query", "querystring", "header", "cookie", "formData", "body")


@dataclass(eq=False)
class Operation:
    """An operation, with what it gets from the objects around it."""

    method: str
    # The path, the name of a webhook, or the expression for a callback's URL.
    route: str
    node: Node
    path_item: Node
    # `webhook`, `callback` or nothing.
    role: str = ""
    caller: "Operation | None" = None
    callback_name: str = ""
    # Set once the operation has its anchor.
    link: Html = Html()  # noqa: RUF009

    @property
    def name(self) -> str:
        return self.node.text("operationId") or f"{self.method.upper()} {self.route}"


def find_operations(top: Node) -> Iterator[Operation]:
    """Yield the operations in the order of the file, each followed by its callbacks."""
    for key, role in (("paths", ""), ("webhooks", "webhook"), ("x-webhooks", "webhook")):
        members = (top / key).objects() if key == "paths" else (top / key).members()
        for route, path_item in members:
            for method, node in _methods(path_item):
                operation = Operation(method, route, node, path_item, role)
                yield operation
                yield from _callbacks(operation, set())


def _methods(path_item: Node) -> list[tuple[str, Node]]:
    methods = [(key, (path_item / key).followed()) for key in path_item.keys() if key in METHODS]  # noqa: SIM118
    methods += (path_item / "additionalOperations").members()
    return [(method, node) for method, node in methods if isinstance(node.value, dict)]


def _callbacks(caller: Operation, seen: set[Node]) -> Iterator[Operation]:
    for name, callback in (caller.node / "callbacks").members():
        for route, path_item in callback.objects():
            for method, node in _methods(path_item):
                # A callback's own callbacks could lead back to it.
                is_new = node not in seen
                if is_new or not caller.caller:
                    seen.add(node)
                    operation = Operation(method, route, node, path_item, "callback", caller, name)
                    yield operation
                    yield from _callbacks(operation, seen)


def describe_operation(api: Api, messages: Messages, operation: Operation) -> View:
    node = operation.node
    consumes = _own_or_shared(api, node, "consumes").texts("consumes")
    produces = _own_or_shared(api, node, "produces").texts("produces")
    parameters = _parameters(api, operation)
    body = (node / "requestBody").followed()
    facts = {
        "Callback of": f"{operation.caller.link} ({code(operation.callback_name)})" if operation.caller else "",
        "Authorization": describe_requirements(api, _own_or_shared(api, node, "security")),
        "Accepts": joined([code(name) for name in consumes]),
        "Returns": joined([code(name) for name in produces]),
        "Servers": servers_of(api, node) or servers_of(api, operation.path_item),
        "See also": api.external_docs(node),
    }
    # What a path says holds for each of its operations.
    summary = api.summary(node)
    path_summary = api.summary(operation.path_item)
    path_prose = (path_summary if summary and path_summary != summary else "") + api.description(
        operation.path_item
    )
    return {
        "operation": operation.method,
        "path": operation.route,
        "role": operation.role,
        "summary": summary or path_summary,
        "description": Html(api.description(node) + path_prose),
        "deprecated": node.is_true("deprecated"),
        "facts": labelled(facts),
        "parameters": [messages.parameter(_name(parameter), parameter, consumes) for parameter in parameters],
        "requestBody": messages.request_body(body) if body.value is not None else None,
        "samples": messages.form_samples(parameters, consumes) + code_samples(api, node),
        "responses": [
            messages.response(status, response, produces)
            for status, response in (node / "responses").members()
            if not status.startswith("x-")
        ],
    }


def _own_or_shared(api: Api, operation: Node, key: str) -> Node:
    return operation if operation.has(key) else api.top


def _name(parameter: Node) -> str:
    return parameter.text("name") or parameter.text("$ref")


def _parameters(api: Api, operation: Operation) -> list[Node]:
    """List the parameters by where they are sent. The operation's own replaces that of its path."""
    by_key: dict[tuple[str, str], Node] = {}
    for owner in (operation.path_item, operation.node):
        own: dict[tuple[str, str], Node] = {}
        for _, parameter in (owner / "parameters").objects():
            key = parameter.text("in"), _name(parameter)
            if key in own and own[key].value != parameter.value:
                message = f"the parameter `{key[1]}` is listed again below, and only the last is shown"
                api.report(codes.IGNORED_OPENAPI_FIELD.at((*own[key].referrers, own[key])[0].locate(), message))
            own[key] = parameter
        by_key |= own
    rank = {place: index for index, place in enumerate(_PARAMETER_ORDER)}
    return sorted(by_key.values(), key=lambda parameter: rank.get(parameter.text("in"), len(rank)))
