"""Write YAML that means the same in versions 1.1 and 1.2. Only what is not plain text needs PyYAML."""

import json
import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

_WORDS = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))


def yaml_of_mapping(members: Mapping[str, Any]) -> str:
    lines = []
    for key, value in members.items():
        if isinstance(value, str) and value.isprintable() and _is_plain_key(key):
            lines.append(f"{key}: {scalar(value)}\n")
        elif isinstance(value, str) and _is_plain_key(key) and _are_lines_of_text(value):
            # Such a text is escaped alike in JSON and in YAML's double quotes.
            lines.append(f"{key}: {json.dumps(value, ensure_ascii=False)}\n")
        else:
            lines.append(dump({key: value}))
    return "".join(lines)


def yaml_of_list(items: Iterable[Mapping[str, Any]]) -> str:
    """Write a list of mappings, none of which may be empty."""
    return "".join("- " + yaml_of_mapping(item)[:-1].replace("\n", "\n  ") + "\n" for item in items)


def dump(value: Any) -> str:
    import yaml

    # The trip through JSON makes plain strings of HTML.
    plain = json.loads(json.dumps(value))
    text: str = yaml.dump(plain, Dumper=safe_dumper(), allow_unicode=True, sort_keys=False, width=2**30)
    return text


def scalar(text: str) -> str:
    is_plain = text[:1].isalpha() and text[-1] not in " :" and ": " not in text and " #" not in text
    if is_plain and (len(text) > 5 or text.lower() not in _WORDS):
        return text
    return "'" + text.replace("'", "''") + "'"


def _are_lines_of_text(text: str) -> bool:
    return text.replace("\n", "").isprintable() and (text.isascii() or max(text) <= "\uffff")


@lru_cache(maxsize=256)
def _is_plain_key(key: str) -> bool:
    return len(key) < 100 and key.isprintable() and scalar(key) == key


@cache
def safe_dumper() -> Any:
    import yaml

    dumper: Any = type("Dumper", (getattr(yaml, "CSafeDumper", yaml.SafeDumper),), {})
    # YAML 1.2 reads `1e3` and `089` as numbers, so they need quotes as well.
    number = re.compile(r"[-+.0-9][-+.0-9eEo]*$")
    dumper.add_implicit_resolver("tag:yaml.org,2002:float", number, list("-+.0123456789"))

    def represent_text(writer: Any, text: str) -> Any:
        # In double quotes a line break is an escape, so the text can be indented afterwards.
        return writer.represent_scalar("tag:yaml.org,2002:str", text, None if text.isprintable() else '"')

    dumper.add_representer(str, represent_text)
    return dumper
