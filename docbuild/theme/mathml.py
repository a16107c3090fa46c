"""TeX as MathML, which browsers draw without a script or a font of ours."""

import re
from functools import lru_cache
from html import escape, unescape
from itertools import cycle
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from docbuild.theme.tex_lines import Formula, Line

# A policy may forbid inline styles, and a formula is no place for a link.
_DROPPED = ("style", "href", "xmlns")
# Environments that the library knows under another name, each with what starts and ends it there.
_ALIGNED = (r"\begin{align*}", r"\end{align*}")
_CENTRED = (r"\displaylines{", "}")
_ENVIRONMENTS = {
    **dict.fromkeys(("aligned", "alignedat", "alignat", "alignat*", "flalign", "flalign*"), _ALIGNED),
    **dict.fromkeys(("gathered", "gather", "gather*", "multline", "multline*", "multlined"), _CENTRED),
    "dcases": (r"\begin{cases}", r"\end{cases}"),
    "rcases": (r"\left.\begin{array}{ll}", r"\end{array}\right\}"),
    "subarray": (r"\begin{array}", r"\end{array}"),
}
_ENVIRONMENT = re.compile(r"\\(?P<side>begin|end)\{(?P<name>[A-Za-z*]+)\}(?:(?:(?<=at\})|(?<=at\*\}))\{\d+\})?")
_FUNCTION_NAME = re.compile("[A-Za-z]{2,}")
_COMMAND = re.compile(r"\\[A-Za-z]+")


class BadFormula(Exception):
    """A formula cannot be converted. The message says why."""


def mathml(formula: Formula, source: str, display: str) -> str:
    """Write a formula, whose `display` is `block` or `inline`, with its TeX `source`. Raises BadFormula."""
    bare = re.sub(r"\\.", "", source)
    if bare.count("{") != bare.count("}"):
        raise BadFormula("its braces do not match")
    first = formula.lines[0]
    if len(formula.lines) == 1 and len(first.cells) == 1 and not first.tag:
        body = f"<mrow>{_convert(formula.macros + first.cells[0], display)}</mrow>"
    else:
        body = _table(formula)
    annotation = f'<annotation encoding="application/x-tex">{escape(source)}</annotation>'
    return f'<math display="{display}"><semantics>{body}{annotation}</semantics></math>'


def _table(formula: Formula) -> str:
    """Lay the lines out as a table, since browsers break no line within a formula."""
    width = max(len(line.cells) for line in formula.lines)
    has_tags = any(line.tag for line in formula.lines)
    rows = "".join(_row(formula, line, width, has_tags) for line in formula.lines)
    classes = "db-equations db-tagged" if has_tags else "db-equations"
    return f'<mtable class="{classes}" displaystyle="true">{rows}</mtable>'


def _row(formula: Formula, line: Line, width: int, has_tags: bool) -> str:
    cells = line.cells + [""] * (width - len(line.cells))
    html = ""
    for cell, alignment in zip(cells, cycle(formula.columns), strict=False):
        # An operator that starts a cell needs something before it, to be spaced as one between two terms.
        before = "<mi></mi>" if html and alignment != "right" else ""
        after = "<mi></mi>" if html and alignment == "center" else ""
        content = _convert(formula.macros + cell, "block").removeprefix("<mrow>").removesuffix("</mrow>")
        html += f'<mtd columnalign="{alignment}">{before}{content}{after}</mtd>'
    if has_tags:
        # The cells at both ends take the spare width, so that the formula stays in the middle.
        html = f'<mtd></mtd>{html}<mtd><mspace width="2em"></mspace>{_tag(line.tag)}</mtd>'
    return f"<mtr>{html}</mtr>"


def _tag(tag: str) -> str:
    """Write a tag, which is text but for what is between dollar signs or is a command."""
    if "\\" in tag and "$" not in tag:
        return _convert(tag, "inline")
    pieces = tag.split("$")
    pieces[1::2] = [_convert(piece, "inline") for piece in pieces[1::2]]
    pieces[::2] = [f"<mtext>{escape(piece)}</mtext>" for piece in pieces[::2]]
    return "".join(pieces)


@lru_cache(maxsize=1024)
def _convert(tex: str, display: str) -> str:
    """Convert TeX to one `<mrow>`. Raises BadFormula."""
    if not tex:
        return ""
    try:
        return "".join(map(_markup, convert_to_element(_ENVIRONMENT.sub(_known_form, tex), display=display)))
    except BadFormula:
        raise
    # The library has an exception class for each fault, with no common base, and lets IndexError out too.
    except Exception as error:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(error).__name__.removesuffix("Error")).lower()
        is_its_own = type(error).__module__.startswith("latex2mathml")
        raise BadFormula(words if is_its_own else "it is incomplete") from None


def _known_form(mark: re.Match[str]) -> str:
    if mark["name"] not in _ENVIRONMENTS:
        return mark[0]
    start, end = _ENVIRONMENTS[mark["name"]]
    return start if mark["side"] == "begin" else end


def _markup(element: Element) -> str:
    """Write an element as HTML. The library leaves text unescaped but for its own character references."""
    text = unescape(element.text or "")
    if element.tag == "mi" and _COMMAND.fullmatch(text):
        raise BadFormula(f"`{text}` is not a known command")
    values = "".join(f' {name}="{escape(value)}"' for name, value in element.items() if name not in _DROPPED)
    return f"<{element.tag}{values}>{escape(text)}{_children(element)}</{element.tag}>"


def _children(element: Element) -> str:
    """Write an element's children, with a thin space between a name such as `log` and a letter or number."""
    html = ""
    previous = None
    for child in element:
        if element.tag in ("mrow", "mtd") and previous is not None and _need_a_space(previous, child):
            html += '<mspace width="0.17em"></mspace>'
        html += _markup(child)
        previous = child
    return html


def _need_a_space(left: Element, right: Element) -> bool:
    if left.tag not in ("mi", "mn") or right.tag not in ("mi", "mn"):
        return False
    return any(_FUNCTION_NAME.fullmatch(element.text or "") for element in (left, right))
