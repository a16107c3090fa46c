"""Tell a schema or an OpenAPI file from other content."""

import re

from docbuild.formats.json_reader import is_yaml
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import mapping_at
from docbuild.formats.yaml_mime import read_type
from docbuild.schema.dialects import stated_dialect

_SCHEMA_NAME = re.compile(r".*\.schema\.(json|ya?ml)", re.I)
_SCHEMA_KEY = re.compile(r"""\$(schema|root)["']?\s*:|""\s*:\s*\{""")
_SCHEMA_MEMBERS = ("properties", "definitions", "$defs")
_REST_KEY = re.compile(r"""\b(swagger|openapi)["']?\s*:\s*["']?[23]""")


def looks_like_rest(text: str) -> bool:
    return bool(_REST_KEY.search(text))


def may_be_reference(text: str, file: str) -> bool:
    """Guess from the text whether a file is a schema or an OpenAPI file.

    It is not parsed, so that a syntax fault in such a file can be reported as one.
    """
    if read_type(text, file):
        return False
    if not is_yaml(file) and any(f'"{key}"' in text for key in _SCHEMA_MEMBERS):
        return True
    return bool(_SCHEMA_NAME.fullmatch(file) or _SCHEMA_KEY.search(text)) or looks_like_rest(text)


def is_rest(data: ParsedFile) -> bool:
    raw = mapping_at(data.value)
    return str(raw.get("swagger")).startswith("2") or str(raw.get("openapi")).startswith("3")


def is_schema(data: ParsedFile) -> bool:
    raw = mapping_at(data.value)
    has_the_shape = (
        not is_yaml(data.file) and "$schema" not in raw and any(mapping_at(raw, key) for key in _SCHEMA_MEMBERS)
    )
    return bool(stated_dialect(raw) or _SCHEMA_NAME.fullmatch(data.file) or has_the_shape) and not is_rest(data)
