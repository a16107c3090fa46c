"""Walk a document beside its type, by `properties` and `items` alone.

Each walk is after one kind of type, and leaves out the parts of a document where the schema has none.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import count
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath
from docbuild.schema.model import Type

# A function of a module, since answers are kept under it.
Wanted = Callable[[Type], object]
MAX_INNER_DEFAULTS = 10_000
_CONTAINERS = dict, list


def ways(kind: Type, wanted: Wanted) -> dict[str, Type] | None:
    """The properties at or below which a wanted type lies. None if there is none, nor is `kind` one."""
    if wanted not in kind.ways:
        _survey(kind, wanted)
    return kind.ways[wanted]


def _survey(top: Type, wanted: Wanted) -> None:
    found, holders = [top], defaultdict[Type, list[Type]](list, {top: []})
    for kind in found:
        for member in () if wanted in kind.ways else (*kind.properties.values(), *kind.leading, kind.items):
            if member:
                found += [] if member in holders else [member]
                holders[member].append(kind)
    leading = [kind for kind in found if kind.ways.get(wanted) is not None or wanted(kind)]
    leads = set(leading)
    for kind in leading:
        leading += [each for each in dict.fromkeys(holders[kind]) if each not in leads]
        leads.update(holders[kind])
    for kind in (each for each in found if wanted not in each.ways):
        kind.ways[wanted] = (
            {key: each for key, each in kind.properties.items() if each in leads} if kind in leads else None
        )


def _typed_members(value: Any, kind: Type, wanted: Wanted) -> list[tuple[Any, Type]]:
    if (members := ways(kind, wanted)) is None:
        return []
    if isinstance(value, dict):
        return [(key, members[key]) for key in value if key in members] if members else []
    if not isinstance(value, list) or not (items := kind.items):
        return []
    return [(index, kind.member(index) if kind.leading else items) for index in range(len(value))]


def any_type(kind: Type) -> bool:
    return True


def objects(
    value: Any, kind: Type, wanted: Wanted = any_type, path: ValuePath = ()
) -> Iterator[tuple[dict[str, Any], Type, ValuePath]]:
    """Each object that the type describes, outer ones first. Those with no wanted type in them are left out."""
    if isinstance(value, dict) and ways(kind, wanted) is not None:
        yield value, kind, path
    for key, member in _typed_members(value, kind, wanted):
        if isinstance(value[key], _CONTAINERS):
            yield from objects(value[key], member, wanted, (*path, key))


def _wants_text(kind: Type) -> bool:
    return kind.wants_text


def keep_strings_as_typed(value: Any, kind: Type, data: ParsedFile) -> None:
    """Undo YAML's reading of `1.10` or `true` where only a string will do."""
    if data.spellings is None or (members := ways(kind, _wants_text)) is None:
        return
    # The order does not matter here, and most objects have more keys than their type has strings.
    for key, member in members.items() if type(value) is dict else _typed_members(value, kind, _wants_text):
        inner = value.get(key) if type(value) is dict else value[key]
        if isinstance(inner, _CONTAINERS):
            keep_strings_as_typed(inner, member, data)
        elif inner is not None and type(inner) is not str and member.wants_text:
            value[key] = data.raw_scalar(value, key)


def _has_default(kind: Type) -> bool:
    return bool(kind.default)


def fill_defaults(value: Any, kind: Type, file: str) -> None:
    """Raises FindingError about `file` if defaults that hold defaults multiply."""
    for holder, owner, _ in list(objects(value, kind, _has_default)):
        _fill(holder, owner, (), count(), file)


def _fill(value: dict[str, Any], kind: Type, filling: tuple[Type, ...], filled: Iterator[int], file: str) -> None:
    for key, member in (ways(kind, _has_default) or {}).items():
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


def _is_interpreted(kind: Type) -> bool:
    return kind.is_interpreted


def interpret(value: Any, kind: Type, convert: Callable[[Any, Type, ValuePath], Any], path: ValuePath = ()) -> None:
    """Replace each value that has a `contentType` or `reference` by what `convert` makes of it."""
    for key, member in _typed_members(value, kind, _is_interpreted):
        if isinstance(value[key], _CONTAINERS) and (member.items or member.properties):
            interpret(value[key], member, convert, (*path, key))
        elif member.is_interpreted and value[key] is not None:
            value[key] = convert(value[key], member, (*path, key))


def has_a_uid(kind: Type) -> bool:
    """Whether its objects define or describe one."""
    return kind.defines_uid or kind.xref_properties is not None
