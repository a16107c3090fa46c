"""Propose numbers and texts for an example. The caller takes the first that fits."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from docbuild.schema.json_cs.formats import NUMERIC
from docbuild.schema.model import Type
from docbuild.schema.patterns import text_matching

NUMBER_KINDS = ("integer", "number", "float", "double", "int8", "uint8", "int16", "uint16", "int32", "uint32")
_TEXTS = {
    "date": "2030-01-31", "time": "09:30:00Z", "date-time": "2030-01-31T09:30:00Z",
    "datetime": "2030-01-31T09:30:00Z", "duration": "PT30M", "email": "name@example.com",
    "idn-email": "name@example.com", "hostname": "example.com", "idn-hostname": "example.com",
    "ipv4": "192.0.2.1", "ipv6": "2001:db8::1", "regex": ".*", "uri": "https://example.com/",
    "iri": "https://example.com/", "url": "https://example.com/", "uuid": "123e4567-e89b-42d3-a456-426614174000",
    "uri-reference": "/path", "iri-reference": "/path", "uri-template": "/path/{id}", "json-pointer": "/path",
    "relative-json-pointer": "0/path", "byte": "dGV4dA==", "base64": "dGV4dA==", "binary": "(bytes)",
}  # fmt: skip
# How many different values are proposed, for lists whose items must differ.
_VARIANTS = 12
_MAX_PADDED_LENGTH = 2000


def bound(parts: list[Type], keyword: str, otherwise: float) -> Any:
    """Return the tightest limit that the parts set with a keyword such as `minItems` or `maximum`."""
    limits = [part.constraints.get(keyword) for part in parts]
    numbers = [limit for limit in limits if isinstance(limit, int | float) and abs(limit) < 1e18]
    tightest = max if "min" in keyword.lower() else min
    return tightest(numbers, default=otherwise)


def numbers_for(parts: list[Type]) -> Iterator[int | float]:
    """Propose multiples near 1 that are within the bounds, and then fractions between the bounds."""
    low = max(bound(parts, "minimum", -math.inf), bound(parts, "exclusiveMinimum", -math.inf))
    high = min(bound(parts, "maximum", math.inf), bound(parts, "exclusiveMaximum", math.inf))
    step = _common_multiple(parts)
    first = math.ceil(Fraction(str(min(max(1, low), high))) / step)
    for multiple in (*range(first, first + _VARIANTS), *range(first - 1, first - _VARIANTS, -1)):
        number = multiple * step
        yield int(number) if number.denominator == 1 else float(number)
    yield first + 0.5
    if math.isfinite(high - low):
        for divisor in range(2, _VARIANTS):
            yield float(f"{low + (high - low) / divisor:.12g}")


def _common_multiple(parts: list[Type]) -> Fraction:
    factors = [bound([part], "multipleOf", 0) for part in parts]
    fractions = [Fraction(str(factor)) for factor in factors if factor > 0]
    if not fractions:
        return Fraction(1)
    if any("integer" in part.kinds for part in parts):
        fractions.append(Fraction(1))
    numerator = math.lcm(*(fraction.numerator for fraction in fractions))
    return Fraction(numerator, math.gcd(*(fraction.denominator for fraction in fractions)))


def texts_for(parts: list[Type], kind: str, key: str) -> Iterator[str]:
    """Propose a text of the format, or else the property's own name, and then texts for each pattern."""
    constraints = {keyword: value for part in reversed(parts) for keyword, value in part.constraints.items()}
    form = str(constraints.get("format") or constraints.get("contentEncoding") or kind)
    usual = "1" if form in NUMERIC else _TEXTS.get(form, key or "text")
    shortest = min(int(bound(parts, "minLength", 0)), _MAX_PADDED_LENGTH)
    longest = int(bound(parts, "maxLength", _MAX_PADDED_LENGTH))
    patterns = [part.constraints["pattern"] for part in parts if "pattern" in part.constraints]
    # The length that is needed may be spread over several repeated parts.
    repeat_counts = dict.fromkeys(
        (3, 1, 0, *(shortest // ways + extra for ways in range(1, 5) for extra in (0, 1)))
    )
    for variant in range(_VARIANTS):
        yield _varied(usual.ljust(shortest, "x"), variant, longest)
        for pattern in patterns:
            for repeats in repeat_counts:
                if (text := text_matching(pattern, repeats, variant)) is not None:
                    yield text
                    # A pattern need not reach the end of the text.
                    yield text.ljust(shortest, "x")
    if any("(?=" in pattern for pattern in patterns):
        # Lookaheads mostly ask a password for each kind of character.
        for sample in ("Passw0rd!", "Passw0rd", "Passw0rd!Passw0rd"):
            yield sample.ljust(shortest, "x")


def _varied(text: str, variant: int, longest: int) -> str:
    """Change a text a little, in a way that keeps most formats."""
    if not variant:
        return text[:longest]
    if text[:4].isdigit():
        return f"{int(text[:4]) + variant}{text[4:]}"
    mark = str(variant + 1)
    if "@" in text:
        return text.replace("@", f"{mark}@")
    if text[-1].isdigit():
        return text[: -len(mark)] + mark
    return text[: max(longest - len(mark), 0)] + mark
