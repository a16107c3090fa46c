"""JSON pointers (RFC 6901), and the paths of keys and indexes that they spell."""

from collections.abc import Iterable
from typing import Any

ValuePath = tuple[str | int, ...]


def to_pointer(path: Iterable[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def from_pointer(pointer: str) -> tuple[str, ...]:
    return tuple(step.replace("~1", "/").replace("~0", "~") for step in pointer.split("/")[1:])


def value_at(value: Any, path: Iterable[str | int]) -> Any:
    """Give the value that `path` leads to, or None."""
    for step in path:
        if isinstance(value, dict):
            value = value.get(step)
        elif isinstance(value, list) and str(step).isdecimal() and int(step) < len(value):
            value = value[int(step)]
        else:
            return None
    return value


def kind_of(value: Any) -> str:
    """Name the kind of a value, for a message."""
    if value is None:
        return "nothing"
    kinds = ((bool, "a boolean"), (str, "a string"), (list, "a list"), (dict, "a mapping"))
    return next((name for kind, name in kinds if isinstance(value, kind)), "a number")


def mapping_at(value: Any, *path: str | int) -> dict[str, Any]:
    """Give the mapping that `path` leads to, or an empty one."""
    found = value_at(value, path)
    return found if isinstance(found, dict) else {}


def list_at(value: Any, *path: str | int) -> list[Any]:
    found = value_at(value, path)
    return found if isinstance(found, list) else []


def text_at(value: Any, *path: str | int) -> str:
    found = value_at(value, path)
    return found if isinstance(found, str) else ""
