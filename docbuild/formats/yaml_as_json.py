"""Read a YAML text that is JSON below its comment lines, as a plugin may write it, with the quicker JSON reader.

Whatever the two languages could read differently, and every fault, is left to `yaml_events`.
"""

import json
from typing import Any, NoReturn

from docbuild.formats.fast_path import FastPathMiss
from docbuild.formats.nesting import is_deeper_than
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.limits import MAX_DEPTH

_ONE_LINE_OF_JSON = lazy_pattern(r"(?:#[^\n]*+\n)*+(\{[^\n]*+)\n?")
# YAML takes no longer text for a key without a `?` before it.
_MAX_KEY_LENGTH = 100


def read_json_line(text: str) -> Any:
    """Give the value of a text that is one line of JSON. Raises FastPathMiss."""
    found = _ONE_LINE_OF_JSON.fullmatch(text)
    if not found or not text.replace("\n", "").isprintable() or "\\u" in text:
        raise FastPathMiss
    try:
        value = _DECODER.decode(found[1])
    except (ValueError, RecursionError):
        raise FastPathMiss from None
    if is_deeper_than(value, MAX_DEPTH - 1):
        raise FastPathMiss
    return value


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs) or "<<" in members or any(len(key) > _MAX_KEY_LENGTH for key in members):
        raise FastPathMiss
    return members


def _number(digits: str) -> NoReturn:
    # The YAML reader keeps the spelling of a number, for a schema that wants text.
    raise FastPathMiss


_DECODER = json.JSONDecoder(
    object_pairs_hook=_mapping, parse_int=_number, parse_float=_number, parse_constant=_number
)
