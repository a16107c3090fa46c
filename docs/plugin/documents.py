"""Make a typed document for the manual's reference."""

from typing import Any

import yaml

from docbuild.plugins import Document


def typed_document(path: str, page_type: str, properties: dict[str, Any]) -> Document:
    """Return a YamlMime document. Its schema and its template are in docs/template."""
    return Document(path, f"### YamlMime:{page_type}\n{yaml.safe_dump(properties, sort_keys=False)}")
