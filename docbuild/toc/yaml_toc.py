"""Read a `toc.yml`."""

from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.toc.model import WrittenItem, WrittenToc
from docbuild.toc.unknown_keys import ITEM_KEYS, ROOT_KEYS, report_near_misses

_TEXT_KEYS = ("name", "displayName", "href", "topicHref", "homepage", "topicUid", "uid", "homepageUid", "tocHref")
_OLD_NAMES = {"uid": "topicUid", "homepageUid": "topicUid", "homepage": "topicHref"}


def read_yaml_toc(text: str, file: str, report: FindingSink) -> WrittenToc:
    """Parse a `toc.yml`: a list of items, or a mapping that has them under `items`. Raises FindingError."""
    data = parse_yaml(text, file, codes.INVALID_TOC_FILE, report=report)
    if not isinstance(data.value, dict):
        return WrittenToc(_items(data, data.value, (), report))
    report_near_misses(data.value, ROOT_KEYS, data, (), report)
    fields = {key: value for key, value in data.value.items() if key != "items"}
    return WrittenToc(_items(data, data.value.get("items"), ("items",), report), fields)


def _items(data: ParsedFile, values: Any, path: ValuePath, report: FindingSink) -> list[WrittenItem]:
    if values is not None and not isinstance(values, list):
        raise codes.INVALID_TOC_FILE.exception(
            data.locate(path), f"expected a list of items, found {kind_of(values)}"
        )
    items = []
    for number, value in enumerate(values or ()):
        if value is None:
            report(codes.EMPTY_TOC_ITEM_NODE.at(data.locate((*path, number)), "this item is empty"))
        else:
            items.append(_item(data, value, (*path, number), report))
    return items


def _item(data: ParsedFile, value: Any, path: ValuePath, report: FindingSink) -> WrittenItem:
    if not isinstance(value, dict):
        message = f"an item must be a mapping, but this is {kind_of(value)}"
        raise codes.INVALID_TOC_FILE.exception(
            data.locate(path), message, "write `- name: Title` or `- href: page.md`"
        )
    if not ITEM_KEYS.issuperset(value):
        report_near_misses(value, ITEM_KEYS, data, path, report)
    fields: dict[str, Any] = {}
    written_as: dict[str, str] = {}
    for key, member in value.items():
        name = _OLD_NAMES.get(key) or key
        is_superseded = name != key and value.get(name)
        if member is None or key == "items" or is_superseded:
            continue
        if key in _TEXT_KEYS and isinstance(member, dict | list):
            message = f"`{key}` must be text, but is {kind_of(member)}"
            raise codes.INVALID_TOC_FILE.exception(data.locate((*path, key)), message, "put it in quotes")
        fields[name] = data.raw_scalar(value, key) if key in _TEXT_KEYS else member
        written_as[name] = key

    def locate(name: str) -> Location:
        return data.deferred_location((*path, written_as[name]) if name in written_as else path)

    return WrittenItem(fields, locate, _items(data, value.get("items"), (*path, "items"), report))
