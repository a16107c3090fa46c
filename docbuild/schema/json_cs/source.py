"""The JSON-CS file that is being read, and the keywords of the dialect."""

import re
from dataclasses import dataclass

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Severity
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath

IDENTIFIER = re.compile("[A-Za-z_][A-Za-z0-9_]*")
PRIMITIVES = ("string", "integer", "number", "boolean", "null")
COMPOUNDS = ("object", "array", "map")
RESERVED = (
    "type", "properties", "required", "additionalProperties", "items", "values", "abstract", "const", "enum",
    "maxLength", "pattern", "format", "description", "default", "examples", "unit", "altnames", "altsymbols",
)  # fmt: skip
# The keywords of JSON Schema that JSON-CS leaves out.
DROPPED = (
    "allOf", "anyOf", "oneOf", "not", "if", "then", "else", "contains", "patternProperties", "multipleOf",
    "uniqueItems", "minLength", "minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "minItems",
    "maxItems", "minProperties", "maxProperties", "minContains", "maxContains",
)  # fmt: skip
DOCFX_KEYWORDS = ("contentType", "reference", "mergeType", "tags", "xrefProperties")
BESIDE_REF = (
    "$ref",
    "name",
    "title",
    "description",
    "default",
    "examples",
    "altnames",
    "$comment",
    *DOCFX_KEYWORDS,
)
KEYWORDS = (*RESERVED, *BESIDE_REF, "$extends")
HEADER = ("$schema", "$id", "$root")
HEADER_TEXTS = ("version", "id", "metadata")


@dataclass
class SchemaSource:
    """The file that is being read. It reports findings, and remembers whether one was an error."""

    data: ParsedFile
    report: FindingSink
    failed: bool = False

    def flag(self, rule: str, path: ValuePath, message: str, help: str | None = None, *, key: bool = False) -> None:
        finding = codes.RULES[rule].at(self.data.locate(path, key=key), message, help)
        self.failed |= finding.severity is Severity.ERROR
        self.report(finding)

    def check_identifier(self, path: ValuePath) -> None:
        if not IDENTIFIER.fullmatch(str(path[-1])):
            advice = "use ASCII letters, digits and `_`, with no digit first"
            if path[-2:-1] == ("properties",):
                advice += '; `"altnames": {"json": …}` gives documents any key'
            self.flag("identifier", path, f"`{path[-1]}` is not an identifier", advice, key=True)
