"""Walk a document beside its type, by `properties` and `items` alone.

Each walk looks for the types that pass one test, and skips the parts of a document where the schema has none.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import count
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath, list_at
from docbuild.schema.model import Type

# A test of a type. It must be a module-level function, since results are cached under it.
Wanted = Callable[[Type], object]
MAX_INNER_DEFAULTS = 10_000
_CONTAINERS = dict, list


def ways(schema_type: Type, wanted: Wanted) -> dict[str, Type] | None:
    """Return the properties at or below which a wanted type lies.

    The result is None if there is no wanted type anywhere in `schema_type`, itself included.
    """
    if wanted not in schema_type.ways:
        _survey(schema_type, wanted)
    return schema_type.ways[wanted]


def _survey(top: Type, wanted: Wanted) -> None:
    """Fill the cache of `ways` for a type and all types within it."""
    holders = _holders_within(top, wanted)
    waiting = [inner for inner in holders if inner.ways.get(wanted) is not None or wanted(inner)]
    leads_to_wanted = set(waiting)
    while waiting:
        for holder in holders[waiting.pop()]:
            if holder not in leads_to_wanted:
                leads_to_wanted.add(holder)
                waiting.append(holder)
    for inner in holders:
        if inner in leads_to_wanted:
            members = {key: member for key, member in inner.properties.items() if member in leads_to_wanted}
            inner.ways.setdefault(wanted, members)
        else:
            inner.ways.setdefault(wanted, None)


def _holders_within(top: Type, wanted: Wanted) -> dict[Type, list[Type]]:
    """Map each type within `top` to the types that have it as a member. Surveyed types are not entered."""
    holders: dict[Type, list[Type]] = {top: []}
    waiting = [top]
    while waiting:
        holder = waiting.pop()
        if wanted in holder.ways:
            continue
        for member in (*holder.properties.values(), *holder.leading, holder.items):
            if member is None:
                continue
            if member not in holders:
                holders[member] = []
                waiting.append(member)
            holders[member].append(holder)
    return holders


def _typed_members(value: Any, schema_type: Type, wanted: Wanted) -> list[tuple[Any, Type]]:
    """List the keys or indexes of a value that lead to a wanted type, each with its type."""
    if (members := ways(schema_type, wanted)) is None:
        return []
    if isinstance(value, dict):
        return [(key, members[key]) for key in value if key in members] if members else []
    if not isinstance(value, list) or not (items := schema_type.items):
        return []
    return [(index, schema_type.member(index) if schema_type.leading else items) for index in range(len(value))]


def any_type(schema_type: Type) -> bool:
    return True


def objects(
    value: Any, schema_type: Type, wanted: Wanted = any_type, path: ValuePath = ()
) -> Iterator[tuple[dict[str, Any], Type, ValuePath]]:
    """Yield each object that the type describes, outer ones first, but not those with no wanted type in them."""
    if isinstance(value, dict) and ways(schema_type, wanted) is not None:
        yield value, schema_type, path
    for key, member in _typed_members(value, schema_type, wanted):
        if isinstance(value[key], _CONTAINERS):
            yield from objects(value[key], member, wanted, (*path, key))


def _wants_text(schema_type: Type) -> bool:
    return schema_type.wants_text


def keep_strings_as_typed(value: Any, schema_type: Type, data: ParsedFile) -> None:
    """Undo YAML's reading of `1.10` or `true` where only a string will do."""
    if data.spellings is None or (members := ways(schema_type, _wants_text)) is None:
        return
    # The order does not matter here, and most objects have more keys than their type has strings.
    is_mapping = type(value) is dict
    typed_members = members.items() if is_mapping else _typed_members(value, schema_type, _wants_text)
    for key, member in typed_members:
        inner = value.get(key) if is_mapping else value[key]
        if isinstance(inner, _CONTAINERS):
            keep_strings_as_typed(inner, member, data)
        elif inner is not None and type(inner) is not str and member.wants_text:
            value[key] = data.raw_scalar(value, key)


def _has_default(schema_type: Type) -> bool:
    return bool(schema_type.default)


def fill_defaults(value: Any, schema_type: Type, file: str) -> None:
    """Give each absent property its default. Raises FindingError about `file` if nested defaults multiply."""
    for holder, owner, _ in list(objects(value, schema_type, _has_default)):
        _fill(holder, owner, (), count(), file)


def _fill(
    value: dict[str, Any], schema_type: Type, filling: tuple[Type, ...], filled: Iterator[int], file: str
) -> None:
    for key, member in (ways(schema_type, _has_default) or {}).items():
        # A recursive type's default would otherwise be filled into itself without end.
        if member.default and key not in value and member not in filling:
            if filling and next(filled) > MAX_INNER_DEFAULTS:
                message = (
                    f"the schema's default for `{key}` is one of over {MAX_INNER_DEFAULTS:,} within other defaults"
                )
                raise codes.TOO_DEEP.exception(Location(file), message)
            value[key] = deepcopy(member.default[0])
            for holder, owner, _ in list(objects(value[key], member, _has_default)):
                _fill(holder, owner, (*filling, member), filled, file)


def _is_interpreted(schema_type: Type) -> bool:
    return schema_type.is_interpreted


def interpret(
    value: Any, schema_type: Type, convert: Callable[[Any, Type, ValuePath], Any], path: ValuePath = ()
) -> None:
    """Replace each value that has a `contentType` or `reference` by what `convert` makes of it."""
    for key, member in _typed_members(value, schema_type, _is_interpreted):
        if isinstance(value[key], _CONTAINERS) and (member.items or member.properties):
            interpret(value[key], member, convert, (*path, key))
        elif member.is_interpreted and value[key] is not None:
            value[key] = convert(value[key], member, (*path, key))


def has_a_uid(schema_type: Type) -> bool:
    """Tell whether the type's objects define or describe a uid."""
    return schema_type.defines_uid or schema_type.xref_properties is not None


def aliases_of(value: dict[str, Any], schema_type: Type) -> list[str]:
    """List an object's further uids, which are in the property that its schema names with `x-aliases`."""
    key = schema_type.extensions.get("x-aliases")
    return [alias for alias in list_at(value, key) if isinstance(alias, str)] if isinstance(key, str) else []
