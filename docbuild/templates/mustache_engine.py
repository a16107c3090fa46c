"""Mustache: chevron's tokenizer, with DocFX's rules of truth, lookup and printing."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from chevron.tokenizer import ChevronError, tokenize

# A kind of tag, its name or text, and what a section holds.
Node = tuple[str, str, "list[Node]"]

_INDENTED_PARTIAL = re.compile(r"^([ \t]+)\{\{>([^}]*)\}\}[ \t]*$", re.M)
_INDENTED_TAG = re.compile(r"^[ \t]+(?=\{\{[#^/!][^}]*\}\}[ \t]*$)", re.M)
_SPECIAL = re.compile("[&<>\"'\xa0-\xff\U00010000-\U0010ffff]")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}


class MustacheSyntaxError(Exception):
    pass


@lru_cache(maxsize=512)
def parse(template: str) -> list[Node]:
    # The tokenizer does not say which partials stand alone, so their indentation travels in the name.
    template = _INDENTED_PARTIAL.sub(lambda tag: f"{{{{>{tag[2].strip()}\0{tag[1]}\0}}}}", template)
    stack: list[list[Node]] = [[]]
    try:
        for kind, key in tokenize(_INDENTED_TAG.sub("", template)):
            if kind == "end":
                stack.pop()
            elif kind != "set delimiter":
                stack[-1].append((kind, key, []))
                if kind.endswith("section"):
                    stack.append(stack[-1][-1][2])
    except (ChevronError, IndexError) as error:
        raise MustacheSyntaxError(str(error)) from None
    return stack[0]


def render(nodes: list[Node], model: Any, partial: Callable[[str, str], list[Node]]) -> str:
    """`partial` gives the nodes of a partial by its name and indentation."""
    pieces: list[str] = []

    def run(nodes: list[Node], contexts: list[Any]) -> None:
        for kind, key, children in nodes:
            if kind == "literal":
                pieces.append(key)
            elif kind == "partial":
                name, _, indent = key.partition("\0")
                run(partial(name, indent.strip("\0")), contexts)
            elif kind == "section":
                value = _look_up(key, contexts)
                for item in value if isinstance(value, list) else [value] if is_true(value) else ():
                    run(children, [item, *contexts])
            elif kind == "inverted section":
                if not is_true(_look_up(key, contexts)):
                    run(children, contexts)
            else:
                text = _print(_look_up(key, contexts))
                pieces.append(_SPECIAL.sub(_entity, text) if kind == "variable" else text)

    run(nodes, [model])
    return "".join(pieces)


def is_true(value: Any) -> bool:
    return value.strip().lower() not in ("", "0", "false") if isinstance(value, str) else bool(value)


def _look_up(key: str, contexts: list[Any]) -> Any:
    if key == ".":
        return contexts[0]
    first, *rest = key.split(".")
    value = next((found for context in contexts if (found := _member(context, first)) is not None), None)
    for step in rest:
        value = _member(value, step)
    return value


def _member(value: Any, step: str) -> Any:
    if isinstance(value, list):
        return value[int(step)] if step.isdecimal() and int(step) < len(value) else None
    return value.get(step) if isinstance(value, dict) else None


def _print(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, list):
        return ", ".join(map(_print, value))
    return "" if value is None or isinstance(value, dict) else str(value)


def _entity(character: re.Match[str]) -> str:
    return _ENTITIES.get(character[0]) or f"&#{ord(character[0])};"
