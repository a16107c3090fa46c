"""Read and write the literals of C#."""

import math
import re
import struct
import textwrap
from decimal import Decimal

# The number of bits, and whether there is a sign.
INTEGER_TYPES = {
    "sbyte": (8, True), "byte": (8, False), "short": (16, True), "ushort": (16, False), "char": (16, False),
    "int": (32, True), "uint": (32, False), "long": (64, True), "ulong": (64, False),
}  # fmt: skip
_ESCAPED = {"0": "\0", "a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v", "\\": "\\"}
_ESCAPES = {character: f"\\{letter}" for letter, character in _ESCAPED.items()}
_ESCAPE = re.compile(r"\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|x([\da-fA-F]{1,4})|(.))")
_MAX_INTEGER_LENGTH = 80


def read_integer(text: str) -> tuple[int, str]:
    """Return the value of an integer literal, and the keyword of its type. Raises ValueError."""
    digits = text.lower().rstrip("ul").replace("_", "")[:_MAX_INTEGER_LENGTH]
    suffix = text.lower()[len(text.rstrip("ulUL")) :]
    value = int(digits, 0) if digits.startswith(("0x", "0b")) else int(digits)
    for keyword in ("int", "uint", "long"):
        fits_suffix = ("u" not in suffix or keyword == "uint") and ("l" not in suffix or keyword == "long")
        if fits_suffix and wrap(value, keyword) == value:
            return value, keyword
    return value, "ulong"


def read_real(text: str) -> tuple[float | Decimal, str]:
    digits = text.lower().replace("_", "")
    if digits.endswith("m"):
        return Decimal(digits[:-1]), "decimal"
    if digits.endswith("f"):
        return to_single(float(digits[:-1])), "float"
    return float(digits.removesuffix("d")), "double"


def read_string(text: str) -> str:
    """Return the value of a string or character literal."""
    if text.startswith("@"):
        return text[2:-1].replace('""', '"')
    if text.startswith('"""'):
        content = text.strip('"')
        if "\n" not in content:
            return content
        # The closing quotes mark the indent to remove.
        return textwrap.dedent(content.partition("\n")[2] + "|").rpartition("\n")[0]
    return _ESCAPE.sub(_unescape, text[1:-1])


def _unescape(escape: re.Match[str]) -> str:
    if escape[4] is None:
        return chr(int(escape[1] or escape[2] or escape[3], 16))
    return "\x1b" if escape[4] == "e" else _ESCAPED.get(escape[4], escape[4])


def wrap(value: int, keyword: str) -> int:
    """Cut a number to the bits of an integer type."""
    bits, is_signed = INTEGER_TYPES[keyword]
    value &= (1 << bits) - 1
    return value - (1 << bits) if is_signed and value >> (bits - 1) else value


def to_single(value: float) -> float:
    """Round to the precision of a `float`. Raises OverflowError."""
    return float(struct.unpack("f", struct.pack("f", value))[0])


def quoted(text: str, quote: str) -> str:
    characters = []
    for character in text:
        if character == quote:
            characters.append("\\" + quote)
        elif character in _ESCAPES:
            characters.append(_ESCAPES[character])
        elif character.isprintable():
            characters.append(character)
        else:
            code = ord(character)
            characters.append(f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}")
    return quote + "".join(characters) + quote


def real_text(value: float, keyword: str) -> str:
    """Write a number as .NET does: with the fewest digits that give it back, and `E` if it is large or small."""
    if math.isnan(value):
        return "NaN"
    if math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    number = Decimal(_shortest_single(value) if keyword == "float" else repr(value)).normalize()
    exponent = number.adjusted()
    precision = max(len(number.as_tuple().digits), 7 if keyword == "float" else 15)
    if not number or -5 < exponent < precision:
        return f"{number:f}"
    return f"{number.scaleb(-exponent):f}E{exponent:+03}"


def _shortest_single(value: float) -> str:
    for digits in range(1, 9):
        text = f"{value:.{digits}g}"
        # Rounding the largest `float` up leads out of its range.
        if abs(float(text)) < 3.4028236e38 and to_single(float(text)) == value:
            return text
    return f"{value:.9g}"
