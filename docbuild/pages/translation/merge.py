"""Merge a translated YAML document over its original."""

from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import ValuePath
from docbuild.pages.translation.localizable import identity, key_names, localizable_part
from docbuild.schema.model import Type


class MergedFile(ParsedFile):
    """An original document with its translation merged in. Each value is located in the file that it came from."""

    def __init__(self, original: ParsedFile, translation: ParsedFile) -> None:
        super().__init__(original.value, original.text, translation.file)
        self._original = original
        self._translation = translation
        # By its path in the merged document: the path of each value that was taken from the translation.
        self.taken: dict[ValuePath, ValuePath] = {}

    def locate(self, path: ValuePath, *, key: bool = False) -> Location:
        file, path_there = self._origin_of(path)
        return file.locate(path_there, key=key)

    def deferred_location(self, path: ValuePath, line: int = 0, column: int = 0, length: int = 0) -> Location:
        file, path_there = self._origin_of(path)
        return file.deferred_location(path_there, line, column, length)

    def _origin_of(self, path: ValuePath) -> tuple[ParsedFile, ValuePath]:
        for length in range(len(path), 0, -1):
            if path[:length] in self.taken:
                return self._translation, self.taken[path[:length]] + path[length:]
        return self._original, path


def merge_translation(original: ParsedFile, translation: ParsedFile, root: Type, report: FindingSink) -> MergedFile:
    """Lay the translation's values over the original's, by each property's `mergeType`.

    This changes the original.
    """
    merged = MergedFile(original, translation)
    _Merger(merged, translation, report).mapping(original.value, translation.value, root, (), ())
    return merged


class _Merger:
    """In each method, `here` is the path in the original and `there` is the path in the translation."""

    def __init__(self, merged: MergedFile, translation: ParsedFile, report: FindingSink) -> None:
        self._merged = merged
        self._translation = translation
        self._report = report

    def mapping(
        self, original: dict[str, Any], new: dict[str, Any], schema_type: Type, here: ValuePath, there: ValuePath
    ) -> None:
        keys = key_names(schema_type)
        for name, value in new.items():
            member = schema_type.member(name)
            if name in keys and name in original:
                if str(value) != str(original[name]):
                    self._mismatch(
                        (*there, name), f"`{name}` is `{original[name]}` in the original, and cannot differ"
                    )
            # An empty value is one that is not translated yet.
            elif value is not None and member.merge_type != "ignore":
                self._value(original, name, value, member, (*here, name), (*there, name))

    def _value(
        self, holder: Any, key: str | int, new: Any, schema_type: Type, here: ValuePath, there: ValuePath
    ) -> None:
        old = holder.get(key) if isinstance(holder, dict) else holder[key]
        is_merged = schema_type.merge_type != "replace"
        if is_merged and isinstance(old, dict) and isinstance(new, dict):
            self.mapping(old, new, schema_type, here, there)
        elif (
            is_merged
            and isinstance(old, list)
            and isinstance(new, list)
            and _is_merged_by_item(old, new, schema_type)
        ):
            self._items(old, new, schema_type, here, there)
        else:
            holder[key] = new
            self._merged.taken[here] = there

    def _items(
        self, original: list[Any], new: list[Any], list_type: Type, here: ValuePath, there: ValuePath
    ) -> None:
        pairs = _pair_items(original, new, list_type)
        is_by_position = all(identity(item, list_type.member(0)) is None for item in new)
        if is_by_position and len(new) != len(original):
            message = (
                f"this list has {len(new)} items and the original's has {len(original)}, so they cannot be paired"
            )
            self._mismatch(there, message, "give it an item for each, with `{}` for one that is not translated")
            return
        for number, index in enumerate(pairs):
            if index is None:
                keys = "` and `".join(key_names(list_type.member(0)))
                self._mismatch((*there, number), f"no item of the original has this `{keys}`")
            elif new[number] is not None:
                self._value(original, index, new[number], list_type.member(index), (*here, index), (*there, number))

    def _mismatch(self, path: ValuePath, message: str, advice: str | None = None) -> None:
        self._report(codes.TRANSLATION_MISMATCH.at(self._translation.locate(path), message, advice))


def _pair_items(original: list[Any], new: list[Any], list_type: Type) -> list[int | None]:
    """Return the index in the original of each translated item: by its keys, or else by its position."""
    index_of: dict[tuple[str, ...] | None, int] = {}
    for index, item in enumerate(original):
        index_of.setdefault(identity(item, list_type.member(index)), index)
    pairs: list[int | None] = []
    for number, item in enumerate(new):
        keys = identity(item, list_type.member(number))
        is_in_place = number < len(original) and keys in (
            None,
            identity(original[number], list_type.member(number)),
        )
        if is_in_place:
            pairs.append(number)
        else:
            pairs.append(index_of.get(keys) if keys else None)
    return pairs


def _is_merged_by_item(original: list[Any], new: list[Any], list_type: Type) -> bool:
    """Tell whether a translated list is laid over the original's items, and does not replace them.

    It replaces them if it is a list of plain values, or a whole copy whose items no longer pair with the
    original's.
    """
    if not new:
        return True
    if not any(isinstance(item, dict | list) for item in new):
        return False
    has_keys = any(identity(item, list_type.member(0)) for item in new)
    all_pair = None not in _pair_items(original, new, list_type) and (has_keys or len(new) == len(original))
    return all_pair or not _has_more_than_translations(new, list_type)


def _has_more_than_translations(items: list[Any], list_type: Type) -> bool:
    """Tell whether a list has values that are neither keys nor localizable, as one in a whole copy has."""
    for index, item in enumerate(items):
        item_type = list_type.member(index)
        if isinstance(item, dict):
            filled = {name: value for name, value in item.items() if value not in (None, "", [], {})}
            if not filled.keys() <= set(key_names(item_type)) and localizable_part(filled, item_type) != filled:
                return True
    return False
