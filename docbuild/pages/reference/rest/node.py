"""Move about an OpenAPI file and the files that it refers to."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from docbuild.diagnostics.finding import Location
from docbuild.formats.pointer import ValuePath, list_at, mapping_at, text_at, value_at
from docbuild.schema.references import Document, References


@dataclass(frozen=True)
class Node:
    """A place in an OpenAPI file, or in one that it refers to. `node / key` is the member of that name."""

    references: References
    document: Document
    path: ValuePath = ()
    # The objects whose `$ref` led here, the first written first. What stands beside a `$ref` wins over its target.
    referrers: tuple["Node", ...] = field(default=(), compare=False)

    @cached_property
    def value(self) -> Any:
        return value_at(self.document.data.value, self.path)

    def __truediv__(self, key: str) -> "Node":
        owner = self._owner_of(key)
        return Node(self.references, owner.document, (*owner.path, key))

    def _owner_of(self, key: str) -> "Node":
        if key == "$ref":
            return self
        return next((referrer for referrer in self.referrers if key in referrer.value), self)

    def has(self, key: str) -> bool:
        return key in mapping_at(self._owner_of(key).value)

    def keys(self) -> list[str]:
        owners = (self, *self.referrers)
        return list(dict.fromkeys(key for owner in owners for key in mapping_at(owner.value) if key != "$ref"))

    def is_true(self, key: str) -> bool:
        return (self / key).value is True

    def text(self, key: str) -> str:
        """Return a member that is a scalar as text. A version such as `1.10` is spelled as it was typed."""
        return (self / key).followed().own_text()

    def own_text(self) -> str:
        if isinstance(self.value, dict | list | None):
            return ""
        if isinstance(self.value, str) or not self.path:
            return str(self.value)
        return str(self.document.data.raw_scalar(*self.holder_and_key()))

    def texts(self, key: str) -> list[str]:
        """Return a member that is a list of scalars. A scalar stands for a list of one."""
        items = [item for _, item in (self / key).members()] or [self / key]
        return [item.own_text() for item in items if item.own_text()]

    def holder_and_key(self) -> tuple[Any, str | int]:
        """Return the mapping or list that holds the value, and its key or index there."""
        holder = value_at(self.document.data.value, self.path[:-1])
        return holder, int(self.path[-1]) if isinstance(holder, list) else self.path[-1]

    def followed(self) -> "Node":
        """Return what the `$ref` here leads to. If there is none, or it leads nowhere, return this place."""
        node = self
        while text_at(node.value, "$ref") and node not in node.referrers:
            target = self.references.follow(node.document, node.path)
            if target is None:
                break
            node = Node(self.references, *target, referrers=(*node.referrers, node))
        return node

    def members(self) -> Iterator[tuple[str, "Node"]]:
        """Yield the members of a mapping or a list, with references followed."""
        holder = self.followed()
        for key in (*holder.keys(), *map(str, range(len(list_at(holder.value))))):
            yield key, (holder / key).followed()

    def objects(self) -> Iterator[tuple[str, "Node"]]:
        """Yield the members that are mappings, where `x-` starts an extension and not a name."""
        for key, member in self.members():
            if isinstance(member.value, dict) and not key.startswith("x-"):
                yield key, member

    def locate(self, *, key: bool = False) -> Location:
        return self.document.data.locate(self.path, key=key)
