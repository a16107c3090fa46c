"""Draw the formulas of a page, number them, and resolve the references between them."""

import re
from collections.abc import Callable
from html import unescape

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.theme.markup import ANY_ATTRIBUTES, classes_of
from docbuild.theme.mathml import BadFormula, mathml
from docbuild.theme.tex_lines import Formula, read_formula

# An element with a formula between `\(…\)` or `\[…\]`, or a code block, which may be in the language `math`.
_ELEMENT = lazy_pattern(
    rf"<(?:(?P<tag>span|div)|pre(?:\s[^>]*)?><code){ANY_ATTRIBUTES}>"
    r"(?(tag)\s*\\[(\[](?P<delimited>[^<]*)\\[)\]]\s*</(?P=tag)>|(?P<fenced>[^<]*)</code></pre>)"
)
_REFERENCE = lazy_pattern(r"\\(?P<eq>eq)?ref\s*\{(?P<label>[^{}]*)\}")


def draw_formulas(html: str, on_bad_formula: Callable[[str, str], None]) -> str:
    """Replace each formula with MathML. One that cannot be drawn is reported with the reason, and stays."""
    elements = [element for element in _ELEMENT.finditer(html) if _is_formula(element)]
    sources = [unescape(element["delimited"] or element["fenced"] or "").strip() for element in elements]
    formulas = [read_formula(source) for source in sources]
    referred = {found["label"].strip() for source in sources for found in _REFERENCE.finditer(source)}
    tags = _number(formulas, referred)
    pieces = []
    position = 0
    for element, source, formula in zip(elements, sources, formulas, strict=True):
        if not source:
            continue
        try:
            _resolve_references(formula, tags)
            drawn = mathml(formula, source, "inline" if element["tag"] == "span" else "block")
        except BadFormula as fault:
            on_bad_formula(source, str(fault))
            continue
        tag = element["tag"] or "div"
        attributes = element["attributes"] if element["tag"] else ' class="math"'
        pieces += [html[position : element.start()], f"<{tag}{attributes}>{drawn}</{tag}>"]
        position = element.end()
    return "".join(pieces) + html[position:]


def _is_formula(element: re.Match[str]) -> bool:
    return ("math" if element["tag"] else "lang-math") in classes_of(element)


def _number(formulas: list[Formula], referred: set[str]) -> dict[str, str]:
    """Number the lines as LaTeX does, and also those that are referred to. Gives the tag of each label."""
    tags: dict[str, str] = {}
    count = 0
    for formula in formulas:
        for line in formula.lines:
            if not line.tag and (line.is_numbered or not referred.isdisjoint(line.labels)):
                count += 1
                line.tag = f"({count})"
            for label in line.labels:
                tags.setdefault(label, line.tag)
    return tags


def _resolve_references(formula: Formula, tags: dict[str, str]) -> None:
    def resolve(reference: re.Match[str]) -> str:
        label = reference["label"].strip()
        if label not in tags:
            raise BadFormula(f"no formula of this page has the label `{label}`")
        number = tags[label].removeprefix("(").removesuffix(")")
        return rf"\text{{({number})}}" if reference["eq"] else rf"\text{{{number}}}"

    for line in formula.lines:
        line.cells = [_REFERENCE.sub(resolve, cell) for cell in line.cells]
