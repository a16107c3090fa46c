"""Report each part of an OpenAPI file that its page passes over."""

from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import hint, nearest
from docbuild.formats.pointer import kind_of, mapping_at, text_at
from docbuild.pages.reference.rest.api import Api
from docbuild.pages.reference.rest.fields import (
    BARE_RESPONSE,
    FIELDS,
    OPEN_OBJECTS,
    SHOWN_EXTENSIONS,
    SHOWN_WHERE_USED,
)
from docbuild.pages.reference.rest.node import Node
from docbuild.pages.reference.rest.operations import METHODS
from docbuild.pages.reference.rest.samples import is_example_object
from docbuild.schema.keywords import KEYWORDS, is_well_formed, malformed_message, unknown_keywords

# With one of these in the wrong shape, operations are missing or unusable, so it is an error.
_ESSENTIAL_SHAPES = (
    "paths", "path item", "operation", "responses", "callback", "tag", "security scheme", "list of tag",
    "map of callback", "map of security scheme",
)  # fmt: skip
# Fields that carry something for the reader, so that a misplaced one is a loss.
_CONTENT_FIELDS = (
    "summary", "description", "example", "examples", "schema", "content", "parameters", "requestBody", "responses",
    "headers", "properties", "servers", "security", "enum", "default",
)  # fmt: skip
_MAX_LISTED = 8


class FieldCheck:
    """Walks a file beside the table of fields. Run it after the page is described, when all schemas are read."""

    def __init__(self, api: Api) -> None:
        self._api = api
        self._waiting: list[tuple[Node, str]] = []
        self._visited: set[Node] = set()
        self._own_schemas: set[Node] = set()
        self._extensions: set[str] = set()

    def run(self) -> None:
        top = self._api.top
        self._waiting.append((top, "file"))
        self._waiting += [(item, "path item") for _, item in (top / "x-webhooks").objects()]
        self._drain()
        self._report_unused(top)
        self._report_unused((top / "components").followed())
        for document, path in list(self._api.reader.types):
            if path or document is not top.document:
                self._check_schema(Node(top.references, document, path))
        self._drain()
        if unshown := sorted(self._extensions.difference(SHOWN_EXTENSIONS)):
            message = f"the page does not show the extensions {_listed(unshown)}"
            self._api.report(codes.OPENAPI_EXTENSIONS.at(Location(top.document.data.file), message))

    def _drain(self) -> None:
        while self._waiting:
            self._check(*self._waiting.pop())

    def _check(self, written: Node, shape: str) -> None:
        if shape == "any" or (shape == "schema" and isinstance(written.value, dict | bool)):
            return
        node = written.followed()
        is_visited = node in self._visited
        self._visited.update((node, *node.referrers))
        for referrer in node.referrers:
            self._check_fields(referrer, shape, is_referrer=True)
        if is_visited or node.value is None or "$ref" in mapping_at(node.value):
            return
        node = Node(node.references, node.document, node.path)
        container, _, member_shape = shape.partition(" of ")
        if not self._has_shape(node, shape, container):
            return
        if member_shape or shape in OPEN_OBJECTS:
            keys = node.keys() or map(str, range(len(node.value)))
            extensions = [key for key in node.keys() if key.startswith("x-") and not member_shape]  # noqa: SIM118
            self._extensions.update(extensions)
            self._waiting += [
                (node / key, member_shape or OPEN_OBJECTS[shape]) for key in keys if key not in extensions
            ]
        elif shape != "example" or is_example_object(node):
            self._check_fields(node, shape)

    def _has_shape(self, node: Node, shape: str, container: str) -> bool:
        is_scalar = not isinstance(node.value, dict | list)
        if shape == "example" or (is_scalar and shape in ("text", "list of text")):
            # The page shows these as they are meant.
            return not is_scalar
        wanted = {"list": "a list", "text": "a string", "flag": "a boolean"}.get(container, "a mapping")
        if kind_of(node.value) == wanted or (shape == "map of example" and not is_scalar):
            return True
        is_of_an_operation = len(node.path) > 1 and node.path[-2] in METHODS
        is_essential = shape in _ESSENTIAL_SHAPES or (shape == "list of parameter" and is_of_an_operation)
        code = codes.INVALID_OPENAPI if is_essential else codes.IGNORED_OPENAPI_FIELD
        self._api.report(code.at(node.locate(), f"this must be {wanted}, but is {kind_of(node.value)}"))
        return False

    def _check_fields(self, node: Node, shape: str, *, is_referrer: bool = False) -> None:
        if shape not in FIELDS:
            return
        fields = FIELDS[shape]
        if shape == "response" and not node.has("content"):
            fields = fields | BARE_RESPONSE
        is_own_schema = shape in ("parameter", "header") and not (
            is_referrer or node.has("schema") or node.has("content")
        )
        if is_own_schema:
            self._own_schemas.add(node)
        for key in mapping_at(node.value):
            if key in fields:
                if not _holds_components(shape, key):
                    self._waiting.append((Node(node.references, node.document, (*node.path, key)), fields[key]))
            elif key.startswith("x-"):
                self._extensions.add(key)
            elif is_referrer and key in ("$ref", "summary", "description"):
                continue
            elif not (is_own_schema and key in (*KEYWORDS, "collectionFormat")):
                self._report_unknown(node, key, shape, [*fields, *KEYWORDS] if is_own_schema else list(fields))

    def _report_unknown(self, node: Node, key: str, shape: str, known: list[str]) -> None:
        value = node.value[key]
        meant = nearest(key, [name for name in known if name not in node.value])
        advice = hint(meant)
        is_operation = shape == "path item" and isinstance(value, dict)
        if is_operation and not meant:
            advice = "OpenAPI 3.2 has further methods under `additionalOperations`"
        is_lost = value not in (None, "", [], {}) and (meant or is_operation or key in _CONTENT_FIELDS)
        code = codes.IGNORED_OPENAPI_FIELD if is_lost else codes.OPENAPI_SLIP
        place = node.document.data.locate((*node.path, key), key=True)
        self._api.report(code.at(place, f"`{key}` is not a field of this {shape}, and is not shown", advice))

    def _check_schema(self, node: Node) -> None:
        raw = mapping_at(node.value)
        is_parameter = node in self._own_schemas
        for key, value in raw.items():
            if key.startswith("x-"):
                self._extensions.add(key)
            elif not is_well_formed(key, value) and not (is_parameter and key in FIELDS["parameter"]):
                self._report_malformed(node, key, value)
            elif key in ("xml", "externalDocs", "discriminator") and isinstance(value, dict):
                self._waiting.append((node / key, "external docs" if key == "externalDocs" else key))
        if is_parameter:
            return
        for key, meant in unknown_keywords(raw, also_known=("collectionFormat",)):
            is_lost = meant or key in _CONTENT_FIELDS or "type" in mapping_at(raw, key)
            code = codes.IGNORED_OPENAPI_FIELD if is_lost else codes.OPENAPI_SLIP
            message = f"`{key}` is not a keyword of a schema, and is not shown"
            self._api.report(code.at((node / key).locate(key=True), message, hint(meant)))

    def _report_malformed(self, node: Node, key: str, value: Any) -> None:
        advice = "list the property under `required` of the object that has it" if key == "required" else None
        code = codes.IGNORED_OPENAPI_FIELD if value else codes.OPENAPI_SLIP
        self._api.report(code.at((node / key).locate(), malformed_message(key, value), advice))

    def _report_unused(self, holder: Node) -> None:
        for key in SHOWN_WHERE_USED:
            group = holder / key
            unused = [name for name in group.keys() if not self._is_used(group / name)]  # noqa: SIM118
            if unused:
                message = f"no operation refers to {_listed(unused)} under `{key}`, so the page leaves that out"
                self._api.report(codes.OPENAPI_SLIP.at((group / unused[0]).locate(key=True), message))

    def _is_used(self, component: Node) -> bool:
        if component in self._visited:
            return True
        # A component may only name another file, which the operations refer to directly.
        reference = text_at(component.value, "$ref")
        target = component.references.find(component.document, component.path, reference) if reference else None
        return target is not None and Node(component.references, *target) in self._visited


def _holds_components(shape: str, key: str) -> bool:
    """Tell whether a field holds components, which are checked only where they are used."""
    return shape in ("file", "components") and key in SHOWN_WHERE_USED


def _listed(names: list[str]) -> str:
    shown = ", ".join(f"`{name}`" for name in names[:_MAX_LISTED])
    return f"{shown} and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else shown
