"""Write a formula as one line of plain text, such as `α² + 1`, for a title, a sidebar or an outline."""

import re
from html import unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_RAISED = dict(zip("0123456789+−=()inT′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿᵀ′", strict=True))
_LOWERED = dict(zip("0123456789+−=()aeijknx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑᵢⱼₖₙₓ", strict=True))
_ACCENTS = {"^": "\u0302", "¯": "\u0304", "―": "\u0304", "~": "\u0303", "˙": "\u0307", "→": "\u20d7"}
_SPACED = set("=+−×<>≤≥≠≈≡→⇒⇔∈⊂⊆±")


def formula_text(formula: str) -> str:
    """Give a formula's text. One that cannot be read stays TeX, and is reported when it is drawn."""
    try:
        return " ".join(_text(convert_to_element(formula)).split())
    # The library has an exception class for each fault, with no common base.
    except Exception:
        return formula


def _text(element: Element) -> str:
    parts = [_text(child) for child in element]
    match element.tag, parts:
        case "msup", [base, upper]:
            return base + _script(upper, _RAISED, "^")
        case "mover", [base, upper]:
            return base + (_ACCENTS.get(upper) or _script(upper, _RAISED, "^"))
        case (("msub" | "munder"), [base, lower]):
            return base + _script(lower, _LOWERED, "_")
        case (("msubsup" | "munderover"), [base, lower, upper]):
            return base + _script(lower, _LOWERED, "_") + _script(upper, _RAISED, "^")
        case "mfrac", [numerator, denominator]:
            return f"{_grouped(numerator)}/{_grouped(denominator)}"
        case "msqrt", _:
            return "√" + _grouped("".join(parts))
        case "mroot", [base, degree]:
            return f"{_script(degree, _RAISED, '')}√{_grouped(base)}"
        case "mtable", _:
            return "; ".join(parts)
        case (("mtr" | "mspace"), _):
            return " ".join(parts) + " "
    return unescape(element.text or "") + _row(parts)


def _row(parts: list[str]) -> str:
    """Join the parts of a row, with spaces round the operators between them and round names such as `log`."""
    text = ""
    for part in parts:
        is_name = len(part) > 1 and part.isalpha() and part.isascii()
        if part in _SPACED and text and text[-1] not in " ([":
            text += f" {part} "
        elif is_name:
            text += f" {part} " if text[-1:].isalnum() else f"{part} "
        elif part == ",":
            text += ", "
        elif part == "(" and text[-2:-1].isalpha():
            text = text.rstrip() + part
        else:
            text += part
    return text


def _script(text: str, small_forms: dict[str, str], mark: str) -> str:
    text = text.replace(" ", "")
    if all(character in small_forms for character in text):
        return "".join(small_forms[character] for character in text)
    return mark + _grouped(text)


def _grouped(text: str) -> str:
    text = text.strip()
    return text if re.fullmatch(r"\w+|.", text) else f"({text})"
