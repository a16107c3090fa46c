"""Write nested mappings and lists as YAML. PyYAML would take longer than all the rest of the work."""

import re
from functools import lru_cache
from typing import Any

from docbuild.formats.yaml_writer import scalar

_NEEDS_ESCAPE = re.compile(r'["\\]|[^ -~]')
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def yaml_of(value: dict[str, Any] | list[Any]) -> str:
    lines: list[str] = []
    if isinstance(value, dict):
        _add_mapping(lines, value, "", "")
    else:
        _add_list(lines, value, "")
    return "".join(lines)


def _add_mapping(lines: list[str], mapping: dict[str, Any], first_indent: str, indent: str) -> None:
    start = first_indent
    for key, value in mapping.items():
        if type(value) is str:
            lines.append(f"{start}{key}: {_text(value)}\n")
        elif value and type(value) is dict:
            lines.append(f"{start}{key}:\n")
            _add_mapping(lines, value, indent + "  ", indent + "  ")
        elif value and type(value) is list:
            lines.append(f"{start}{key}:\n")
            _add_list(lines, value, indent)
        else:
            # A number, a boolean or an empty collection.
            lines.append(f"{start}{key}: {str(value).lower()}\n")
        start = indent


def _add_list(lines: list[str], items: list[Any], indent: str) -> None:
    for item in items:
        if type(item) is str:
            lines.append(f"{indent}- {_text(item)}\n")
        elif type(item) is dict:
            _add_mapping(lines, item, indent + "- ", indent + "  ")
        else:
            lines.append(f"{indent}-\n")
            _add_list(lines, item, indent + "  ")


@lru_cache(maxsize=50_000)
def _text(text: str) -> str:
    return scalar(text) if text.isprintable() else f'"{_NEEDS_ESCAPE.sub(_escape, text)}"'


def _escape(found: re.Match[str]) -> str:
    character = found[0]
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isprintable():
        return character
    # YAML cannot hold half of a surrogate pair.
    return "\ufffd" if "\ud800" <= character <= "\udfff" else f"\\U{ord(character):08x}"
