"""Turn the blocks of a docstring into Markdown: reStructuredText's directives, literal blocks and doctests."""

import re

from docbuild.plugins import FindingSink, Location
from docbuild.sources.python.code_blocks import (
    UNDERLINE,
    Block,
    fenced,
    is_underlined,
    read_doctest,
    read_fence,
    set_apart,
    unmarked_language,
)
from docbuild.sources.python.inline import InlineMarkup, footnote_mark
from docbuild.sources.python.lines import (
    Line,
    dedented,
    end_of_indented,
    hanging,
    prefixed,
    trimmed,
)
from docbuild.sources.python.model import RawDocstring
from docbuild.sources.python.names import Scope
from docbuild.sources.python.settings import Codes
from docbuild.sources.python.tables import read_table

_ALERTS = {
    **dict.fromkeys(("note", "info", "todo", "admonition"), "NOTE"),
    **dict.fromkeys(("tip", "hint"), "TIP"),
    **dict.fromkeys(("warning", "attention"), "WARNING"),
    **dict.fromkeys(("caution", "danger", "error"), "CAUTION"),
    "important": "IMPORTANT",
}
_LEADS = {
    "versionadded": "Added in version", "versionchanged": "Changed in version",
    "versionremoved": "Removed in version", "deprecated": "Deprecated since version",
}  # fmt: skip
_CODE = (
    "code",
    "code-block",
    "sourcecode",
    "doctest",
    "testcode",
    "testoutput",
    "ipython",
    "plot",
    "parsed-literal",
)
_NOT_SHOWN = ("testsetup", "testcleanup", "index", "currentmodule", "module", "highlight", "toctree", "contents")

_DIRECTIVE = re.compile(r"\.\. +(?:\w+:)?([\w-]+) ?::(?: +(.*))?")
_MKDOCS_ADMONITION = re.compile(r'(?:!!!|\?\?\?\+?) +(\w+)(?: +"(.*)")?')
_TARGET = re.compile(r"^\s*\.\. _`?([^:`\n]+)`?:\s+(\S+://\S+)", re.M)
_FOOTNOTE = re.compile(r"\.\. \[([^\]]+)\] *(.*)")
_FIELD = re.compile(r":([A-Za-z][\w ]*):(?: +(.*))?")
_OPTION = re.compile(r":[\w-]+:( |$)")
_LIST_MARKER = re.compile(r"([-*+]|\d{1,9}[.)]|#\.) +")
_MAX_DEPTH = 30


class Markup:
    """Converts the text of one docstring. Its headings all get `heading_level`."""

    def __init__(
        self, docstring: RawDocstring, scope: Scope, heading_level: int, codes: Codes, report: FindingSink
    ) -> None:
        targets = {name.lower(): url for name, url in _TARGET.findall(docstring.text)}
        self._inline = InlineMarkup(scope, docstring.file, targets, codes, report)
        self._file = docstring.file
        self._heading = "#" * heading_level
        self._codes = codes
        self._report = report
        self._depth = 0

    def convert(self, lines: list[Line]) -> list[Line]:
        if self._depth > _MAX_DEPTH:
            return fenced(lines, "text")
        self._depth += 1
        result: list[Line] = []
        index = 0
        while index < len(lines):
            if lines[index].text:
                converted, index = self._block(lines, index)
                result += converted
            else:
                result.append(lines[index])
                index += 1
        self._depth -= 1
        return trimmed(result)

    def _block(self, lines: list[Line], index: int) -> tuple[list[Line], int]:
        readers = (
            self._indented,
            read_fence,
            read_doctest,
            self._explicit,
            self._table,
            self._title,
            self._list_item,
        )
        for read in readers:
            if block := read(lines, index):
                return block
        return self._field(lines, index) or self._paragraph(lines, index)

    def _indented(self, lines: list[Line], index: int) -> Block:
        if not lines[index].indent:
            return None
        end = end_of_indented(lines, index)
        body = dedented(lines[index:end])
        follows_text = index > 0 and bool(lines[index - 1].text)
        first = body[0].text
        has_markup = first.startswith((">>>", ".. ", "```")) or _LIST_MARKER.match(first) or read_table(body, 0)
        if follows_text or has_markup or lines[index].indent < 4 or re.search(r":\w+:`|``\w", first):
            return self.convert(body), end
        return fenced(body, "python" if re.search(r"[=(]", first) else "text"), end

    def _explicit(self, lines: list[Line], index: int) -> Block:
        """Read what starts with `..`, or with MkDocs' `!!!`."""
        line = lines[index]
        box = _MKDOCS_ADMONITION.fullmatch(line.text)
        if not box and not line.text.startswith(".. ") and line.text != "..":
            return None
        end = end_of_indented(lines, index + 1)
        rest = lines[index + 1 : end]
        if box:
            title = [line.saying(f"**{box[2]}**"), line.saying("")] if box[2] else []
            converted = self._alert(_ALERTS.get(box[1], "NOTE"), line, title + dedented(rest))
        elif directive := _DIRECTIVE.fullmatch(line.text):
            converted = self._directive(directive[1].lower(), line.saying(directive[2] or ""), rest)
        elif footnote := _FOOTNOTE.fullmatch(line.text):
            converted = self._led(
                f"<sup>{footnote_mark(footnote[1])}</sup>", hanging(line.saying(footnote[2]), rest), line
            )
        else:
            # A comment, or the target of a link.
            converted = []
        return set_apart(converted), end

    def _directive(self, name: str, argument: Line, rest: list[Line]) -> list[Line]:
        body = dedented(rest)
        while body and _OPTION.match(body[0].text) and name not in _LEADS:
            body = body[1:]
        text = hanging(argument, body)
        if name in _ALERTS:
            return self._alert(_ALERTS[name], argument, text)
        if name in _LEADS:
            version, _, remark = argument.text.partition(" ")
            lead = f"*{_LEADS[name]} {version}.*" if version else f"*{_LEADS[name].partition(' ')[0]}.*"
            return self._led(lead, hanging(argument.saying(remark), body), argument)
        if name == "seealso":
            return self._led("**See also:**", text, argument)
        if name in _CODE:
            is_session = any(line.text.startswith(">>>") for line in body)
            return fenced(trimmed(body), "pycon" if is_session else argument.text or "python")
        if name == "math":
            return [argument.saying("$$"), *(line for line in text if line.text), argument.saying("$$")]
        if name == "rubric":
            return [argument.saying(f"{self._heading} {argument.text}")]
        if name in ("image", "figure"):
            return [argument.saying(f"![](<{argument.text}>)"), argument.saying(""), *self.convert(body)]
        if name in _NOT_SHOWN:
            return []
        message = f"the directive `{name}` is not known, so only its text is shown"
        self._report(self._codes.docstring_slip.at(Location(self._file, argument.number), message))
        return self.convert(text)

    def _alert(self, kind: str, start: Line, text: list[Line]) -> list[Line]:
        return prefixed([start.saying(f"[!{kind}]"), *self.convert(text)], "> ")

    def _led(self, lead: str, text: list[Line], start: Line) -> list[Line]:
        """Put a few words before a text, in its first paragraph if it starts with one."""
        converted = self.convert(text)
        if converted and _is_plain(converted[0].text):
            return [converted[0].saying(f"{lead} {converted[0].text}"), *converted[1:]]
        return [start.saying(lead), start.saying(""), *converted]

    def _table(self, lines: list[Line], index: int) -> Block:
        table = read_table(lines, index)
        return table and (set_apart(self._inline.convert(table[0])), table[1])

    def _title(self, lines: list[Line], index: int) -> Block:
        line = lines[index]
        if marks := re.match("#{1,6} ", line.text):
            title, end = line.saying(line.text[marks.end() :]), index + 1
        elif is_underlined(lines, index):
            title, end = line, index + 2
        elif UNDERLINE.fullmatch(line.text) and is_underlined(lines, index + 1):
            title, end = lines[index + 1], index + 3
        else:
            return None
        return set_apart(self._inline.convert([title.saying(f"{self._heading} {title.text.strip()}")])), end

    def _list_item(self, lines: list[Line], index: int) -> Block:
        line = lines[index]
        marker = _LIST_MARKER.match(line.text)
        if not marker:
            return None
        end = end_of_indented(lines, index + 1)
        below = dedented(lines[index + 1 : end])
        extra = min((rest.indent for rest in lines[index + 1 : end] if rest.text), default=0) - marker.end()
        # Only a literal block keeps the indentation that it has beyond the item's text.
        body = prefixed(below, " " * extra) if extra > 0 and line.text.endswith("::") else below
        converted = self.convert([line.saying(line.text[marker.end() :]), *body]) or [line.saying("")]
        bullet = marker[1].replace("#", "1") + " "
        return [converted[0].saying(bullet + converted[0].text), *prefixed(converted[1:], " " * len(bullet))], end

    def _field(self, lines: list[Line], index: int) -> Block:
        line = lines[index]
        found = _FIELD.fullmatch(line.text)
        if not found:
            return None
        end = end_of_indented(lines, index + 1)
        if found[1].startswith("meta "):
            return [], end
        text = hanging(line.saying(found[2] or ""), lines[index + 1 : end])
        return set_apart(self._led(f"**{found[1][0].upper()}{found[1][1:]}:**", text, line)), end

    def _paragraph(self, lines: list[Line], index: int) -> tuple[list[Line], int]:
        end = index + 1
        while end < len(lines) and _continues(lines[end - 1], lines[end]):
            end += 1
        paragraph = [line.saying(line.text.lstrip()) for line in lines[index:end]]
        if language := unmarked_language(lines[index:end]):
            return fenced(lines[index:end], language), end
        last = paragraph[-1]
        literal_end = end_of_indented(lines, end, lines[end - 1].indent)
        if last.text.endswith("::"):
            paragraph[-1] = last.saying(re.sub(r"(^|\s+)::$", "", last.text).removesuffix(":"))
        if not last.text.endswith("::") or literal_end == end:
            return self._inline.convert(paragraph), end
        literal = dedented(trimmed(lines[end:literal_end]))
        language = "pycon" if literal[0].text.startswith(">>>") else "python"
        return [*self._inline.convert(paragraph), *set_apart(fenced(literal, language))], literal_end


def _continues(above: Line, line: Line) -> bool:
    """Tell whether a line belongs to the paragraph above it."""
    text = line.text.lstrip()
    if (
        not text
        or text.startswith((">>>", ".. ", "```", "!!! "))
        or _LIST_MARKER.match(text)
        or _FIELD.fullmatch(text)
    ):
        return False
    return not (line.indent > above.indent and above.text.endswith(":"))


def _is_plain(text: str) -> bool:
    return not (text.startswith(("```", ">", "|", "#", "$$")) or _LIST_MARKER.match(text))


def split_summary(markdown: list[Line]) -> tuple[list[Line], list[Line]]:
    """Split converted text into its first paragraph, if it starts with one, and the rest."""
    end = 0
    while end < len(markdown) and markdown[end].text and _is_plain(markdown[end].text):
        end += 1
    return markdown[:end], trimmed(markdown[end:])


def split_deprecation(prose: list[Line], parameters: list[str]) -> tuple[list[Line] | None, list[Line]]:
    """Take a `.. deprecated::` that is about the whole object out of its prose. Return it and the rest."""
    for index, line in enumerate(prose):
        if line.text.startswith(".. deprecated::"):
            end = end_of_indented(prose, index + 1)
            first_words = " ".join(part.text for part in prose[index:end]).split()[2:7]
            # Some projects write here that one parameter is deprecated.
            if not any(word.strip("*`.,") in parameters and word[0] in "*`" for word in first_words):
                return prose[index:end], prose[:index] + prose[end:]
    return None, prose
