"""How types and values are spelled for a reader."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

from docbuild.schema.model import Type

T = TypeVar("T")


def literal(value: Any, indent: int | None = None) -> str:
    return json.dumps(value, ensure_ascii=False, indent=indent)


def symbol(value: Any) -> str:
    """Spell an enum's value as a key of `altsymbols`."""
    return value if isinstance(value, str) else literal(value)


def in_documents(schema_type: Type, value: Any) -> Any:
    """Return what documents write for an enum's value."""
    return schema_type.altsymbols.get("json", {}).get(symbol(value), value)


def for_language(by_purpose: Mapping[str, T], language: str) -> T | None:
    """Pick the `display:` entry for a language. For `de-CH` that is its own, or that of `de`, or of any `de-…`."""
    entries = {
        key.removeprefix("display:").lower(): entry
        for key, entry in by_purpose.items()
        if key.startswith("display:")
    }
    parts = language.lower().replace("_", "-").split("-")
    tags = ["-".join(parts[:length]) for length in range(len(parts), 0, -1)]
    tags += [tag for tag in entries if tag.partition("-")[0] == parts[0]]
    return next((entries[tag] for tag in tags if tag in entries), None)


def value_label(schema_type: Type, value: Any, language: str) -> str | None:
    """Return the label of an enum's value, given as a document writes it."""
    labels = for_language(schema_type.altsymbols, language)
    if not labels:
        return None
    for declared in schema_type.constraints.get("enum", ()):
        if in_documents(schema_type, declared) == value:
            return labels.get(symbol(declared))
    return labels.get(symbol(value))
