"""Finding codes for schema reference pages and REST pages."""

from docbuild.diagnostics.codes.code import error, info

REMOTE_REFERENCE = info("RemoteReference", "A `$ref` leads to the network. It is not fetched, and checks nothing.")
INVALID_OPENAPI = error("InvalidOpenApi", "A Swagger or OpenAPI file does not parse, or has the wrong shape.")
