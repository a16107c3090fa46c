"""Where the keys and values of a YAML or JSON text stand."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate

import yaml

from docbuild.formats.pointer import ValuePath

Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

_PROPERTIES = re.compile(r"(?:[&!]\S*\s+)*")
_ESCAPE = r"\\(?:x..|u....|U........|[^\n])"
_BLANK_ESCAPE = re.compile(r"\\(?:[\sntrvfN_LP]|x20|x0[9aAdD]|u00[2aA]0|u000[9aAdD])")
_WRITTEN_CHARACTER = {'"': re.compile(rf"{_ESCAPE}|\\\n|\S"), "'": re.compile(r"''|\S")}
_ANY_CHARACTER = re.compile(r"\S")


class Positions:
    """Finds keys and values in a text by parsing it again into YAML's nodes. Lines and columns count from 1."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._root: yaml.Node | None = None
        self._members: dict[int, dict[str, tuple[yaml.Node, yaml.Node]]] = {}
        self._scalars: dict[int, _Scalar] = {}
        # The text has parsed once already, but with things that YAML alone refuses: tabs in JSON, `*content`.
        for attempt in (text, text.replace("\t", " ").replace("*content", "_content")):
            with suppress(yaml.YAMLError):
                documents = yaml.compose_all(attempt, Loader)
                self._root = next((document for document in documents if document.value != ""), None)
                break

    def of(self, path: ValuePath, *, key: bool) -> tuple[int, int, int]:
        """Give the line, column and length of the value at `path`, or of its key."""
        name, node = self._find(path)
        if node is None:
            return 1, 1, 0
        # A value of several lines, or an empty one, is best shown by its key.
        if name is not None and (key or node.start_mark.line != node.end_mark.line or node.value == ""):
            node = name
        start = node.start_mark
        end = node.end_mark
        length = end.column - start.column if start.line == end.line else 0
        return start.line + 1, start.column + 1, length

    def within(self, path: ValuePath, line: int, column: int) -> tuple[int, int]:
        """Turn a line and column of a string value into those of the text, whatever the quoting and folding."""
        node = self._find(path)[1]
        if not isinstance(node, yaml.ScalarNode):
            return self.of(path, key=False)[:2]
        if id(node) not in self._scalars:
            self._scalars[id(node)] = _Scalar(node, self._text[node.start_mark.index : node.end_mark.index])
        return self._scalars[id(node)].place_of(line, column)

    def repeated_keys(self) -> Iterator[ValuePath]:
        seen: set[int] = set()
        waiting: list[tuple[yaml.Node | None, ValuePath]] = [(self._root, ())]
        while waiting:
            node, path = waiting.pop()
            if isinstance(node, yaml.SequenceNode) and id(node) not in seen:
                waiting += [(item, (*path, index)) for index, item in enumerate(node.value)]
            elif isinstance(node, yaml.MappingNode) and id(node) not in seen:
                members = self._members_of(node)
                yield from ((*path, key.value) for key, _ in node.value if members[str(key.value)][0] is not key)
                waiting += [(value, (*path, key)) for key, (_, value) in members.items()]
            seen.add(id(node))

    def _find(self, path: ValuePath) -> tuple[yaml.Node | None, yaml.Node | None]:
        """Give the nodes of the key and the value at `path`, or as far along it as there are any."""
        name = None
        node = self._root
        for step in map(str, path):
            if isinstance(node, yaml.MappingNode) and step in self._members_of(node):
                name, node = self._members_of(node)[step]
            elif isinstance(node, yaml.SequenceNode) and step.isdecimal() and int(step) < len(node.value):
                name = None
                node = node.value[int(step)]
            else:
                break
        return name, node

    def _members_of(self, node: yaml.MappingNode) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        if id(node) not in self._members:
            self._members[id(node)] = {str(name.value): (name, value) for name, value in node.value}
        return self._members[id(node)]


class _Scalar:
    """Maps a string's characters to its written form.

    Folding and indentation change only white space, so the nth visible character is the same in both.
    """

    def __init__(self, node: yaml.ScalarNode, written: str) -> None:
        self.node = node
        self._lines: list[str] = node.value.split("\n")
        self._before_line = [0, *accumulate(map(_visible, self._lines))]
        self._offsets = array("I", _offsets_of_characters(written, node.style or ""))
        self._breaks = [found.start() for found in re.finditer("\n", written)]

    def place_of(self, line: int, column: int) -> tuple[int, int]:
        index = min(line, len(self._lines)) - 1
        number = self._before_line[index] + _visible(self._lines[index][: column - 1])
        offset = self._offsets[number] if number < len(self._offsets) else 0
        breaks = bisect_left(self._breaks, offset)
        start = self.node.start_mark
        if not breaks:
            return start.line + 1, start.column + offset + 1
        return start.line + breaks + 1, offset - self._breaks[breaks - 1]


def _visible(text: str) -> int:
    return len("".join(text.split()))


def _offsets_of_characters(written: str, style: str) -> Iterator[int]:
    properties = _PROPERTIES.match(written)
    start = properties.end() if properties else 0
    if style in ("|", ">"):
        start = written.find("\n") + 1
    elif style:
        start += 1
    characters = _WRITTEN_CHARACTER.get(style, _ANY_CHARACTER).finditer(written, start)
    return (character.start() for character in characters if not _BLANK_ESCAPE.fullmatch(character[0]))
