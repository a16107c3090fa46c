"""Find the keywords of a JSON Schema that are misspelt or malformed, which a validator passes over in silence."""

import json
import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from docbuild.diagnostics.suggest import nearest
from docbuild.formats.pointer import kind_of

_NUMBERS = (
    "minimum", "maximum", "multipleOf", "minLength", "maxLength", "minItems", "maxItems", "minContains",
    "maxContains", "minProperties", "maxProperties",
)  # fmt: skip
_TEXTS = ("title", "description", "format", "pattern", "contentMediaType", "contentEncoding", "$ref")
_LISTS = ("enum", "required", "examples", "allOf", "anyOf", "oneOf", "prefixItems")
_MAPPINGS = ("properties", "patternProperties", "dependentRequired", "dependentSchemas", "xml", "externalDocs")
_FLAGS = ("uniqueItems", "readOnly", "writeOnly", "nullable")
# The kinds of value that each keyword takes, as `kind_of` words them.
_KINDS_BY_KEYWORD: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(_NUMBERS, ("a number",)),
    **dict.fromkeys(_TEXTS, ("a string",)),
    **dict.fromkeys(_LISTS, ("a list",)),
    **dict.fromkeys(_MAPPINGS, ("a mapping",)),
    **dict.fromkeys(_FLAGS, ("a boolean",)),
    **dict.fromkeys(("exclusiveMinimum", "exclusiveMaximum"), ("a number", "a boolean")),
    **dict.fromkeys(("additionalProperties", "not"), ("a mapping", "a boolean")),
    "items": ("a mapping", "a list", "a boolean"),
    "discriminator": ("a mapping", "a string"),
    # Some schemas give the reason here.
    "deprecated": ("a boolean", "a string"),
}
PAGE_TYPE_KEYWORDS = ("contentType", "reference", "mergeType", "xrefProperties")
KEYWORDS = (
    *_KINDS_BY_KEYWORD, *PAGE_TYPE_KEYWORDS, "type", "const", "default", "example", "if", "then", "else",
    "contains", "propertyNames", "additionalItems", "unevaluatedItems", "unevaluatedProperties", "dependencies",
    "contentSchema", "definitions", "$defs", "$schema", "$id", "id", "$anchor", "$comment", "$dynamicRef",
    "$dynamicAnchor", "$recursiveRef", "$recursiveAnchor", "$vocabulary", "$root", "tags", "version", "metadata",
    "name", "unit", "markdownDescription", "enumDescriptions", "meta:enum", "precision", "scale", "currency",
)  # fmt: skip
_KNOWN = frozenset(KEYWORDS)
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,99})(\.[0-9]+)?")


class UnknownKeyword(NamedTuple):
    key: str
    # The keyword that it is a near miss of, if the schema does not have that one too.
    meant: str | None


def unknown_keywords(raw: dict[str, Any], also_known: Collection[str] = ()) -> Iterator[UnknownKeyword]:
    """Yield the keys of one schema that are neither keywords nor extensions."""
    for key in raw:
        if key not in _KNOWN and key not in also_known and not key.startswith("x-"):
            meant = _nearest_keyword(key)
            yield UnknownKeyword(key, None if meant in raw else meant)


@lru_cache(maxsize=256)
def _nearest_keyword(key: str) -> str | None:
    return nearest(key, KEYWORDS)


def as_meant(keyword: str, value: Any) -> Any:
    """Return a keyword's value, with a number that is written as text as that number.

    YAML gives an integer beyond 64 bits as text.
    """
    if isinstance(value, str) and "a number" in _KINDS_BY_KEYWORD.get(keyword, ()) and _NUMBER.fullmatch(value):
        return json.loads(value)
    return value


def is_well_formed(keyword: str, value: Any) -> bool:
    """Tell whether a value is of a kind that the keyword takes."""
    return keyword not in _KINDS_BY_KEYWORD or kind_of(as_meant(keyword, value)) in _KINDS_BY_KEYWORD[keyword]


def malformed_message(keyword: str, value: Any) -> str:
    found = "empty" if value is None else kind_of(value)
    return f"`{keyword}` must be {_KINDS_BY_KEYWORD[keyword][0]}, but is {found}, and is ignored"
