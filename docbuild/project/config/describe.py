"""Describe the declared config keys to editors."""

from collections.abc import Sequence
from typing import Any

from docbuild.project.config.setting import Setting


def json_schema(keys: Sequence[Setting]) -> dict[str, Any]:
    """Return the JSON Schema of a config with these keys at its top."""
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "docfx.json",
        "allowComments": True,
        "allowTrailingCommas": True,
        **_mapping_schema(keys, is_closed=False),
    }


def _mapping_schema(members: Sequence[Setting], is_closed: bool) -> dict[str, Any]:
    # DocFX has keys that docbuild ignores, so only docbuild's own section refuses unknown ones.
    properties = {}
    for member in members:
        schema = _value_schema(member, is_closed or member.name == "docbuild")
        properties[member.name] = {"description": member.description, **schema}
    return {"type": "object", "properties": properties, "additionalProperties": not is_closed}


def _value_schema(setting: Setting, is_closed: bool) -> dict[str, Any]:
    if not setting.members:
        return dict(setting.schema)
    schema = _mapping_schema(setting.members, is_closed)
    if setting.schema:
        schema = {"anyOf": [schema, dict(setting.schema)]}
    if setting.repeat == "list":
        return {"anyOf": [{"type": "array", "items": schema}, schema]}
    if setting.repeat == "by name":
        return {"type": "object", "additionalProperties": schema}
    return schema
