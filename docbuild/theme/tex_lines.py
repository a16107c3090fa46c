"""Split a formula into its lines and their columns, each line with its tag and its label."""

import re
from dataclasses import dataclass, field

_PAIRS = ("right", "left")
_CENTRED = ("center",)
# The environments that make a whole display, and how their columns are aligned.
_DISPLAYS = {
    "align": _PAIRS,
    "alignat": _PAIRS,
    "flalign": _PAIRS,
    "eqnarray": ("right", "center", "left"),
    "equation": _CENTRED,
    "gather": _CENTRED,
    "multline": _CENTRED,
    "displaymath": _CENTRED,
}
_DISPLAY = re.compile(
    rf"(?P<macros>.*?)\\begin\{{(?P<name>{'|'.join(_DISPLAYS)})(?P<star>\*?)\}}"
    r"(?:(?:(?<=at\})|(?<=at\*\}))\{\d+\})?"
    r"(?P<body>.*)\\end\{(?P=name)\*?\}(?P<rest>.*)",
    re.S,
)
_DISPLAY_START = re.compile(rf"\\begin\{{(?:{'|'.join(_DISPLAYS)})\*?\}}")
_MACRO = re.compile(r"\\(?:newcommand|renewcommand|def|DeclareMathOperator)\b")
_COMMENT = re.compile(r"(\\.)|%.*")
# The space that a line's end may ask for.
_LINE_END = re.compile(r"\\\\\*?(?:\[\s*-?[\d.]+\s*[a-z]{2}\s*\])?|(\\.)")
_STRUCTURE = re.compile(r"\\\\|\\(?:begin|end|left|right)(?![A-Za-z])|\\.|[{}&]", re.S)
_NOTE = re.compile(
    r"\\(?:tag(?P<bare>\*?)\s*\{(?P<tag>(?:[^{}]|\{[^{}]*\})*)\}|label\s*\{(?P<label>[^{}]*)\}|(?:nonumber|notag)\b)"
)


@dataclass
class Line:
    cells: list[str]
    # What is shown beside it, such as `(7)`.
    tag: str = ""
    labels: list[str] = field(default_factory=list)
    # Whether it takes the page's next number if it has no tag.
    is_numbered: bool = False


@dataclass
class Formula:
    lines: list[Line]
    # The alignment of the columns, which repeats.
    columns: tuple[str, ...]
    # The definitions that stand before the display, which each cell needs.
    macros: str = ""


def read_formula(tex: str) -> Formula:
    """Read a formula's structure. Whatever is within braces or another environment stays in its cell."""
    tex = _COMMENT.sub(lambda found: found[1] or "", tex)
    tex = _LINE_END.sub(lambda found: found[1] or "\\\\", tex)
    display = _DISPLAY.fullmatch(tex) if len(_DISPLAY_START.findall(tex)) == 1 else None
    if display and (not display["macros"].strip() or _MACRO.match(display["macros"].strip())):
        name = display["name"]
        is_numbered = not display["star"] and name != "displaymath"
        rows = _rows(display["body"] + display["rest"])
        lines = [_line(cells, is_numbered) for cells in rows]
        if name in ("equation", "multline"):
            _share_one_number(lines)
        return Formula(lines, _DISPLAYS[name], display["macros"].strip())
    lines = [_line(cells, is_numbered=False) for cells in _rows(tex)]
    has_columns = any(len(line.cells) > 1 for line in lines)
    return Formula(lines, _PAIRS if has_columns else _CENTRED)


def _rows(tex: str) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    depth = 0
    start = 0
    for found in _STRUCTURE.finditer(tex):
        if found[0] in ("{", "\\begin", "\\left"):
            depth += 1
        elif found[0] in ("}", "\\end", "\\right"):
            depth -= 1
        elif found[0] in ("&", "\\\\") and not depth:
            rows[-1].append(tex[start : found.start()])
            start = found.end()
            if found[0] == "\\\\":
                rows.append([])
    rows[-1].append(tex[start:])
    if len(rows) > 1 and not "".join(rows[-1]).strip():
        rows.pop()
    return rows


def _line(cells: list[str], is_numbered: bool) -> Line:
    line = Line([_NOTE.sub(" ", cell).strip() for cell in cells], is_numbered=is_numbered)
    for note in _NOTE.finditer(" ".join(cells)):
        if note["tag"] is not None:
            line.tag = note["tag"] if note["bare"] else f"({note['tag']})"
        elif note["label"] is not None:
            line.labels.append(note["label"].strip())
        else:
            line.is_numbered = False
    return line


def _share_one_number(lines: list[Line]) -> None:
    """Give the last line the tag, the labels and the number of all."""
    last = lines[-1]
    for line in lines[:-1]:
        last.tag = last.tag or line.tag
        last.labels += line.labels
        last.is_numbered = last.is_numbered and line.is_numbered
        line.tag = ""
        line.labels = []
        line.is_numbered = False
