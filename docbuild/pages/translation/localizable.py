"""Which parts of a YAML document are translated, and which only say where a translation belongs."""

from typing import Any

from docbuild.schema.model import Type


def is_localizable(schema_type: Type) -> bool:
    return "localizable" in schema_type.tags


def key_names(schema_type: Type) -> list[str]:
    """Name the properties that identify an object. One that is translated cannot, since it differs by language."""
    return [
        name
        for name, member in schema_type.properties.items()
        if (member.merge_type == "key" or member.content_type == "uid") and not is_localizable(member)
    ]


def identity(item: Any, schema_type: Type) -> tuple[str, ...] | None:
    """Return the values of a list item's keys, or None if it has none and so is known by its position."""
    names = key_names(schema_type)
    if not isinstance(item, dict) or all(item.get(name) is None for name in names):
        return None
    return tuple(str(item.get(name)) for name in names)


def localizable_part(value: Any, schema_type: Type) -> Any:
    """Return what a translation of this value holds: its localizable parts and their keys.

    None if there are none.
    """
    if value in (None, "", [], {}) or schema_type.merge_type == "ignore":
        return None
    if is_localizable(schema_type):
        return value
    part: Any = None
    if isinstance(value, dict):
        part = _part_of_mapping(value, schema_type)
    elif isinstance(value, list):
        part = _part_of_list(value, schema_type)
    # A value that is replaced as a whole must be given as a whole.
    return value if part is not None and schema_type.merge_type == "replace" else part


def _part_of_mapping(mapping: dict[str, Any], schema_type: Type) -> dict[str, Any] | None:
    parts = {name: localizable_part(value, schema_type.member(name)) for name, value in mapping.items()}
    if all(part is None for part in parts.values()):
        return None
    keys = key_names(schema_type)
    return {
        name: mapping[name] if name in keys else part
        for name, part in parts.items()
        if name in keys or part is not None
    }


def _part_of_list(items: list[Any], list_type: Type) -> list[Any] | None:
    parts = [localizable_part(item, list_type.member(index)) for index, item in enumerate(items)]
    if all(part is None for part in parts):
        return None
    if all(identity(item, list_type.member(index)) for index, item in enumerate(items)):
        return [part for part in parts if part is not None]
    # Without keys the position counts, so an item with nothing to translate still needs its place.
    filled = []
    for item, part in zip(items, parts, strict=True):
        if part is None:
            part = {} if isinstance(item, dict) else item
        filled.append(part)
    return filled
