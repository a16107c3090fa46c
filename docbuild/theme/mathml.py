"""TeX as MathML, which browsers draw without a script or a font of ours."""

import re
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

# A policy may forbid inline styles, and a formula is no place for a link.
_DROPPED = ("style", "href", "xmlns")
_COMMAND = re.compile(r"\\[A-Za-z]+")


class BadFormula(Exception):
    """A formula cannot be converted. The message says why."""


@lru_cache(maxsize=1024)
def mathml(formula: str, display: str) -> str:
    """Convert a formula, whose `display` is `block` or `inline`. Raises BadFormula."""
    if not formula:
        return ""
    bare = re.sub(r"\\.", "", formula)
    if bare.count("{") != bare.count("}"):
        raise BadFormula("its braces do not match")
    try:
        # The library knows these under their names for a whole display.
        known = re.sub(r"(\\(?:begin|end))\{(?:aligned|gathered)\}", r"\1{align*}", formula)
        body = "".join(map(_markup, convert_to_element(known, display=display)))
    except BadFormula:
        raise
    # The library has an exception class for each fault, with no common base, and lets IndexError out too.
    except Exception as error:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(error).__name__.removesuffix("Error")).lower()
        is_its_own = type(error).__module__.startswith("latex2mathml")
        raise BadFormula(words if is_its_own else "it is incomplete") from None
    source = f'<annotation encoding="application/x-tex">{escape(formula)}</annotation>'
    return f'<math display="{display}"><semantics><mrow>{body}</mrow>{source}</semantics></math>'


def _markup(element: Element) -> str:
    """Write an element as HTML. The library leaves text unescaped but for its own character references."""
    text = unescape(element.text or "")
    if element.tag == "mi" and _COMMAND.fullmatch(text):
        raise BadFormula(f"`{text}` is not a known command")
    values = "".join(f' {name}="{escape(value)}"' for name, value in element.items() if name not in _DROPPED)
    return f"<{element.tag}{values}>{escape(text)}{''.join(map(_markup, element))}</{element.tag}>"
