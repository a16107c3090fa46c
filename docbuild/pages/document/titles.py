"""Find the title of a document, or of an object within it."""

from typing import Any

from docbuild.formats.pointer import from_pointer, value_at
from docbuild.links.plain_text import plain_text
from docbuild.schema.model import Schema
from docbuild.system.serialization import Address, Html

_TITLE_KEYS = ("title", "name", "uid", "id")


def page_title(model: dict[str, Any], schema: Schema) -> str:
    """Return the title of the document's subject. A `title` in the metadata beats a mere identifier."""
    subject = value_at(model, subject_path(schema))
    metadata = value_at(model, schema.metadata_path)
    if title_key(subject) in (None, "uid", "id") and title_key(metadata) == "title":
        return title_of(metadata)
    return title_of(subject)


def subject_path(schema: Schema) -> tuple[str, ...]:
    """Return the path of the object that a document is about: `x-subject`, or else the root."""
    return from_pointer(str(schema.root.extensions.get("x-subject", "")))


def title_key(value: Any) -> str | None:
    """Return the key of the property that names an object, if it has one."""
    if not isinstance(value, dict):
        return None
    for key in _TITLE_KEYS:
        title = value.get(key)
        if title and isinstance(title, str) and type(title) is not Address:
            return key
    return None


def title_of(value: Any) -> str:
    """Return the name of an object as plain text, or an empty string."""
    key = title_key(value)
    if key is None:
        return ""
    title: str = value[key]
    return plain_text(title) if isinstance(title, Html) else title
