"""Mustache: chevron's tokenizer, with DocFX's rules of truth, lookup and printing."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from chevron.tokenizer import ChevronError, tokenize

from docbuild.project.metadata_values import is_true

_INDENTED_PARTIAL = re.compile(r"^(?P<indent>[ \t]+)\{\{>(?P<name>[^}]*)\}\}[ \t]*$", re.M)
_INDENT_OF_STANDALONE_TAG = re.compile(r"^[ \t]+(?=\{\{[#^/!][^}]*\}\}[ \t]*$)", re.M)
_NEEDS_ESCAPE = re.compile("[&<>\"'\xa0-\xff\U00010000-\U0010ffff]")
_NAMED_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}


class Node(NamedTuple):
    """A tag, or the text between two tags."""

    # The tokenizer's name for it, such as `literal`, `variable` or `section`.
    kind: str
    # A tag's name, or a literal's text.
    key: str
    # What a section holds.
    children: list["Node"]
    # The indentation of a partial that stands alone on its line, which each of the partial's lines gets.
    indent: str = ""


# Gives the nodes of a partial, by its name and indentation.
PartialLoader = Callable[[str, str], list[Node]]


class MustacheSyntaxError(Exception):
    """The tokenizer refused a template."""


@lru_cache(maxsize=512)
def parse(template: str) -> list[Node]:
    """Parse a template into a tree of nodes. Raises MustacheSyntaxError."""
    # The tokenizer drops a partial's indentation, so it passes through in the name, between two NULs.
    template = _INDENTED_PARTIAL.sub(lambda tag: f"{{{{>{tag['name'].strip()}\0{tag['indent']}\0}}}}", template)
    template = _INDENT_OF_STANDALONE_TAG.sub("", template)
    open_sections: list[list[Node]] = [[]]
    try:
        for kind, key in tokenize(template):
            if kind == "end":
                open_sections.pop()
            elif kind == "partial":
                name, _, indent = key.partition("\0")
                open_sections[-1].append(Node(kind, name, [], indent.strip("\0")))
            elif kind != "set delimiter":
                node = Node(kind, key, [])
                open_sections[-1].append(node)
                if kind.endswith("section"):
                    open_sections.append(node.children)
    except (ChevronError, IndexError) as error:
        raise MustacheSyntaxError(str(error)) from None
    return open_sections[0]


def render(nodes: list[Node], model: Any, load_partial: PartialLoader) -> str:
    """Render a parsed template with a model."""
    pieces: list[str] = []

    def write(nodes: list[Node], contexts: list[Any]) -> None:
        for kind, key, children, indent in nodes:
            if kind == "literal":
                pieces.append(key)
            elif kind == "partial":
                write(load_partial(key, indent), contexts)
            elif kind == "section":
                for item in _section_items(_look_up(key, contexts)):
                    write(children, [item, *contexts])
            elif kind == "inverted section":
                if not is_true(_look_up(key, contexts)):
                    write(children, contexts)
            elif kind == "variable":
                pieces.append(_NEEDS_ESCAPE.sub(_entity, _to_text(_look_up(key, contexts))))
            else:
                pieces.append(_to_text(_look_up(key, contexts)))

    write(nodes, [model])
    return "".join(pieces)


def _section_items(value: Any) -> list[Any]:
    """List the contexts that a section is rendered with: each item of a list, or a true value once."""
    if isinstance(value, list):
        return value
    return [value] if is_true(value) else []


def _look_up(key: str, contexts: list[Any]) -> Any:
    """Find a dotted name. Its first part comes from the innermost context in which it is not null."""
    if key == ".":
        return contexts[0]
    first, *rest = key.split(".")
    value = None
    for context in contexts:
        value = _member(context, first)
        if value is not None:
            break
    for name in rest:
        value = _member(value, name)
    return value


def _member(value: Any, name: str) -> Any:
    if isinstance(value, dict):
        return value.get(name)
    if isinstance(value, list) and name.isdecimal() and int(name) < len(value):
        return value[int(name)]
    return None


def _to_text(value: Any) -> str:
    if value is None or isinstance(value, dict):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, list):
        return ", ".join(_to_text(item) for item in value)
    return str(value)


def _entity(character: re.Match[str]) -> str:
    return _NAMED_ENTITIES.get(character[0]) or f"&#{ord(character[0])};"
