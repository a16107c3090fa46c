"""Split a docstring into its prose and its sections, in the Google, NumPy or Sphinx style.

Each section is known by its own form, so a docstring may even mix the styles. griffe's parsers are not used,
because they keep neither the lines of the text nor its indentation.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from msgspec import Struct

from docbuild.sources.python.lines import (
    Line,
    dedented,
    end_of_indented,
    end_of_paragraph,
    hanging,
    lines_of,
    trimmed,
)
from docbuild.sources.python.model import BRACKETS, RawDocstring

_TITLES = {
    "parameters": (
        "args",
        "arguments",
        "params",
        "parameters",
        "other args",
        "other arguments",
        "other parameters",
    ),
    "keywords": ("keyword args", "keyword arguments", "kwargs", "other params"),
    "typeParameters": ("type args", "type arguments", "type params", "type parameters"),
    "attributes": ("attributes", "class attributes", "instance attributes", "properties", "methods"),
    "returns": ("return", "returns"),
    "yields": ("yield", "yields"),
    "receives": ("receives",),
    "raises": ("raise", "raises", "exceptions"),
    "warns": ("warns",),
    "examples": ("example", "examples"),
    "see also": ("see also",),
    "deprecated": ("deprecated",),
    "remarks": ("notes", "references", "todo"),
    "admonition": ("note", "tip", "hint", "important", "warning", "warnings", "caution", "attention", "danger"),
}
_SECTION_BY_TITLE = {title: section for section, titles in _TITLES.items() for title in titles}
_SECTION_BY_FIELD = {
    **dict.fromkeys(("param", "parameter", "arg", "argument", "type"), "parameters"),
    **dict.fromkeys(("key", "keyword", "kwarg", "kwtype"), "keywords"),
    **dict.fromkeys(("var", "ivar", "cvar", "vartype"), "attributes"),
    **dict.fromkeys(("return", "returns", "rtype"), "returns"),
    **dict.fromkeys(("yield", "yields", "ytype"), "yields"),
    **dict.fromkeys(("raise", "raises", "except", "exception"), "raises"),
}
_NAMED = ("parameters", "keywords", "typeParameters", "attributes")
_RESULTS = ("returns", "yields", "receives")
_THROWN = ("raises", "warns")

_GOOGLE_TITLE = re.compile(r"([A-Za-z][A-Za-z ]{1,20}):(?::|\s+(.*))?")
_GOOGLE_ITEM = re.compile(r"(?:[-*] )?`*((?:\\?\*){0,2}[\w.]+(?:, \w+)*)`*\s*(?:\((.*?)\))?\s*(?::(?!`)(.*)|$)")
_TYPE_WORD = rf"(?::\w+:)?`[^`]+`|[~\w.]++(?:{BRACKETS}|\([^()]*\))?"
_TYPED_TEXT = re.compile(rf"((?:{_TYPE_WORD})(?:(?: ?\| ?| or | of |, )(?:{_TYPE_WORD})){{0,8}})\s*:(?:\s+(.*)|$)")
_FIELD = re.compile(r":(\w+)((?: [^:`]*(?::\w+:`[^`]*`[^:`]*)*)?):(?!`)\s*(.*)")
_UNDERLINE = re.compile(r"-{3,}|={3,}")
_FENCE = re.compile(r"\s*(```|~~~(?!~*$))")


class Item(Struct):
    """An entry of a section, such as one parameter."""

    name: str
    type: str
    text: list[Line]
    line: int


@dataclass
class Docstring:
    file: str = ""
    prose: list[Line] = field(default_factory=list)
    items: dict[str, list[Item]] = field(default_factory=lambda: defaultdict(list))
    examples: list[list[Line]] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)


def parse_docstring(raw: RawDocstring | None) -> Docstring:
    if raw is None:
        return Docstring()
    return _Parser(lines_of(raw.text, raw.line), Docstring(raw.file)).parse()


class _Parser:
    """Each style's method takes the index of a line. If a section starts there, it gives the index after it."""

    def __init__(self, lines: list[Line], result: Docstring) -> None:
        self._lines = lines
        self._result = result

    def parse(self) -> Docstring:
        index = 0
        in_fence = False
        while index < len(self._lines):
            line = self._lines[index]
            in_fence ^= bool(_FENCE.match(line.text))
            end = None
            if line.text and not line.indent and not in_fence:
                end = self._numpy_section(index) or self._google_section(index) or self._sphinx_field(index)
            self._result.prose.append(line.saying("") if end else line)
            index = end or index + 1
        self._result.prose = trimmed(self._result.prose)
        return self._result

    def _is_underlined(self, index: int) -> bool:
        title, *underline = self._lines[index : index + 2]
        return bool(title.text and not title.indent and underline and _UNDERLINE.fullmatch(underline[0].text))

    def _numpy_section(self, index: int) -> int | None:
        title = self._lines[index].text.rstrip(":").lower()
        if title not in _SECTION_BY_TITLE or not self._is_underlined(index):
            return None
        section = _SECTION_BY_TITLE[title]
        has_items = section in (*_NAMED, *_RESULTS, *_THROWN)
        end = index + 2
        while end < len(self._lines) and not self._is_underlined(end):
            # A directive after the last entry is about the whole object.
            if has_items and self._lines[end].text.startswith(".. "):
                break
            end += 1
        body = dedented(trimmed(self._lines[index + 2 : end]))
        if has_items or section == "see also":
            for head, text in _entries(body):
                self._add_numpy_item(section, head, trimmed(dedented(text)))
        else:
            self._add_prose(section, self._lines[index], body)
        return end

    def _add_numpy_item(self, section: str, head: Line, text: list[Line]) -> None:
        name, *after_colon = re.split(r"\s+:(?:\s+|$)|(?<=\w):(?:\s+|$)", head.text, maxsplit=1)
        after = "".join(after_colon)
        if section == "see also" or section in _THROWN:
            item = Item("", name, trimmed([head.saying(after), *text]), head.number)
        elif section in _RESULTS and not after_colon:
            item = Item("", name, text, head.number)
        else:
            item = Item(name.replace("\\", ""), after, text, head.number)
        self._result.items[section].append(item)

    def _google_section(self, index: int) -> int | None:
        line = self._lines[index]
        header = _GOOGLE_TITLE.fullmatch(line.text)
        section = _SECTION_BY_TITLE.get(header[1].lower()) if header else None
        if not header or not section or (line.text.endswith("::") and section != "examples"):
            return None
        end = end_of_indented(self._lines, index + 1)
        is_flush = end == index + 1
        if header[2] and (
            section in (*_NAMED, "examples") or (index and self._lines[index - 1].text and not header[1].istitle())
        ):
            return None
        if is_flush and (header[2] or not index):
            # With the title on the first line, the indentation of what follows is not known.
            end = end_of_paragraph(self._lines, index)
        body = hanging(line.saying(header[2] or ""), self._lines[index + 1 : end])
        if not body:
            return None
        if line.text.endswith("::"):
            body = [line.saying("::"), line.saying(""), *self._lines[index + 1 : end]]
        if section in _RESULTS:
            self._result.items[section].append(_typed_item(body))
        elif section in (*_NAMED, *_THROWN):
            self._add_google_items(section, body)
        else:
            self._add_prose(section, line.saying(header[1]), body)
        return end

    def _add_google_items(self, section: str, body: list[Line]) -> None:
        items = self._result.items[section]
        for head, rest in _entries(body):
            named = _GOOGLE_ITEM.match(head.text)
            if section in _THROWN:
                item = _typed_item(hanging(head, rest))
                if not item.type and re.fullmatch(_TYPE_WORD, head.text):
                    item = Item("", head.text, dedented(rest), head.number)
            elif named:
                text = hanging(head.saying(named[3] or ""), rest)
                item = Item(named[1].replace("\\", ""), named[2] or "", text, head.number)
            else:
                item = Item("", "", hanging(head, rest), head.number)
            if items and not item.name and not item.type:
                # The author did not indent this continuation.
                items[-1].text += item.text
            else:
                items.append(item)

    def _sphinx_field(self, index: int) -> int | None:
        line = self._lines[index]
        found = _FIELD.fullmatch(line.text)
        if not found or found[1] not in _SECTION_BY_FIELD:
            return None
        section = _SECTION_BY_FIELD[found[1]]
        end = end_of_indented(self._lines, index + 1)
        text = hanging(line.saying(found[3]), self._lines[index + 1 : end])
        argument = found[2].strip().replace("\\", "")
        written_type, _, name = argument.rpartition(" ") if section in _NAMED else (argument, "", "")
        items = self._result.items[section]
        item = next((item for item in items if item.name == name and section not in _THROWN), None)
        if item is None:
            item = Item(name, "", [], line.number)
            items.append(item)
        if found[1].endswith("type"):
            item.type = " ".join(part.text.strip() for part in text)
        else:
            item.type = written_type or item.type
            item.text += text
        return end

    def _add_prose(self, section: str, title: Line, body: list[Line]) -> None:
        """Add a section that is free text. Most become the directives that mean the same."""
        blank = title.saying("")
        if section == "examples":
            self._result.examples.append(body)
        elif section == "remarks":
            lead = [] if title.text.lower().startswith("notes") else [title.saying(f"**{title.text}**"), blank]
            self._result.remarks += [*lead, *body, blank]
        else:
            name = title.text.lower().rstrip("s:").replace(" ", "")
            indented = [line.saying(f"    {line.text}".rstrip()) for line in body]
            self._result.prose += [blank, title.saying(f".. {name}::"), blank, *indented]


def _entries(body: list[Line]) -> list[tuple[Line, list[Line]]]:
    """Split a section into its lines that are not indented, each with the lines below it."""
    entries: list[tuple[Line, list[Line]]] = []
    indent = body[0].indent if body else 0
    for line in body:
        if line.text and line.indent <= indent:
            entries.append((line.saying(line.text.lstrip()), []))
        else:
            entries[-1][1].append(line)
    return entries


def _typed_item(body: list[Line]) -> Item:
    """Read `Type: text`, or text alone."""
    first = body[0]
    if typed := _TYPED_TEXT.fullmatch(first.text):
        return Item(
            "", typed[1], hanging(first.saying(first.text[typed.end(1) :].lstrip(" :")), body[1:]), first.number
        )
    return Item("", "", body, first.number)


def split_type(docstring: Docstring) -> str:
    """Take the type off an attribute's docstring that starts as in `int: The size`, and return it."""
    item = _typed_item(docstring.prose) if docstring.prose else None
    if item is None or not item.type or not item.text or item.text[0].number != item.line:
        return ""
    docstring.prose = item.text
    return item.type
