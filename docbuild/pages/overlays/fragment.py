"""One fragment of a fragments file, and the patch that it makes for its uid."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath
from docbuild.pages.overlays.source_map import Origin, Patch
from docbuild.schema.model import Type
from docbuild.schema.walk import keep_strings_as_typed, objects

_CODE = codes.INVALID_MARKDOWN_FRAGMENTS
_NAME = r"[A-Za-z_:][\w.:-]*"
_STEP = re.compile(rf'({_NAME})(?:\[\s*({_NAME})\s*=\s*"([^"]*)"\s*\])?(?:/|$)')
PROSE_PATH = re.compile(rf'(?:{_NAME}(?:\[\s*{_NAME}\s*=\s*"[^"]*"\s*\])?/)*{_NAME}')
# For a list and a key: the number of the item that has each value.
_Numbers = dict[tuple[ValuePath, str], dict[str, int]]


@dataclass
class Prose:
    path: str
    location: Location
    # The line before the first of `text`.
    above: int
    text: str


@dataclass
class Fragment:
    uid: str
    location: Location
    block: ParsedFile
    prose: list[Prose]

    def patch(self, target: dict[str, Any], kind: Type, report: FindingSink) -> Patch:
        values = self.block.value
        keep_strings_as_typed(values, kind, self.block)
        self._check_block(kind, report)
        origin = Origin(self.block)
        numbers: _Numbers = {}
        for prose in self.prose:
            path, member = _store(values, kind, prose, numbers)
            if path in origin.prose:
                report(_CODE.at(prose.location, f"`{prose.path}` is given twice; the last is used"))
            if member.content_type != "markdown":
                report(_CODE.at(prose.location, f"`{prose.path}` is not a Markdown property"))
            origin.add_prose(path, prose.above)
        for missing in _missing(target, values, kind, ""):
            report(_CODE.at(self.location, f"nothing here gives the editable property `{missing}`"))
        return Patch(values, origin)

    def _check_block(self, kind: Type, report: FindingSink) -> None:
        for value, owner, path in objects(self.block.value, kind):
            for key, member in ((key, owner.properties[key]) for key in value if key in owner.properties):
                if member.content_type == "markdown":
                    message = f"`{key}` is Markdown, so it belongs under a heading of its own"
                elif isinstance(value[key], dict | list) or _is_editable(member) or member.merge_type == "key":
                    continue
                else:
                    message = f"`{key}` does not have the tag `editable`"
                report(_CODE.at(self.block.locate((*path, key), key=True), message))


def _store(values: dict[str, Any], kind: Type, prose: Prose, numbers: _Numbers) -> tuple[ValuePath, Type]:
    """Put the prose at its path, making the objects and items on the way."""
    *steps, (last, _, _) = _STEP.findall(prose.path)
    path: ValuePath = ()
    for name, key, wanted in steps:
        path, kind = (*path, name), kind.member(name)
        if not isinstance(values.get(name), list if key else dict):
            values[name] = [] if key else {}
        inner = values[name]
        if key:
            if not inner or (path, key) not in numbers:
                items = reversed(list(enumerate(inner)))
                numbers[path, key] = {str(item.get(key)): n for n, item in items if isinstance(item, dict)}
            number = numbers[path, key].setdefault(wanted, len(inner))
            inner += [{key: wanted}] if number == len(inner) else []
            inner, path, kind = inner[number], (*path, number), kind.member(number)
        values = inner
    values[last] = prose.text
    return (*path, last), kind.member(last)


def _is_editable(kind: Type) -> bool:
    return kind.content_type == "markdown" or "editable" in kind.tags


def _missing(target: dict[str, Any], given: Any, kind: Type, prefix: str) -> Iterator[str]:
    """The paths of the editable properties that `given` lacks."""
    given = given if isinstance(given, dict) else {}
    for name, member in kind.properties.items():
        value = target.get(name)
        if _is_editable(member):
            yield from [prefix + name] if name not in given else []
        elif isinstance(value, dict) and not member.defines_uid:
            yield from _missing(value, given.get(name), member, f"{prefix}{name}/")
        elif isinstance(value, list) and not (item_kind := member.member(0)).defines_uid:
            key = next((key for key, each in item_kind.properties.items() if each.merge_type == "key"), "")
            others = given.get(name)
            by_key = (
                {str(each.get(key)): each for each in others if isinstance(each, dict)}
                if isinstance(others, list)
                else {}
            )
            for item in (item for item in value if isinstance(item, dict) and key in item):
                yield from _missing(
                    item, by_key.get(str(item[key])), item_kind, f'{prefix}{name}[{key}="{item[key]}"]/'
                )
