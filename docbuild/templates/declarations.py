"""Highlight the declaration of an API item, and make links of the type names in it."""

from collections.abc import Mapping
from typing import Any

from docbuild.links.placeholders import strip_markers
from docbuild.markdown.highlight import code_block
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html

_CODE_TOKEN = lazy_pattern(r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|(?P<word>[\w$]+)""")
# A tag or an entity. What lies between them is the code's own text.
_MARKUP = lazy_pattern(r"(<[^>]*>|&#?\w+;)")
# A word after one of these is a type. After any other word, it is the name that is being declared.
_BEFORE_A_TYPE = (
    "abstract async checked const delegate event extends extern final implements in internal keyof new operator out"
    " override params private protected public readonly ref required scoped sealed static this throws typeof"
    " virtual volatile"
)
_AFTER_A_TYPE = lazy_pattern(rf"(?:\b(?!(?:{_BEFORE_A_TYPE.replace(' ', '|')})\b)\w+|(?<![=-])>|[\]?*)]) \Z")
_BEFORE_AN_ANNOTATION = lazy_pattern(r"\??:|=")
_LONGEST_WORD = 100


def declaration(text: Any, language: Any = "", links: Any = None) -> Html:
    """Write a code block. `links` has a link for each type, by a name such as ``List`1``."""
    code = strip_markers(str(text).strip("\n"))
    html = code_block(code, str(language or ""))
    found = _find_type_names(code, links) if links and isinstance(links, Mapping) else []
    return Html(_with_links(html, found) if found else html)


def _find_type_names(code: str, links: Mapping[str, Any]) -> list[tuple[int, int, str]]:
    """Return the start, the end and the link of each name in the code that is a type's."""
    found = []
    for token in _CODE_TOKEN.finditer(code):
        name = token["word"]
        if name is None:
            continue
        start, end = token.span()
        link = links.get(f"{name}`{_count_arguments(code, end)}") if code.startswith("<", end) else None
        if code[start - 1 : start] == "[" and (start == 1 or code[start - 2] == "\n"):
            link = link or links.get(f"{name}Attribute")
        link = link or links.get(name)
        # A type that leads nowhere has a `<span>`.
        if isinstance(link, Html) and link.startswith("<a ") and not _is_declared_here(code, start, end):
            found.append((start, end, link.partition(">")[0] + ">"))
    return found


def _is_declared_here(code: str, start: int, end: int) -> bool:
    """Tell a name from a type that is spelt the same, as in `Color Color`, `Color: Color` or `Color=None`."""
    if _AFTER_A_TYPE.search(code, max(start - _LONGEST_WORD, 0), start):
        return not code.startswith(".", end)
    return bool(_BEFORE_AN_ANNOTATION.match(code, end))


def _count_arguments(code: str, start: int) -> int:
    """Count the type arguments in the `<` at `start`."""
    count = 1
    depth = 0
    for position in range(start, len(code)):
        character = code[position]
        if character in "<([":
            depth += 1
        elif character in ">)]":
            depth -= 1
            if not depth:
                break
        elif character == "," and depth == 1:
            count += 1
    return count


def _with_links(html: str, names: list[tuple[int, int, str]]) -> str:
    """Put a link around each name, which is given by its place in the code that the HTML shows."""
    pending = names[::-1]
    pieces = []
    offset = 0
    for index, piece in enumerate(_MARKUP.split(html)):
        if index % 2:
            pieces.append(piece)
            offset += 1 if piece.startswith("&") else 0
            continue
        position = 0
        while pending and pending[-1][1] <= offset + len(piece):
            start, end, start_tag = pending.pop()
            # A name that the lexer has cut in two stays as it is.
            if start >= offset:
                pieces += (
                    piece[position : start - offset],
                    start_tag,
                    piece[start - offset : end - offset],
                    "</a>",
                )
                position = end - offset
        pieces.append(piece[position:])
        offset += len(piece)
    return "".join(pieces)
