"""Write HTML."""

from collections.abc import Mapping
from html import escape
from typing import Any


def attributes(values: Mapping[str, Any], /, **urls: str | None) -> str:
    """Write the attributes of a start tag, less those that are None. `urls` come first and are escaped already."""
    written = ""
    for name, url in urls.items():
        if url is not None:
            written += f' {name}="{url}"'
    for name, value in values.items():
        if value is not None:
            written += f' {name}="{escape(str(value))}"'
    return written
