"""Sort a chain of rules by what each needs to see first."""

from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from markdown_it.ruler import Rule, Ruler

from docbuild.system.lazy_regex import lazy_pattern

F = TypeVar("F")


class Dispatch(Generic[F]):
    """The rules of a chain, by the first character that each can start with.

    Our rules declare their starts with `@starts`; `stock_starts` has those of markdown-it's rules. `replacements`
    has functions to call in the place of some rules, by name.
    """

    def __init__(
        self,
        ruler: Ruler[F],
        stock_starts: Mapping[str, Sequence[str]],
        chain: str = "",
        replacements: Mapping[str, F] | None = None,
    ) -> None:
        rules = [rule for rule in ruler.__rules__ if rule.enabled and (not chain or chain in rule.alt)]
        self.starts = {rule.name: _starts(rule, stock_starts) for rule in rules}
        patterns = dict.fromkeys(pattern for starts in self.starts.values() for pattern in starts)
        # Matches wherever some rule can start.
        self.pattern = lazy_pattern("|".join(patterns))
        # The rules to try there, by the first character.
        self.rules: dict[str, list[F]] = {}
        for rule in rules:
            function = (replacements or {}).get(rule.name, rule.fn)
            for first in set(map(_first_character, self.starts[rule.name])):
                self.rules.setdefault(first, []).append(function)


def _first_character(pattern: str) -> str:
    return pattern[1] if pattern[0] == "\\" else pattern[0]


def _starts(rule: Rule[Any], stock_starts: Mapping[str, Sequence[str]]) -> Sequence[str]:
    starts = getattr(rule.fn, "starts", stock_starts.get(rule.name))
    assert starts is not None, f"the rule `{rule.name}` must say with `@starts` where it can start"
    return starts
