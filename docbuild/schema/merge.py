"""Merge new values into a document by each property's `mergeType`."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from docbuild.formats.pointer import ValuePath, kind_of
from docbuild.schema.model import Type

# The index of each list that has been merged into, by the list's `id`.
ItemIndexes = dict[int, "_ItemIndex"]


@dataclass
class Merge:
    """Merges a patch into a document, and records what was taken and what could not be."""

    # The place in the document of each value that was taken whole, and its place in the patch.
    taken: list[tuple[ValuePath, ValuePath]] = field(default_factory=list)
    # Places in the patch, each with a message: list items that match none, and values of the wrong shape.
    unmatched: list[tuple[ValuePath, str]] = field(default_factory=list)
    misshapen: list[tuple[ValuePath, str]] = field(default_factory=list)

    # Merges into one document may share these, since a merge changes no item's keys.
    item_indexes: ItemIndexes = field(default_factory=dict)

    def into(
        self, old: dict[str, Any], new: dict[str, Any], schema_type: Type, at: ValuePath, path: ValuePath = ()
    ) -> None:
        """Merge `new`, which is at `path` in the patch, into `old`, which is at `at` in the document."""
        for key, value in new.items():
            member = schema_type.member(key)
            existing = old.get(key)
            here = (*at, key)
            there = (*path, key)
            if member.merge_type == "ignore" or (member.merge_type == "key" and key in old):
                continue
            if member.merge_type == "replace" or value is None or not isinstance(existing, dict | list):
                old[key] = deepcopy(value)
                self.taken.append((here, there))
            elif not isinstance(value, type(existing)):
                self.misshapen.append((there, f"cannot merge {kind_of(value)} into `{key}`, {kind_of(existing)}"))
            elif isinstance(existing, dict):
                self.into(existing, new[key], member, here, there)
            else:
                self._items(existing, new[key], member, here, there)

    def _items(self, old: list[Any], new: list[Any], schema_type: Type, at: ValuePath, path: ValuePath) -> None:
        """Merge each new item into every old item that has the same keys."""
        if id(old) not in self.item_indexes:
            self.item_indexes[id(old)] = _ItemIndex(old, schema_type)
        item_index = self.item_indexes[id(old)]
        for number, item in enumerate(new):
            matches = item_index.matches(item)
            for index in matches:
                self.into(old[index], item, schema_type.member(index), (*at, index), (*path, number))
            if not matches:
                keys = _key_properties(schema_type.member(0))
                why = (
                    f"none has the same `{'` and `'.join(keys)}`" if keys else "its items have no `mergeType: key`"
                )
                self.unmatched.append(((*path, number), f"this matches no item of `{path[-1]}`: {why}"))


class _ItemIndex:
    """Finds the items of a list by their key properties, without comparing each item with each."""

    def __init__(self, items: list[Any], list_type: Type) -> None:
        self._items = items
        self._keys = [_key_properties(list_type.member(index)) for index in range(len(items))]
        # The items' indexes, by the name of their first key property and then by each hashable form of its value.
        self._by_first_key: dict[str, dict[object, list[int]]] = {}
        for index, (item, keys) in enumerate(zip(items, self._keys, strict=True)):
            if keys and isinstance(item, dict):
                by_form = self._by_first_key.setdefault(keys[0], {})
                for form in _hashable_forms(item.get(keys[0])):
                    by_form.setdefault(form, []).append(index)

    def matches(self, item: Any) -> list[int]:
        if not isinstance(item, dict):
            return []
        candidates: set[int] = set()
        for key, by_form in self._by_first_key.items():
            for form in _hashable_forms(item.get(key)):
                candidates.update(by_form.get(form, ()))
        return [index for index in sorted(candidates) if _same_keys(self._items[index], item, self._keys[index])]


def _key_properties(schema_type: Type) -> list[str]:
    return [name for name, member in schema_type.properties.items() if member.merge_type == "key"]


def _hashable_forms(value: Any) -> set[object]:
    """Return forms of a value, such that two values that count as the same key share one."""
    return {str(value), type(value) if isinstance(value, dict | list) else value}


def _same_keys(old: Any, new: Any, keys: list[str]) -> bool:
    if not keys or not isinstance(old, dict) or not isinstance(new, dict):
        return False
    # A fragment's path can only give a key as text.
    return all(old.get(key) == new.get(key) or str(old.get(key)) == new.get(key) for key in keys)
