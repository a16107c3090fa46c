"""How values of metadata are read, the same way for every kind of page."""

from collections.abc import Mapping
from typing import Any


def is_true(value: Any) -> bool:
    """Tell whether DocFX takes a value for true. The strings `"false"` and `"0"` are false too."""
    if isinstance(value, str):
        return value.strip().lower() not in ("", "0", "false")
    return bool(value)


def language_of(metadata: Mapping[str, Any]) -> str:
    """Give a page's language as a tag such as `pt-BR`, which may be written `pt_BR`."""
    return str(metadata.get("_lang") or "en").strip().replace("_", "-")
