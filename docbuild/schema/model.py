"""The type model that every schema dialect is read into."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from docbuild.formats.pointer import ValuePath

CONTENT_TYPES = ("default", "uid", "href", "xref", "file", "markdown", "compat")
MERGE_TYPES = ("merge", "key", "replace", "ignore")
REFERENCES = ("none", "file")
DEFAULT_XREF_PROPERTIES = ("name", "fullName")


@dataclass(eq=False)
class Type:
    """A recursive schema is a cycle of these."""

    kinds: tuple[str, ...] = ()
    title: str = ""
    description: str = ""
    properties: dict[str, "Type"] = field(default_factory=dict)
    items: "Type | None" = None
    # A list of one, since null can be a default.
    default: list[Any] = field(default_factory=list)
    content_type: str = "default"
    reference: str = "none"
    merge_type: str = "merge"
    tags: tuple[str, ...] = ()
    xref_properties: tuple[str, ...] | None = None
    extensions: dict[str, Any] = field(default_factory=dict)
    # The depth and columns of a compatibility table.
    table_options: tuple[int | None, tuple[str, ...]] = None, ()

    def member(self, key: str | int) -> "Type":
        return (self.items if isinstance(key, int) else self.properties.get(key)) or ANYTHING

    @property
    def defines_uid(self) -> bool:
        return self.member("uid").content_type == "uid"

    @property
    def is_interpreted(self) -> bool:
        return self.content_type != "default" or self.reference != "none"

    @property
    def wants_text(self) -> bool:
        """Whether an unquoted `1.10` or `true` can only be meant as a string."""
        if not self.kinds:
            return self.is_interpreted
        return "string" in self.kinds and not {"number", "integer", "boolean"}.intersection(self.kinds)


ANYTHING = Type()


@dataclass(frozen=True)
class Violation:
    path: ValuePath
    message: str
    help: str | None = None
    of_key: bool = False


@dataclass(frozen=True)
class Schema:
    name: str
    file: str
    root: Type
    metadata_path: tuple[str, ...]
    validate: Callable[[Any], Iterator[Violation]]
