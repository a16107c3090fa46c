"""Recognise the code in a docstring, and write it as fenced Markdown."""

import ast
import re
import warnings

from docbuild.sources.python.lines import Line, end_of_paragraph

_FENCE = re.compile(r"(`{3,})[^`]*|(~{3,})[^~]*")
UNDERLINE = re.compile(r"""([-=~^"*+#])\1{2,}""")
_DOCTEST_FLAG = re.compile(r"\s*# doctest:.*|^<BLANKLINE>$")

# The Markdown of a block, and the index of the line after it.
Block = tuple[list[Line], int] | None


def unmarked_language(paragraph: list[Line]) -> str | None:
    """Name the language of a paragraph that is code or a drawing, though its author did not mark it so."""
    if sum("+--" in line.text for line in paragraph) > 1:
        return "text"
    if len(paragraph) < 2 or not re.match(r"[\w.]+ = [\w.]+\(|import \w|from [\w.]+ import ", paragraph[0].text):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse("\n".join(line.text for line in paragraph))
    except (SyntaxError, ValueError, RecursionError):
        return None
    return "python"


def is_underlined(lines: list[Line], index: int) -> bool:
    return index + 1 < len(lines) and bool(lines[index].text and UNDERLINE.fullmatch(lines[index + 1].text))


def read_fence(lines: list[Line], index: int) -> Block:
    opening = _FENCE.fullmatch(lines[index].text)
    if not opening or (opening[2] and is_underlined(lines, index + 1)):
        return None
    marks = opening[1] or opening[2]
    for end in range(index + 1, len(lines)):
        if lines[end].text.strip().startswith(marks) and not lines[end].text.strip(f"{marks[0]} "):
            return [*lines[index:end], lines[end].saying(marks)], end + 1
    return [*lines[index:], lines[-1].saying(marks)], len(lines)


def read_doctest(lines: list[Line], index: int) -> Block:
    if not lines[index].text.startswith(">>>"):
        return None
    end = end_of_paragraph(lines, index)
    # Sessions with only an empty line between them read as one.
    while end + 1 < len(lines) and lines[end + 1].text.startswith(">>>"):
        end = end_of_paragraph(lines, end + 1)
    return set_apart(fenced(lines[index:end], "pycon")), end


def fenced(lines: list[Line], language: str) -> list[Line]:
    if not lines:
        return []
    if language == "pycon":
        lines = [line.saying(_DOCTEST_FLAG.sub("", line.text)) for line in lines]
    longest = max((len(run) for line in lines for run in re.findall("`+", line.text)), default=0)
    marks = "`" * max(3, longest + 1)
    return [lines[0].saying(marks + language), *lines, lines[-1].saying(marks)]


def set_apart(lines: list[Line]) -> list[Line]:
    return [lines[0].saying(""), *lines, lines[-1].saying("")] if lines else []
