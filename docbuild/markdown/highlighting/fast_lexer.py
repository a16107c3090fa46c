"""Run a Pygments lexer's table of states with one pattern for each state, compiled when it is first entered."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from pygments.lexer import Lexer, RegexLexer
from pygments.token import Error, Text

from docbuild.formats.fast_path import FastPathMiss
from docbuild.markdown.highlighting.patterns import can_be_joined, for_ascii, join
from docbuild.markdown.highlighting.styles import style_of

_KIND = type(Text)
_TO_ROOT = object()


class _Uncompiled:
    """Stands in a lexer's table for a pattern's `match`."""

    def __init__(self, ascii_only: bool, pattern: Any, flags: int, state: str) -> None:
        self._ascii_only = ascii_only
        self._written = pattern
        self.flags = flags

    @cached_property
    def pattern(self) -> str:
        pattern: str = self._written if isinstance(self._written, str) else self._written.get()
        return for_ascii(pattern, self.flags) if self._ascii_only else pattern

    @cached_property
    def match(self) -> Any:
        return re.compile(self.pattern, self.flags).match

    def __call__(self, *arguments: Any) -> Any:
        return self.match(*arguments)


class _State:
    """One state of a lexer, with the patterns of all its rules joined into one.

    `rules` and `kinds` are indexed by the number of the group that ends a rule's part of that pattern.
    """

    def __init__(self, table: Sequence[tuple[Any, Any, Any]], flags: int, known: dict[str, Any]) -> None:
        # A rule that Pygments made for `default(...)` is the empty pattern.
        patterns = [match.pattern if type(match) is _Uncompiled else "" for match, _, _ in table]
        if not all(can_be_joined(pattern, flags) for pattern in patterns):
            raise FastPathMiss
        # Where no rule matches, Pygments goes back to the root at a line end, and takes anything else for an error.
        joined = join([*patterns, "\n", "(?s)."], flags)
        self.finditer = joined.finditer
        self.rules: dict[int | None, tuple[Any, Any, Any]] = {}
        # For a rule that only makes a token: the one kind that stands for all of its style.
        self.kinds: list[Any] = [None] * (joined.groups + 1)
        for index, (pattern, action, move) in enumerate([*table, (None, Text, _TO_ROOT), (None, Error, None)]):
            group = joined.groupindex[f"r{index}"]
            if type(action) is _KIND:
                action = known.setdefault(style_of(action), action)
                self.kinds[group] = action if move is None else None
            self.rules[group] = pattern, action, move


class _States(dict[str, _State]):
    """The states of a lexer by name, each made when it is first entered."""

    def __init__(self, lexer: Any) -> None:
        self._tables = lexer._tokens
        self._flags = lexer.flags
        self._kinds = {"": Text}

    def __missing__(self, name: str) -> _State:
        self[name] = _State(self._tables[name], self._flags, self._kinds)
        return self[name]


def _tokens(lexer: Any, text: str, stack: Sequence[str] = ("root",)) -> Iterator[tuple[int, Any, str]]:
    """Do what `get_tokens_unprocessed` does, but give neighbours of one style as one token where that is easy."""
    states = lexer.fast_states
    entered = list(stack)
    # The kind and the start of the token that is being gathered.
    current = Text
    begin = 0
    position = 0
    while True:
        state = states[entered[-1]]
        kinds = state.kinds
        for found in state.finditer(text, position):
            kind = kinds[found.lastindex]
            if kind is current:
                continue
            if kind is None:
                break
            start = found.start()
            yield begin, current, text[begin:start]
            current = kind
            begin = start
        else:
            yield begin, current, text[begin:]
            return
        pattern, action, move = state.rules[found.lastindex]
        start, position = found.span()
        if action is not current and action is not None:
            yield begin, current, text[begin:start]
            if type(action) is _KIND:
                current = action
                begin = start
            else:
                # The joined pattern has none of the groups that a callback asks for.
                yield from action(lexer, pattern.match(text, start))
                begin = position
        if move is not None:
            _move(entered, move)


def _move(stack: list[str], move: Any) -> None:
    """Change the stack of states as a rule of Pygments asks."""
    if type(move) is int:
        del stack[max(len(stack) + move, 1) :]
    elif move is _TO_ROOT:
        stack[:] = ["root"]
    else:
        steps = move if type(move) is tuple else (move,)
        for step in steps:
            if step != "#pop":
                stack.append(stack[-1] if step == "#push" else step)
            elif len(stack) > 1:
                stack.pop()


def fast_lexer(plain: type[Lexer], *, ascii_only: bool) -> Lexer | None:
    """Make a lexer that highlights as `plain` does, or raises FastPathMiss as it goes.

    Gives None for a lexer that is more than a table of states.
    """
    if plain.get_tokens_unprocessed is not RegexLexer.get_tokens_unprocessed:
        return None
    members = {
        "_process_regex": staticmethod(partial(_Uncompiled, ascii_only)),
        "fast_states": cached_property(_States),
        "get_tokens_unprocessed": _tokens,
    }
    lexer: Lexer = type(plain.__name__, (plain,), members)()
    return lexer
