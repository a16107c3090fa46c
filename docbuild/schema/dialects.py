"""Tell which dialect a schema file is in."""

import re
from typing import Any

from docbuild.formats.pointer import text_at

JSON_CS = "json-cs"
JSON_SCHEMA = "json-schema"
DOCFX = "docfx"
JSON_STRUCTURE = "json-structure"
TITLES = {
    JSON_CS: "JSON Compact Schema",
    JSON_SCHEMA: "JSON Schema",
    DOCFX: "DocFX Document Schema",
    JSON_STRUCTURE: "JSON Structure",
}
_URLS = {
    JSON_CS: re.compile(r"https://schemas\.(microsoft|vasters)\.com/experimental/json-cs/v0#?"),
    JSON_SCHEMA: re.compile(r"https?://json-schema\.org/(draft-0[467]/|draft/(2019-09|2020-12)/)?schema#?"),
    DOCFX: re.compile(r"https?://(dotnet\.github\.io/docfx|github\.com/dotnet/docfx)/schemas/v1\.0/schema\.json#?"),
    JSON_STRUCTURE: re.compile(r"https://json-structure\.org/meta/.*"),
}


def stated_dialect(raw: Any) -> str | None:
    """Return the dialect that the file's content shows, if it shows one."""
    if isinstance(raw, dict) and "$schema" not in raw:
        return JSON_CS if "$root" in raw or "" in raw else None
    return next((name for name, url in _URLS.items() if url.fullmatch(text_at(raw, "$schema"))), None)


def draft_of(raw: Any) -> str:
    """Return the URL of a JSON Schema's draft, spelled as validators know it."""
    if stated := re.search(r"draft-0[467]|draft/20\d\d-\d\d", text_at(raw, "$schema")):
        draft = stated[0]
    elif isinstance(raw, dict) and "$defs" in raw:
        draft = "draft/2020-12"
    else:
        draft = "draft-07"
    return f"https://json-schema.org/{draft}/schema" if "/" in draft else f"http://json-schema.org/{draft}/schema#"
