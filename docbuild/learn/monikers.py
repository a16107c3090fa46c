"""Monikers, which each name one version of one product, and the ranges that select them."""

import operator
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

_COMPARISON = re.compile(r"\s*(<=|>=|<|>|=)?\s*([\w.-]+)\s*")
_OPERATORS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_NUMBERED = re.compile(r"(?P<product>.+?)[-_](?P<mark>ver|v)?(?P<numbers>\d+(?:[._-]\d+)*)(?P<rest>.*)")
_NAMED = re.compile(r"(?P<product>.+)[-_](?P<stage>preview|beta|latest|current)")

# The stages of a product, from the oldest. SQL Server went from years to `ver15`.
_UNKNOWN, _NUMBER, _VER_NUMBER, _ROLLING, _PREVIEW = range(5)


class Comparison(NamedTuple):
    sign: str
    moniker: str


class BadRange(ValueError):
    """A range does not follow the grammar."""


def parse_range(text: str) -> list[list[Comparison]]:
    """Parse a range into its terms, of which one must hold, each with its comparisons, of which all must."""
    terms = []
    for term in text.lower().split("||"):
        comparisons: list[Comparison] = []
        position = 0
        while position < len(term) or not comparisons:
            found = _COMPARISON.match(term, position)
            if not found:
                raise BadRange(f"`{text}` is not a moniker range")
            comparisons.append(Comparison(found[1] or "=", found[2]))
            position = found.end()
        terms.append(comparisons)
    return terms


def names_in(ranges: Iterable[str]) -> set[str]:
    """Collect the monikers that ranges name. A range that cannot be read names none."""
    names: set[str] = set()
    for text in set(ranges):
        try:
            names.update(comparison.moniker for term in parse_range(text) for comparison in term)
        except BadRange:
            continue
    return names


class Monikers:
    """All the monikers of a docset. Learn gets their products and order from a service; here the names tell."""

    def __init__(self, names: Iterable[str]) -> None:
        self.products = {name: _product_of(name) for name in sorted(names)}
        with_versions = {product for name, product in self.products.items() if name != product}
        self.newest_first = sorted(self.products, key=lambda name: _age(name, with_versions), reverse=True)
        # 0 is the newest.
        self.rank = {name: rank for rank, name in enumerate(self.newest_first)}
        self._ranges: dict[str, list[str]] = {}

    def in_range(self, text: str) -> list[str]:
        """List the monikers of a range, the newest first. Raises BadRange."""
        if text not in self._ranges:
            terms = parse_range(text)
            self._ranges[text] = [
                name
                for name in self.newest_first
                if any(all(self._holds(name, comparison) for comparison in term) for term in terms)
            ]
        return self._ranges[text]

    def is_edition(self, name: str) -> bool:
        """Tell whether a moniker only extends another product's name, as `excel-js-online` does.

        It may well be a version of that product, and so lie in ranges that seem not to hold it.
        """
        return any(self.products[name].startswith(f"{product}-") for product in self.products.values())

    def _holds(self, name: str, comparison: Comparison) -> bool:
        sign, other = comparison
        if self.products[name] != self.products.get(other):
            return False
        return _OPERATORS[sign](self.rank[other], self.rank[name])


def _product_of(name: str) -> str:
    found = _NUMBERED.fullmatch(name) or _NAMED.fullmatch(name)
    return found["product"] if found else name


def _age(name: str, products_with_versions: set[str]) -> tuple[Any, ...]:
    """Give a key that sorts from the oldest to the newest. Between products it is only a convention."""
    if found := _NUMBERED.fullmatch(name):
        numbers = [int(number[:18]) for number in re.findall(r"\d+", found["numbers"])]
        return _VER_NUMBER if found["mark"] == "ver" else _NUMBER, numbers, found["rest"]
    if found := _NAMED.fullmatch(name):
        return (_PREVIEW if found["stage"] in ("preview", "beta") else _ROLLING,)
    # A product's bare name is its newest release, as `azure-devops` is beside `azure-devops-2022`.
    return (_ROLLING if name in products_with_versions else _UNKNOWN,)
