"""The block parser: a line is offered only to the rules that can start with its first character."""

import re
from collections.abc import Sequence
from functools import partial

from markdown_it import MarkdownIt, rules_block
from markdown_it.parser_block import ParserBlock
from markdown_it.ruler import Ruler
from markdown_it.rules_block import StateBlock
from markdown_it.utils import EnvType

from docbuild.markdown.context import text_of
from docbuild.markdown.fast.common_blocks import fence, heading, reference
from docbuild.markdown.fast.dispatch import Dispatch
from docbuild.markdown.fast.flat_lists import flat_list_rule
from docbuild.markdown.fast.lines import Lines
from docbuild.markdown.rule_helpers import BlockRule
from docbuild.markdown.rules.nesting import MAX_LEVEL
from docbuild.markdown.rules.tables import find_table
from docbuild.markdown.tokens import Token

_STARTS = {
    "fence": ("```", "~~~"),
    "hr": tuple(rf"{mark}(?:[ \t]*+{mark}){{2}}" for mark in (r"\*", "-", "_")),
    "reference": (r"\[(?:[^\]\\\n]|\\.)*+(?!\][^:])",),
    "html_block": ("<",),
    "heading": ("#",),
    "footnote_def": (r"\[\^",),
    # These act only where the whole chain is tried anyway, or when no other rule does.
    **dict.fromkeys(("nesting", "code", "not_a_heading", "lheading", "paragraph"), ()),
}
_UNDERLINE = re.compile(r"(?:-++|=++)[ \t]*+")


class BlockParser(ParserBlock):
    def __init__(self, ruler: Ruler[BlockRule]) -> None:
        self.ruler = ruler
        quicker = {
            "heading": heading,
            "fence": fence,
            "reference": reference,
            "list": flat_list_rule(self.is_prose),
        }
        self._openers = Dispatch(ruler, _STARTS, instead=quicker)
        self._interrupters = Dispatch(ruler, _STARTS, "paragraph")
        self._whole_chain = ruler.getRules("")
        # markdown-it's rules for lists, quotes and references try these chains on each line that they meet.
        chains = {
            name: [partial(_starts_block, Dispatch(ruler, _STARTS, name))]
            for name in ("paragraph", "reference", "blockquote", "list")
        }
        vars(ruler)["getRules"] = (chains | {"": self._whole_chain}).__getitem__

    def is_prose(self, line: str) -> bool:
        """Whether nothing but a paragraph can start with this line, or go on with it."""
        first, openers = line[:1], self._openers
        return first not in " \t=-" and not (first in openers.rules and openers.pattern.match(line))

    def parse(self, src: str, md: MarkdownIt, env: EnvType, outTokens: list[Token]) -> list[Token]:
        state = Lines(src, md, env, outTokens)
        self.tokenize(state, 0, state.lineMax)
        return outTokens

    def tokenize(self, state: StateBlock, startLine: int, endLine: int) -> None:
        src, starts, ends, shifts, indents = state.src, state.bMarks, state.eMarks, state.tShift, state.sCount
        is_unusual = state.level > MAX_LEVEL or text_of(state.env).has_sections
        openers, may_open = self._openers.rules, self._openers.pattern.match
        line, has_empty_lines, margin = startLine, False, state.blkIndent
        while line < endLine:
            while line < state.lineMax and starts[line] + shifts[line] >= ends[line]:
                line += 1
            state.line = line
            if line >= endLine or indents[line] < margin:
                break
            if is_unusual or indents[line] - margin >= 4:
                rules: Sequence[BlockRule] = self._whole_chain
            else:
                first = src[position := starts[line] + shifts[line]]
                rules = openers[first] if first in openers and may_open(src, position) else ()
            for rule in rules:
                if rule(state, line, endLine, False):
                    break
            else:
                self._paragraph(state, line, endLine)
            state.tight = not has_empty_lines
            line = state.line
            if line <= endLine and starts[line - 1] + shifts[line - 1] >= ends[line - 1]:
                has_empty_lines = True
            if line < endLine and starts[line] + shifts[line] >= ends[line]:
                has_empty_lines = True
                state.line = line = line + 1

    def _paragraph(self, state: StateBlock, start: int, end: int) -> None:
        """A paragraph, or the heading or table that it turns out to be, in one pass over its lines."""
        src, starts, ends, shifts = state.src, state.bMarks, state.eMarks, state.tShift
        interrupters, may_interrupt = self._interrupters.rules, self._interrupters.pattern.match
        margin = state.blkIndent
        parent, state.parentType = state.parentType, "paragraph"
        line, last = start + 1, state.lineMax
        while line < last and (position := starts[line] + shifts[line]) < ends[line]:
            first = src[position]
            may_end = first in "-=" or (first in interrupters and may_interrupt(src, position))
            if may_end and 0 <= state.sCount[line] < margin + 4:
                if line < end and state.sCount[line] >= margin and _UNDERLINE.fullmatch(src, position, ends[line]):
                    state.parentType = parent
                    rules_block.lheading(state, start, end, False)
                    return
                if _starts_block(self._interrupters, state, line, last, True):
                    break
            line += 1
        level = state.level
        if line == start + 1 or not level:
            content = src[starts[start] + shifts[start] : ends[line - 1]].rstrip(" \t")
        else:
            content = state.getLines(start, line, margin, False).strip(" \t")
        state.line = line
        state.tokens += (
            Token("paragraph_open", "p", 1, {}, [start, line], level, block=True),
            Token("inline", "", 0, {}, [start, line], level + 1, [], content, block=True),
            Token("paragraph_close", "p", -1, {}, None, level, block=True),
        )
        if "|" in content:
            find_table(state, start)


def _starts_block(chain: Dispatch[BlockRule], state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = chain.pattern.match(state.src, state.bMarks[line] + state.tShift[line])
    return found is not None and any(rule(state, line, end, True) for rule in chain.rules[found[0][0]])
