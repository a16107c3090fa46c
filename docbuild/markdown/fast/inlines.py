"""The inline parser: it leaps to the next place where some rule can start, and tries only those rules."""

from typing import Literal

from markdown_it import MarkdownIt
from markdown_it.parser_inline import ParserInline
from markdown_it.rules_inline import StateInline
from markdown_it.utils import EnvType

from docbuild.markdown.fast.dispatch import Dispatch
from docbuild.markdown.fast.token import Token
from docbuild.markdown.rules.nesting import PARSER_LIMIT

# Where markdown-it's own inline rules can start.
_STARTS = {
    "text": (),
    "newline": ("\n",),
    "escape": (r"\\",),
    "backticks": ("`",),
    "strikethrough": ("~~",),
    "emphasis": (r"\*", "_"),
    "autolink": ("<",),
    "entity": ("&",),
    "footnote_ref": (r"\[\^",),
}


class _Run(StateInline):
    """The state of an inline parse, which makes the light tokens."""

    def pushPending(self) -> Token:
        token = Token("text", "", 0, {}, None, self.pendingLevel, None, self.pending)
        self.tokens.append(token)
        self.pending = ""
        return token

    def push(self, ttype: str, tag: str, nesting: Literal[-1, 0, 1]) -> Token:
        if nesting:
            return super().push(ttype, tag, nesting)
        if self.pending:
            self.pushPending()
        token = Token(ttype, tag, 0, {}, None, self.level)
        self.pendingLevel = self.level
        self.tokens.append(token)
        self.tokens_meta.append(None)
        return token


class InlineParser(ParserInline):
    """Gives the tokens that markdown-it's inline parser gives with the same rules."""

    def __init__(self, plain: ParserInline) -> None:
        self.ruler = plain.ruler
        self.ruler2 = plain.ruler2
        dispatch = Dispatch(self.ruler, _STARTS)
        self.starts = dispatch.starts
        self._rules = dispatch.rules
        self._next = dispatch.pattern

    def parse(self, src: str, md: MarkdownIt, env: EnvType, tokens: list[Token]) -> list[Token]:
        state = _Run(src, md, env, tokens)
        self.tokenize(state)
        for rule in self.ruler2.getRules(""):
            rule(state)
        return state.tokens

    def tokenize(self, state: StateInline) -> None:
        src = state.src
        end = state.posMax
        search = self._next.search
        while (position := state.pos) < end:
            found = search(src, position, end) if state.level < PARSER_LIMIT else None
            state.pos = stop = found.start() if found else end
            if stop > position:
                state.append_pending(src[position:stop])
            if not found:
                break
            for rule in self._rules[src[stop]]:
                if rule(state, False):
                    break
            else:
                state.append_pending(src[state.pos])
                state.pos += 1
        if state.pending:
            state.pushPending()

    def skipToken(self, state: StateInline) -> None:
        position = state.pos
        if position in state.cache:
            state.pos = state.cache[position]
            return
        found = self._next.search(state.src, position, state.posMax)
        if state.level >= PARSER_LIMIT:
            state.pos = state.posMax + 1
        elif not found or found.start() > position:
            state.pos = found.start() if found else state.posMax
        else:
            state.level += 1
            for rule in self._rules[state.src[position]]:
                if rule(state, True):
                    break
            else:
                state.pos += 1
            state.level -= 1
        state.cache[position] = state.pos
