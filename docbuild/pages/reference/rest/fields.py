"""The fields of each object in Swagger 2.0 and OpenAPI 3.0 to 3.2.

The versions share one table, since a page shows a field of any version wherever it finds one. A field's shape is
`text`, `flag`, `any`, `schema`, the name of an object, or `list of` or `map of` one of those.
"""

from docbuild.pages.reference.rest.operations import METHODS


def _texts(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "text")


def _flags(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "flag")


_EXAMPLES = {"example": "any", "examples": "map of example"}
_ENCODINGS = {"encoding": "map of encoding", "prefixEncoding": "list of encoding", "itemEncoding": "encoding"}
_STYLE = {"style": "text", **_flags("explode", "allowReserved")}
_OAUTH_FLOW = {
    **_texts("authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "refreshUrl"),
    "scopes": "map of text",
}
_HEADER = {
    **_STYLE,
    **_EXAMPLES,
    **_flags("required", "deprecated", "allowEmptyValue"),
    "description": "text",
    "schema": "schema",
    "content": "map of media type",
}
_MEDIA_TYPES = {"schemes": "list of text", "consumes": "list of text", "produces": "list of text"}
_COMPONENTS = {
    "responses": "map of response",
    "parameters": "map of parameter",
    "examples": "map of example",
    "requestBodies": "map of request body",
    "headers": "map of header",
    "links": "map of link",
    "callbacks": "map of callback",
    "pathItems": "map of path item",
    "mediaTypes": "map of media type",
}
# These appear on the page only where an operation refers to them.
SHOWN_WHERE_USED = tuple(_COMPONENTS)

FIELDS: dict[str, dict[str, str]] = {
    "file": {
        **_texts("openapi", "swagger", "$self", "$schema", "jsonSchemaDialect", "host", "basePath"),
        **_MEDIA_TYPES,
        "info": "info",
        "servers": "list of server",
        "paths": "paths",
        "webhooks": "map of path item",
        "components": "components",
        "security": "list of requirement",
        "tags": "list of tag",
        "externalDocs": "external docs",
        "definitions": "map of schema",
        "parameters": "map of parameter",
        "responses": "map of response",
        "securityDefinitions": "map of security scheme",
    },
    "info": {
        **_texts("title", "summary", "description", "termsOfService", "version"),
        "contact": "contact",
        "license": "license",
    },
    "contact": _texts("name", "url", "email"),
    "license": _texts("name", "identifier", "url"),
    "server": {**_texts("url", "name", "description"), "variables": "map of server variable"},
    "server variable": {**_texts("default", "description"), "enum": "list of text"},
    "components": {**_COMPONENTS, "schemas": "map of schema", "securitySchemes": "map of security scheme"},
    "path item": {
        **_texts("summary", "description"),
        **dict.fromkeys(METHODS, "operation"),
        "additionalOperations": "map of operation",
        "servers": "list of server",
        "parameters": "list of parameter",
    },
    "operation": {
        **_texts("summary", "description", "operationId"),
        **_MEDIA_TYPES,
        "tags": "list of text",
        "externalDocs": "external docs",
        "parameters": "list of parameter",
        "requestBody": "request body",
        "responses": "responses",
        "callbacks": "map of callback",
        "deprecated": "flag",
        "security": "list of requirement",
        "servers": "list of server",
    },
    "external docs": _texts("description", "url"),
    "parameter": {**_HEADER, **_texts("name", "in")},
    "header": _HEADER,
    "request body": {"description": "text", "content": "map of media type", "required": "flag"},
    "media type": {**_EXAMPLES, **_ENCODINGS, "description": "text", "schema": "schema", "itemSchema": "schema"},
    "encoding": {**_STYLE, **_ENCODINGS, "contentType": "text", "headers": "map of header"},
    "response": {
        **_texts("summary", "description"),
        "headers": "map of header",
        "content": "map of media type",
        "links": "map of link",
    },
    "link": {
        **_texts("operationRef", "operationId", "description"),
        "parameters": "map of any",
        "requestBody": "any",
        "server": "server",
    },
    "example": {
        **_texts("summary", "description", "externalValue"),
        **dict.fromkeys(("value", "dataValue", "serializedValue"), "any"),
    },
    "tag": {**_texts("name", "summary", "description", "parent", "kind"), "externalDocs": "external docs"},
    "security scheme": {
        **_texts("type", "description", "name", "in", "scheme", "bearerFormat", "flow"),
        **_texts("openIdConnectUrl", "oauth2MetadataUrl"),
        **_OAUTH_FLOW,
        "flows": "flows",
        "deprecated": "flag",
    },
    "flows": dict.fromkeys(
        ("implicit", "password", "clientCredentials", "authorizationCode", "deviceAuthorization"), "flow"
    ),
    "flow": _OAUTH_FLOW,
    "discriminator": {**_texts("propertyName", "defaultMapping"), "mapping": "map of text"},
    "xml": {**_texts("nodeType", "name", "namespace", "prefix"), **_flags("attribute", "wrapped")},
}
# In Swagger, and in any response with no `content`, these stand in the response itself.
BARE_RESPONSE = {"schema": "schema", "example": "any", "examples": "map of any"}
# Objects whose keys are chosen by the author, and the shape of their values. They may have extensions too.
OPEN_OBJECTS = {
    "paths": "path item",
    "responses": "response",
    "callback": "path item",
    "requirement": "list of text",
}
SHOWN_EXTENSIONS = (
    "x-bookmark-id", "x-codeSamples", "x-code-samples", "x-displayName", "x-example", "x-examples", "x-nullable",
    "x-webhooks", "x-unit", "x-enumDescriptions", "x-enum-descriptions", "x-discriminator-value",
    "x-ms-discriminator-value",
)  # fmt: skip
