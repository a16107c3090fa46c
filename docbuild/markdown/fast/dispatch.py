"""Sort a chain of rules by what each needs to see first."""

from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from markdown_it.ruler import Rule, Ruler

from docbuild.system.lazy_regex import lazy_pattern

F = TypeVar("F")


class Dispatch(Generic[F]):
    """`borrowed` has the starts of the rules that are not ours, and `instead` the functions that replace some."""

    def __init__(
        self,
        ruler: Ruler[F],
        borrowed: Mapping[str, Sequence[str]],
        chain: str = "",
        instead: Mapping[str, F] | None = None,
    ) -> None:
        rules = [rule for rule in ruler.__rules__ if rule.enabled and (not chain or chain in rule.alt)]
        self.starts = {rule.name: _starts(rule, borrowed) for rule in rules}
        # Matches wherever some rule can start.
        self.pattern = lazy_pattern("|".join(dict.fromkeys(each for some in self.starts.values() for each in some)))
        # The rules to try there, by the first character.
        self.rules: dict[str, list[F]] = {}
        for rule in rules:
            for first in {start[1] if start[0] == "\\" else start[0] for start in self.starts[rule.name]}:
                self.rules.setdefault(first, []).append((instead or {}).get(rule.name, rule.fn))


def _starts(rule: Rule[Any], borrowed: Mapping[str, Sequence[str]]) -> Sequence[str]:
    starts = getattr(rule.fn, "starts", borrowed.get(rule.name))
    assert starts is not None, f"the rule `{rule.name}` must say with `@starts` where it can start"
    return starts
