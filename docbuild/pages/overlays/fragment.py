"""One fragment of a fragments file, and the patch that it makes for its uid."""

import re
from collections.abc import Iterator
from typing import Any

from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, list_at
from docbuild.pages.overlays.source_map import Origin, Patch
from docbuild.schema.model import Type
from docbuild.schema.walk import keep_strings_as_typed, objects

_CODE = codes.INVALID_MARKDOWN_FRAGMENTS
_NAME = r"[A-Za-z_:][\w.:-]*"
_STEP = re.compile(rf'({_NAME})(?:\[\s*({_NAME})\s*=\s*"([^"]*)"\s*\])?(?:/|$)')
PROSE_PATH = re.compile(rf'(?:{_NAME}(?:\[\s*{_NAME}\s*=\s*"[^"]*"\s*\])?/)*{_NAME}')
# For the path of a list and a key of its items: the index of the item that has each value.
_Indexes = dict[tuple[ValuePath, str], dict[str, int]]


class FragmentText(Struct):
    """The Markdown under one ## `path` heading."""

    path: str
    location: Location
    # The line before the first of `text`.
    above: int
    text: str


class Fragment(Struct):
    """What stands under one # `uid` heading: a YAML block, and the texts of Markdown properties."""

    uid: str
    location: Location
    block: ParsedFile
    prose: list[FragmentText]

    def patch(self, target: dict[str, Any], schema_type: Type, report: FindingSink) -> Patch:
        """Make the patch for `target`, the object that defines the uid, and report what does not fit its type."""
        values = self.block.value
        keep_strings_as_typed(values, schema_type, self.block)
        self._check_block(schema_type, report)
        origin = Origin(self.block)
        indexes: _Indexes = {}
        for prose in self.prose:
            path, member = _store(values, schema_type, prose, indexes)
            if path in origin.prose:
                report(_CODE.at(prose.location, f"`{prose.path}` is given twice; the last is used"))
            if member.content_type != "markdown":
                report(_CODE.at(prose.location, f"`{prose.path}` is not a Markdown property"))
            origin.add_prose(path, prose.above)
        for missing in _missing(target, values, schema_type, ""):
            report(_CODE.at(self.location, f"nothing here gives the editable property `{missing}`"))
        return Patch(values, origin)

    def _check_block(self, schema_type: Type, report: FindingSink) -> None:
        for value, owner, path in objects(self.block.value, schema_type):
            for key in value:
                member = owner.properties.get(key)
                if member is None:
                    continue
                if member.content_type == "markdown":
                    message = f"`{key}` is Markdown, so it belongs under a heading of its own"
                elif isinstance(value[key], dict | list) or _is_editable(member) or member.merge_type == "key":
                    continue
                else:
                    message = f"`{key}` does not have the tag `editable`"
                report(_CODE.at(self.block.locate((*path, key), key=True), message))


def _store(
    values: dict[str, Any], schema_type: Type, prose: FragmentText, indexes: _Indexes
) -> tuple[ValuePath, Type]:
    """Put a text at its path, making the objects and items on the way. Gives the path and type of the value."""
    *steps, (last, _, _) = _STEP.findall(prose.path)
    path: ValuePath = ()
    for name, key, wanted in steps:
        path = (*path, name)
        schema_type = schema_type.member(name)
        container = list if key else dict
        if not isinstance(values.get(name), container):
            values[name] = container()
        if key:
            index = _item_index(values[name], key, wanted, indexes.setdefault((path, key), {}))
            path = (*path, index)
            schema_type = schema_type.member(index)
            values = values[name][index]
        else:
            values = values[name]
    values[last] = prose.text
    return (*path, last), schema_type.member(last)


def _item_index(items: list[Any], key: str, wanted: str, known: dict[str, int]) -> int:
    """Find the first item whose `key` is `wanted`, or add one. `known` keeps the indexes for the next search."""
    if not items:
        known.clear()
    elif not known:
        for index, item in enumerate(items):
            if isinstance(item, dict):
                known.setdefault(str(item.get(key)), index)
    if wanted not in known:
        known[wanted] = len(items)
        items.append({key: wanted})
    return known[wanted]


def _is_editable(schema_type: Type) -> bool:
    return schema_type.content_type == "markdown" or "editable" in schema_type.tags


def _missing(target: dict[str, Any], given: Any, schema_type: Type, prefix: str) -> Iterator[str]:
    """Give the paths of the editable properties of `target` that `given` lacks."""
    if not isinstance(given, dict):
        given = {}
    for name, member in schema_type.properties.items():
        value = target.get(name)
        if _is_editable(member):
            if name not in given:
                yield prefix + name
        elif isinstance(value, dict) and not member.defines_uid:
            yield from _missing(value, given.get(name), member, f"{prefix}{name}/")
        elif isinstance(value, list) and not member.member(0).defines_uid:
            yield from _missing_in_items(value, list_at(given, name), member.member(0), prefix + name)


def _missing_in_items(items: list[Any], given: list[Any], item_type: Type, prefix: str) -> Iterator[str]:
    key = next((name for name, member in item_type.properties.items() if member.merge_type == "key"), "")
    given_by_key = {str(item.get(key)): item for item in given if isinstance(item, dict)}
    for item in items:
        if isinstance(item, dict) and key in item:
            yield from _missing(
                item, given_by_key.get(str(item[key])), item_type, f'{prefix}[{key}="{item[key]}"]/'
            )
