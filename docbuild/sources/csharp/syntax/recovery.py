"""Cut the faulty parts out of a file, so that a syntax error costs only its own item.

The parser's own recovery may swallow all the rest of a class. So the text is split into declarations by its braces,
and each is tried alone.
"""

import re
from dataclasses import dataclass

from tree_sitter import Node

from docbuild.sources.csharp.syntax.lexing import COMMENT, LITERAL, blank
from docbuild.sources.csharp.syntax.model import SyntaxFault
from docbuild.sources.csharp.syntax.tree import parse

# No statement starts with an access modifier, so such a line starts a member even if a brace or `;` is missing.
_NEXT_MEMBER = (
    r"\n(?:[ \t]*+(?:///.*+|\[.*\])[ \t]*+\n){0,200}+"
    r"(?=[ \t]*+(?:public|protected|internal|private)\b"
    r"(?!(?:\s+(?:internal|protected|readonly))?\s+[gs]et\b|\s+init\b))"
)
_TOKEN = re.compile(rf"(?P<member>{_NEXT_MEMBER})|{COMMENT}|{LITERAL}|[{{}}()\[\];]|=>|(?<![=!<>+\-*/%&|^])=(?!=)")
_TRIVIA = re.compile(rf"(?:\s++|{COMMENT})*+")
_ATTRIBUTES_AND_TRIVIA = re.compile(rf"(?:\s++|{COMMENT}|\[(?:{LITERAL}|\[[^\[\]]*+\]|[^\[\]])*+\])*+")
_CONTAINER = re.compile(r"(?:\w+\s+)*?(?P<keyword>namespace|class|struct|interface|record|enum|extension)[\s(<]")
_OUTSIDE_A_TYPE = re.compile(r"(?:\w+\s+)*?(?:using|delegate)\s")
_NEXT_INDENT = re.compile(r"[^\n]*+\s*\n([ \t]*+)\S")
_MAX_FAULTS_IN_AN_ENUM = 20


@dataclass
class _Extent:
    """Where one declaration ends, and which parts of it are bodies or initializers."""

    end: int
    bodies: list[tuple[int, int]]
    # Whether it stops at the `{` of a namespace or a type, whose members follow.
    opens: bool = False


def repair(text: str) -> tuple[str, list[SyntaxFault]]:
    """Return the text without its faulty declarations and bodies, and where the faults are. Line numbers stay."""
    repairer = _Repairer(text)
    return repairer.run(), repairer.faults


class _Repairer:
    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._line = 1
        self.faults: list[SyntaxFault] = []

    def run(self) -> str:
        repaired = self._members(in_type=False)
        while self._position < len(self._text):
            self._skip_brace()
            repaired += self._members(in_type=False)
        return repaired

    def _take(self, end: int) -> str:
        taken = self._text[self._position : end]
        self._position = end
        self._line += taken.count("\n")
        return taken

    def _skip_brace(self) -> None:
        """Leave out a `}` that closes nothing."""
        self.faults.append(SyntaxFault(self._line, loses_item=False))
        self._take(self._position + 1)

    def _is_stray_brace(self, head: int) -> bool:
        """Tell by the next line's indent that a `}` is not meant to close the container that starts at `head`."""
        header_line = self._text[self._text.rfind("\n", 0, head) + 1 : head]
        following = _NEXT_INDENT.match(self._text, self._position)
        return following is not None and len(following[1]) > len(header_line) - len(header_line.lstrip())

    def _members(self, *, in_type: bool) -> str:
        """Repair declarations up to the `}` that closes their container, or the end of the file."""
        pieces: list[str] = []
        while True:
            start = _end_of(_TRIVIA, self._text, self._position)
            if self._text[start : start + 1] in ("", "}"):
                return "".join(pieces) + self._take(start)
            head = _end_of(_ATTRIBUTES_AND_TRIVIA, self._text, start)
            container = _CONTAINER.match(self._text, head)
            keyword = container["keyword"] if container else ""
            extent = _find_extent(self._text, head, is_container=keyword not in ("", "enum"))
            if extent.opens:
                pieces.append(self._container(head, extent, keyword))
            elif keyword == "enum":
                pieces.append(self._enum(extent))
            elif in_type or container or _OUTSIDE_A_TYPE.match(self._text, head):
                pieces.append(self._member(extent, in_type))
            else:
                # A top-level statement, or a member whose type has lost its start. Neither is an item.
                pieces.append(blank(self._member(extent, in_type)))

    def _container(self, head: int, extent: _Extent, keyword: str) -> str:
        line = self._line
        header = self._take(extent.end)
        members = self._members(in_type=keyword != "namespace")
        while self._is_stray_brace(head):
            self._skip_brace()
            members += self._members(in_type=keyword != "namespace")
        if self._position == len(self._text):
            self.faults.append(SyntaxFault(self._line - self._text.endswith("\n"), loses_item=False))
        else:
            self._take(self._position + 1)
        fault = _first_fault(header + "}", in_type=keyword == "extension")
        if fault is None:
            return f"{header}{members}}}"
        self.faults.append(SyntaxFault(line + fault, loses_item=True))
        return blank(header + members)

    def _enum(self, extent: _Extent) -> str:
        first_line = self._line
        lines = self._take(extent.end).split("\n")
        for _ in range(_MAX_FAULTS_IN_AN_ENUM):
            fault = _first_fault("\n".join(lines), in_type=False)
            if fault is None:
                return "\n".join(lines)
            self.faults.append(SyntaxFault(first_line + fault, loses_item=True))
            if not lines[fault] or re.search(r"[{}]|\benum\b", lines[fault]):
                break
            lines[fault] = ""
            while lines[fault - 1].lstrip().startswith(("///", "[")):
                fault -= 1
                lines[fault] = ""
        return blank("\n".join(lines))

    def _member(self, extent: _Extent, in_type: bool) -> str:
        line = self._line
        without_bodies = _without_bodies(self._text, self._position, extent)
        whole = self._take(extent.end)
        fault = _first_fault(whole, in_type)
        if fault is None:
            return whole
        is_lost = _first_fault(without_bodies, in_type) is not None
        self.faults.append(SyntaxFault(line + fault, is_lost))
        return blank(whole) if is_lost else without_bodies


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def _find_extent(text: str, start: int, *, is_container: bool) -> _Extent:
    """Find the end of the declaration that starts at `start`, after its attributes."""
    bodies: list[tuple[int, int]] = []
    braces = 0
    brackets = 0
    # Where the block, or the expression after `=` or `=>`, that is being read has begun.
    block_start = 0
    expression_start = 0
    for found in _TOKEN.finditer(text, start):
        token = found[0]
        if found["member"] is not None or (token == "}" and not braces):
            return _Extent(found.start(), bodies)
        if token in ("(", "["):
            brackets += 1
        elif token in (")", "]"):
            brackets -= 1
        elif token in ("=", "=>") and not (braces or brackets or expression_start):
            expression_start = found.end()
        elif token == ";" and not braces:
            if expression_start:
                bodies.append((expression_start, found.start()))
            return _Extent(found.end(), bodies)
        elif token == "{":
            if is_container and brackets <= 0:
                return _Extent(found.end(), bodies, opens=True)
            if not braces:
                block_start = found.start()
            braces += 1
        elif token == "}":
            braces -= 1
            if not braces and not expression_start:
                bodies.append((block_start, found.end()))
                # A property's initializer may follow its accessors.
                if not text.startswith("=", _end_of(_TRIVIA, text, found.end())):
                    return _Extent(found.end(), bodies)
    return _Extent(len(text), bodies)


def _without_bodies(text: str, start: int, extent: _Extent) -> str:
    pieces = []
    for body_start, body_end in extent.bodies:
        body = text[body_start:body_end]
        pieces.append(text[start:body_start])
        if not body.startswith("{"):
            pieces.append(" _")
        elif re.search(r"\)\s*+(?:where\s[^{]*)?\Z", text[start:body_start]):
            pieces.append("{}")
        else:
            pieces.append(_bare_accessors(body))
        pieces.append(blank(body))
        start = body_end
    return "".join(pieces) + text[start : extent.end]


def _bare_accessors(block: str) -> str:
    """Reduce the block of a property or an event to its accessors, each with an empty body."""
    pattern = r"\b((?:(?:private|protected|internal|readonly)\s+)*(?:get|set|init|add|remove))\s*(?:\{|=>|;)"
    accessors = dict.fromkeys(" ".join(accessor.split()) for accessor in re.findall(pattern, block))
    return "{" + "".join(f"{accessor} {{}} " for accessor in accessors) + "}"


def _first_fault(declaration: str, in_type: bool) -> int | None:
    """Parse a declaration alone. Returns the line of its first fault, counted from 0, or None."""
    root = parse(f"class C {{ {declaration}\n}}" if in_type else declaration + "\n")
    if not root.has_error:
        return None
    # The fault is never in the comments before the declaration, nor in what was added after it.
    first_line = declaration.count("\n", 0, _end_of(_TRIVIA, declaration, 0))
    return min(max(fault_line(root) - 1, first_line), declaration.rstrip().count("\n"))


def fault_line(node: Node) -> int:
    """Return the line of the first and innermost fault in a tree."""
    while True:
        faulty = next((child for child in node.children if child.has_error), None)
        if faulty is None:
            return node.start_point[0] + 1
        node = faulty
