"""The page that lists the config's keys, made from their `Setting` declarations."""

from collections.abc import Iterator, Sequence
from typing import Any

from docbuild.plugins import Document, FindingSink, Setting, SourceContext
from docbuild.plugins.loading import load_built_in_declarations
from docbuild.project.config.keys import config_keys
from docbuild.project.config.setting import JsonSchema

from .documents import typed_document

_INTRO = """\
These are all the keys of [the config](config.md). Their letter case does not matter. In a heading, `NAME` stands
for a key that you choose.
"""
_TYPE_NAMES = {
    "string": "text",
    "boolean": "`true` or `false`",
    "integer": "whole number",
    "number": "number",
    "array": "list",
    "object": "mapping",
}


def config_key_page(context: SourceContext, report: FindingSink) -> Iterator[Document]:
    top_keys = config_keys(load_built_in_declarations().settings)
    mappings = [("", top_keys), *_mappings(top_keys, "")]
    sections = [{"path": path, "keys": [_describe(key, path) for key in keys]} for path, keys in mappings]
    properties = {"uid": "config-keys", "name": "Config keys", "intro": _INTRO, "sections": sections}
    yield typed_document("reference/config-keys.yml", "ConfigKeys", properties)


def _mappings(keys: Sequence[Setting], parent: str) -> Iterator[tuple[str, Sequence[Setting]]]:
    """Yield the path and the keys of every mapping below these keys."""
    for key in keys:
        if key.members:
            path = _path_of_members(key, parent)
            yield path, key.members
            yield from _mappings(key.members, path)


def _path(key: Setting, parent: str) -> str:
    return f"{parent}.{key.name}" if parent else key.name


def _path_of_members(key: Setting, parent: str) -> str:
    path = _path(key, parent)
    return f"{path}.NAME" if key.repeat == "by name" else path


def _describe(key: Setting, parent: str) -> dict[str, str]:
    described = {"name": key.name, "path": _path(key, parent), "summary": key.description}
    values = _values(key.schema)
    if key.members:
        described["section"] = _path_of_members(key, parent)
        if key.repeat == "by name":
            # The schema is that of each entry.
            values = []
        values.append("mapping")
        if key.repeat == "list":
            values.append("list")
    described["value"] = ", ".join(dict.fromkeys(values))
    return described


def _values(schema: JsonSchema) -> list[str]:
    """Name the values that a schema allows, in Markdown."""
    if "enum" in schema:
        return [f"`{value}`" for value in schema["enum"]]
    if "anyOf" in schema:
        return [value for member in schema["anyOf"] for value in _values(member)]
    types: Any = schema.get("type", [])
    if isinstance(types, str):
        types = [types]
    return [_TYPE_NAMES[name] for name in types if name != "null"]
