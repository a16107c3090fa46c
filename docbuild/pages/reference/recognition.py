"""Tell a schema or an OpenAPI file from other content."""

import re

from docbuild.formats.data import Data
from docbuild.formats.yaml_mime import read_type
from docbuild.schema.dialects import stated_dialect

_SCHEMA_NAME = re.compile(r".*\.schema\.(json|ya?ml)", re.I)
_SCHEMA_KEY = re.compile(r"""\$(schema|root)["']?\s*:|""\s*:\s*\{""")
_REST_KEY = re.compile(r"""\b(swagger|openapi)["']?\s*:\s*["']?[23]""")


def looks_like_rest(text: str) -> bool:
    return bool(_REST_KEY.search(text))


def may_be_reference(text: str, file: str) -> bool:
    """Without parsing it, so that a syntax fault in such a file can be reported as one."""
    if read_type(text, file):
        return False
    return bool(_SCHEMA_NAME.fullmatch(file) or _SCHEMA_KEY.search(text)) or looks_like_rest(text)


def is_rest(data: Data) -> bool:
    raw = data.value if isinstance(data.value, dict) else {}
    return str(raw.get("swagger")).startswith("2") or str(raw.get("openapi")).startswith("3")


def is_schema(data: Data) -> bool:
    return bool(stated_dialect(data.value) or _SCHEMA_NAME.fullmatch(data.file)) and not is_rest(data)
