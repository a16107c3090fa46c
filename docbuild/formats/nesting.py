"""Measure how deeply the mappings and lists of a parsed value are nested."""

from typing import Any


def is_deeper_than(value: Any, limit: int) -> bool:
    """Tell whether more than `limit` containers lie one within another, counting `value` itself."""
    level = [value] if type(value) in (dict, list) else []
    for _ in range(limit):
        if not level:
            break
        below = []
        for container in level:
            members = container.values() if type(container) is dict else container
            for member in members:
                if type(member) is dict or type(member) is list:
                    below.append(member)
        level = below
    return bool(level)
