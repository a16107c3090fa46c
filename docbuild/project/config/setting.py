"""The declaration of a config key.

The check for unknown keys, the editors' JSON Schema and the manual's table all follow from these declarations.
"""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

JsonSchema = Mapping[str, Any]

ANYTHING: JsonSchema = MappingProxyType({})
TEXT: JsonSchema = {"type": "string"}
TEXTS: JsonSchema = {"type": ["array", "string"], "items": TEXT}
FLAG: JsonSchema = {"type": "boolean"}
MAPPING: JsonSchema = {"type": "object"}
TEXT_BY_NAME: JsonSchema = {"type": "object", "additionalProperties": TEXT}


def whole_number(minimum: int) -> JsonSchema:
    return {"type": "integer", "minimum": minimum}


class Setting(NamedTuple):
    """A key of the config.

    Attributes:
        name: The key as it is written. Like DocFX, docbuild takes it in any letter case.
        description: What the key does, in Markdown. Editors show it.
        schema: The JSON Schema of the value, for editors. For a value with `members`, that of its short form, if
            any.
        members: The keys of the value, if it is a mapping.
        repeat: `list` if the value may be a list of such mappings, and `by name` if it maps names to them.
    """

    name: str
    description: str
    schema: JsonSchema = ANYTHING
    members: Sequence["Setting"] = ()
    repeat: Literal["", "list", "by name"] = ""
