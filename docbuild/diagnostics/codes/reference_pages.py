"""Finding codes for schema reference pages and REST pages."""

from docbuild.diagnostics.codes.code import error, info, suggestion, warning

REMOTE_REFERENCE = info("RemoteReference", "A `$ref` leads to the network. It is not fetched, and checks nothing.")
INVALID_OPENAPI = error("InvalidOpenApi", "A Swagger or OpenAPI file does not parse, or has the wrong shape.")


IGNORED_OPENAPI_FIELD = warning(
    "IgnoredOpenApiField", "A part of an OpenAPI file is misspelt, misplaced or malformed, so the page lacks it."
)
OPENAPI_SLIP = suggestion(
    "OpenApiSlip", "An OpenAPI file has a field that is unknown, unused or names nothing. The page is still right."
)
OPENAPI_EXTENSIONS = info("OpenApiExtensions", "An OpenAPI file has `x-` fields that the page does not show.")
