"""How types and values are spelled for a reader."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

from docbuild.schema.model import Type

T = TypeVar("T")


def literal(value: Any, indent: int | None = None) -> str:
    return json.dumps(value, ensure_ascii=False, indent=indent)


def symbol(value: Any) -> str:
    """An enum's value as a key of `altsymbols`."""
    return value if isinstance(value, str) else literal(value)


def in_documents(kind: Type, value: Any) -> Any:
    """What documents carry for an enum's value."""
    return kind.altsymbols.get("json", {}).get(symbol(value), value)


def language_of(metadata: Mapping[str, Any]) -> str:
    return str(metadata.get("_lang") or "en")


def for_language(by_purpose: Mapping[str, T], language: str) -> T | None:
    """The `display:` entry for `de-CH`, or else for `de`, or else for another kind of `de`."""
    entries = {key[8:].lower(): each for key, each in by_purpose.items() if key.startswith("display:")}
    parts = language.lower().replace("_", "-").split("-")
    tags = ["-".join(parts[:length]) for length in range(len(parts), 0, -1)]
    tags += [tag for tag in entries if tag.partition("-")[0] == parts[0]]
    return next((entries[tag] for tag in tags if tag in entries), None)


def value_label(kind: Type, value: Any, language: str) -> str | None:
    """The label of an enum's value as a document carries it."""
    labels = for_language(kind.altsymbols, language) or {}
    declared = (each for each in kind.constraints.get("enum", ()) if in_documents(kind, each) == value)
    return labels.get(symbol(next(declared, value))) if labels else None
