"""Split the rows of a pipe table into cells."""

import re
from collections.abc import Callable
from itertools import pairwise

from markdown_it.common.html_re import HTML_TAG_RE

from docbuild.markdown.rules.math import inline_math_at
from docbuild.system.lazy_regex import lazy_pattern

_SIGNIFICANT = lazy_pattern(r"<(?:!--|\?|!\[CDATA\[|![A-Za-z])?|[|\\$\[]|`+|:::image")
_BACKTICKS = lazy_pattern("`+")
_COLONS = lazy_pattern(":::")
_LINK = lazy_pattern(r"\[(?:[^\[\]\\]|\\.|\[[^\[\]]*+\])*\]\((?:[^()\s]|\([^()]*+\))*(?:\s++\"[^\"]*+\")?\s*+\)")

# A cell's text, and its offset in the row.
Cell = tuple[str, int]
# Tells whether what stands between two dollar signs is a formula, whose pipes are no separators.
_IsFormula = Callable[[str], bool]


def split_row(line: str, width: int = 0) -> list[Cell] | None:
    """Split a row into its cells. None if the line has no separator.

    Dollar signs in two cells can look like one formula. They are taken apart if the row is then nearer to `width`.
    """
    line = line.strip()
    cells = _split(line, lambda formula: True)
    if "$" not in line or len(cells or ()) >= width:
        return cells
    # Bars in a formula mostly come in pairs, as in `|x|`, so try keeping those.
    readings: list[_IsFormula] = [lambda formula: formula.count("|") % 2 == 0, lambda formula: False]
    for is_formula in readings:
        others = _split(line, is_formula)
        if others and len(cells or ()) < len(others) <= width:
            cells = others
    return cells


def _split(line: str, is_formula: _IsFormula) -> list[Cell] | None:
    pipes = []
    position = 0
    last = line.rfind("|")
    unclosed: set[str] = set()
    while position <= last and (found := _SIGNIFICANT.search(line, position)):
        position = found.end()
        if found[0] == "|":
            pipes.append(found.start())
        elif found[0] == "$":
            formula = inline_math_at(line, found.start(), len(line))
            if formula and is_formula(formula[0]):
                position = formula.end()
        else:
            position = _end_of_construct(line, found, unclosed)
    if not pipes:
        return None
    # The pipes before the first cell and after the last may be left out.
    if pipes[-1] < len(line) - 1:
        pipes.append(len(line))
    if pipes[0] > 0:
        pipes.insert(0, -1)
    return [(line[left + 1 : right].strip(), left + 1) for left, right in pairwise(pipes)]


def _end_of_construct(line: str, found: re.Match[str], unclosed: set[str]) -> int:
    """Find the end of the code, link or tag that starts here, since a pipe within it is no separator.

    `unclosed` has the openings whose end was looked for in vain, all the way to the end of the line.
    """
    opening = found[0]
    if opening == "\\":
        return found.end() + 1
    if opening in unclosed:
        return found.end()
    if opening[0] == "`":
        whole = next((run for run in _BACKTICKS.finditer(line, found.end()) if run[0] == opening), None)
    elif opening[0] == ":":
        whole = _COLONS.search(line, found.end())
    else:
        whole = (_LINK if opening == "[" else HTML_TAG_RE).match(line, found.start())
    if not whole and (len(opening) > 1 or opening == "`"):
        unclosed.add(opening)
    return (whole or found).end()
